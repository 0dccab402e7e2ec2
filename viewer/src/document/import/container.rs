//! Facts about a file's structure that `image` does not report.

use std::io::Cursor;
use std::iter;

use super::tiff_tags;
use crate::document::Source;

/// The "end of image" marker.
const JPEG_END: u8 = 0xd9;

/// Whether the file ends early, for the formats whose decoder would make up the missing pixels.
pub(super) fn is_cut_short(source: Source, bytes: &[u8]) -> bool {
    match source {
        Source::Jpeg => !jpeg_markers(bytes).any(|(marker, _)| marker == JPEG_END),
        Source::WebP => riff_chunks(bytes).any(|chunk| chunk.is_cut),
        _ => false,
    }
}

/// How many frames or pages there are besides the one that is decoded.
pub(super) fn further_frames(source: Source, bytes: &[u8]) -> u64 {
    let frames = match source {
        Source::Png => png_frames(bytes),
        Source::Gif => gif_frames(bytes),
        Source::Tiff => tiff_tags::pages(bytes),
        Source::WebP => Some(riff_chunks(bytes).filter(|chunk| &chunk.name == b"ANMF").count() as u64),
        _ => None,
    };
    frames.unwrap_or(1).saturating_sub(1)
}

/// Whether this is a JPEG of four inks, which `image` reports as RGB.
pub(super) fn is_cmyk_jpeg(source: Source, bytes: &[u8]) -> bool {
    /// In a "start of frame" segment, after its length, the precision, the height and the width.
    const COMPONENT_COUNT_AT: usize = 7;
    let frame = || jpeg_markers(bytes).find(|(marker, _)| matches!(marker, 0xc0..=0xc2));
    source == Source::Jpeg && frame().is_some_and(|(_, segment)| segment.get(COMPONENT_COUNT_AT) == Some(&4))
}

/// Whether a PNG's gAMA, cHRM or cICP chunk says that its values are not sRGB.
pub(super) fn declares_other_colors(source: Source, bytes: &[u8]) -> bool {
    const SRGB_GAMMA: f32 = 1.0 / 2.2;
    /// The x and y of white, red, green and blue.
    const SRGB_PRIMARIES: [(f32, f32); 4] = [(0.3127, 0.329), (0.64, 0.33), (0.3, 0.6), (0.15, 0.06)];
    /// The numbers of sRGB's primaries and transfer function in ITU-T H.273.
    const SRGB_CODE_POINTS: (u8, u8) = (1, 13);

    let Some(reader) = (source == Source::Png).then(|| png_reader(bytes)).flatten() else { return false };
    let info = reader.info();
    if let Some(points) = info.coding_independent_code_points {
        return (points.color_primaries, points.transfer_function) != SRGB_CODE_POINTS;
    }
    let differs = |found: png::ScaledFloat, srgb: f32| (found.into_value() - srgb).abs() > 0.01;
    let primaries = info.chromaticities().into_iter().flat_map(|c| [c.white, c.red, c.green, c.blue]);
    info.gamma().is_some_and(|gamma| differs(gamma, SRGB_GAMMA))
        || primaries.zip(SRGB_PRIMARIES).any(|(found, (x, y))| differs(found.0, x) || differs(found.1, y))
}

fn png_reader(bytes: &[u8]) -> Option<png::Reader<Cursor<&[u8]>>> {
    let mut decoder = png::Decoder::new(Cursor::new(bytes));
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    decoder.read_info().ok()
}

fn png_frames(bytes: &[u8]) -> Option<u64> {
    let reader = png_reader(bytes)?;
    let info = reader.info();
    // Without a frame control of its own, the still image is not one of the animation's frames.
    Some(u64::from(info.animation_control?.num_frames) + u64::from(info.frame_control.is_none()))
}

fn gif_frames(bytes: &[u8]) -> Option<u64> {
    let mut options = gif::DecodeOptions::new();
    options.skip_frame_decoding(true);
    let mut decoder = options.read_info(bytes).ok()?;
    Some(iter::from_fn(|| decoder.next_frame_info().ok()?.map(drop)).count() as u64)
}

struct RiffChunk {
    name: [u8; 4],
    is_cut: bool,
}

fn riff_chunks(bytes: &[u8]) -> impl Iterator<Item = RiffChunk> {
    let size = |chunk: &[u8]| Some(u32::from_le_bytes(*chunk.get(4..)?.first_chunk()?) as usize);
    let end = size(bytes).map_or(0, |size| size.saturating_add(8).min(bytes.len()));
    let mut rest = bytes.get(12..end).unwrap_or_default();
    iter::from_fn(move || {
        let (name, size) = (*rest.first_chunk()?, size(rest)?);
        let body = &rest[8..];
        // A chunk of odd size is followed by a byte of padding.
        rest = body.get(size.saturating_add(size % 2)..).unwrap_or_default();
        Some(RiffChunk { name, is_cut: body.len() < size })
    })
}

/// Each marker and the bytes after it, stepping over segments, as one may hold a thumbnail with its own.
fn jpeg_markers(mut rest: &[u8]) -> impl Iterator<Item = (u8, &[u8])> {
    iter::from_fn(move || {
        rest = &rest[rest.iter().position(|&byte| byte == 0xff)? + 1..];
        let (&marker, after) = rest.split_first()?;
        // A stuffed data byte, fill and a few markers have no segment.
        if !matches!(marker, 0x00 | 0x01 | 0xd0..=JPEG_END | 0xff) {
            rest = after.get(usize::from(u16::from_be_bytes(*after.first_chunk()?))..)?;
        }
        Some((marker, after))
    })
}
