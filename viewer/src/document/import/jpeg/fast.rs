//! Large JPEGs of the usual kinds, through `zune-jpeg`.
//!
//! Built without an assembler, libjpeg has no vector code on x86. `zune-jpeg` has, but it misreads some
//! rarer kinds and makes up missing pixels, so it gets only what it is known to read right.

use image::ColorType;
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use super::outline::*;
use crate::document::import::fault::{Fault, guarded};
use crate::document::import::picture::Picture;
use crate::document::import::samples;

/// Below this, there is less than a millisecond to gain.
const LEAST_PIXELS: usize = 512 * 512;

/// Gives `None` at any doubt, and leaves the verdict to libjpeg.
pub(super) fn decode(outline: &Outline, picture: &mut Picture) -> Option<()> {
    let count = picture.pixel_count();
    if count < LEAST_PIXELS || !is_usual(outline) {
        return None;
    }
    let (space, color) = match outline.frame.components.len() {
        1 => (ColorSpace::Luma, ColorType::L8),
        _ => (ColorSpace::RGBA, ColorType::Rgba8),
    };
    let options = DecoderOptions::default()
        .set_strict_mode(true)
        .set_max_width(usize::MAX)
        .set_max_height(usize::MAX)
        .jpeg_set_out_colorspace(space);
    let mut decoder = JpegDecoder::new_with_options(ZCursor::new(with_tripwires(outline)), options);
    let decoded = &mut picture.pixels[..count * usize::from(color.bytes_per_pixel())];
    guarded(|| decoder.decode_into(decoded).map_err(Fault::unreadable)).ok()?;
    samples::convert_to_rgba(&mut picture.pixels, count, color)
}

/// Whether it is whole, Huffman-coded, and grey or YCbCr at 4:4:4, 4:2:2 or 4:2:0, as cameras write it.
fn is_usual(outline: &Outline) -> bool {
    const ADOBE: u8 = APP0 + 14;
    let frame = &outline.frame;
    let has_all_in_order = |scan: Scan| {
        let scanned = scan.components.iter().map(|[identifier, _]| identifier);
        scanned.eq(frame.components.iter().map(|[identifier, ..]| identifier))
    };
    let from_first_scan = outline.segments.iter().skip_while(|segment| segment.marker != SCAN);
    matches!(frame.components, [[1, 0x11, _]] | [[1, 0x11 | 0x21 | 0x22, _], [2, 0x11, _], [3, 0x11, _]])
        && outline.with_marker(ADOBE).all(|segment| segment.body.last() == Some(&1))
        && outline.has_end()
        && outline.with_marker(HUFFMAN_TABLES).next().is_some()
        && from_first_scan.skip(1).all(|segment| match segment.marker {
            SCAN | HUFFMAN_TABLES => frame.marker == PROGRESSIVE,
            marker => marker == END || frame.marker == BASELINE && RESTARTS.contains(&marker),
        })
        && outline.scans().next().is_some_and(has_all_in_order)
        && matches!(frame.marker, BASELINE | PROGRESSIVE)
        && has_every_restart(outline)
}

fn has_every_restart(outline: &Outline) -> bool {
    let interval =
        outline.with_marker(RESTART_INTERVAL).last().and_then(|segment| segment.body.first_chunk());
    let interval = interval.map_or(0, |&interval| u32::from(u16::from_be_bytes(interval)));
    let Frame { width, height, components, .. } = outline.frame;
    let sampling = u32::from(components[0][1]);
    let units = width.div_ceil(8 * (sampling >> 4)) * height.div_ceil(8 * (sampling & 15));
    let expected = RESTARTS.cycle().take((units - 1).checked_div(interval).unwrap_or(0) as usize);
    let markers = outline.segments.iter().map(|segment| segment.marker);
    markers.filter(|marker| RESTARTS.contains(marker)).eq(expected)
}

/// The file without its metadata, and with a row of one bits after each stretch of coded data. No Huffman
/// code is all ones, so a decoder that runs out of data fails there, where it would have read zeros.
fn with_tripwires(outline: &Outline) -> Vec<u8> {
    /// Enough to finish a code and its value, and for a whole code after that.
    const ONES: [[u8; 2]; 8] = [[0xff, 0]; 8];
    let mut file = Vec::with_capacity(outline.bytes.len() + outline.segments.len() * size_of_val(&ONES));
    for segment in outline.segments.iter().filter(|segment| !(APP0..=COMMENT).contains(&segment.marker)) {
        file.extend([0xff, segment.marker]);
        let is_restart = RESTARTS.contains(&segment.marker);
        if !is_restart && !matches!(segment.marker, START | END) {
            file.extend((segment.body.len() as u16 + 2).to_be_bytes());
            file.extend(segment.body);
        }
        if is_restart || segment.marker == SCAN {
            file.extend(segment.tail);
            file.extend(ONES.as_flattened());
        }
    }
    file
}
