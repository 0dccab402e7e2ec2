//! BMP: its alpha, depth and profile.

use image::ImageFormat;

use super::decoder;
use super::fault::Fault;
use super::picture::Picture;
use crate::document::Warning;

// Where fields stand in the file. The image's own header begins with its size, which tells its version.
const PIXELS_OFFSET: usize = 10;
const HEADER: usize = 14;
const HEIGHT: usize = HEADER + 8;
const PLANES_AND_DEPTH: usize = HEADER + 12;
const COMPRESSION: usize = HEADER + 16;
const GREEN_MASK: usize = HEADER + 44;
const COLOR_SPACE: usize = HEADER + 56;
const PROFILE_OFFSET: usize = HEADER + 112;
const PROFILE_SIZE: usize = HEADER + 116;

const OLDEST_HEADER_BYTES: u32 = 12;
const HEADER_WITH_PROFILE_BYTES: u32 = 124;
const UNCOMPRESSED: u32 = 0;
const BIT_FIELDS: u32 = 3;

pub(super) fn read(bytes: &[u8]) -> Result<Picture, Fault> {
    let mut picture = decoder::read(ImageFormat::Bmp, bytes)?;
    picture.drop_alpha_if_all_zeros();

    let field =
        |at: usize| bytes.get(at..).and_then(<[u8]>::first_chunk).map_or(0, |&le| u32::from_le_bytes(le));
    if field(HEADER) == OLDEST_HEADER_BYTES {
        return Ok(picture);
    }
    match (field(COMPRESSION), field(PLANES_AND_DEPTH) >> 16) {
        (BIT_FIELDS, _) => picture.bits = field(GREEN_MASK).count_ones() as u16,
        (UNCOMPRESSED, 32) => {
            let stored = &bytes[field(PIXELS_OFFSET) as usize..][..picture.pixels.len()];
            take_spare_bytes_as_alpha(&mut picture, stored, field(HEIGHT).cast_signed() < 0);
        }
        _ => {}
    }
    if field(HEADER) == HEADER_WITH_PROFILE_BYTES {
        let embedded =
            || bytes[HEADER..].get(field(PROFILE_OFFSET) as usize..)?.get(..field(PROFILE_SIZE) as usize);
        picture.metadata.icc = match &field(COLOR_SPACE).to_be_bytes() {
            b"MBED" => Some(embedded().unwrap_or_default().to_vec()),
            // The name of a file on the writer's machine.
            b"LINK" => Some(Vec::new()),
            _ => None,
        };
    }
    Ok(picture)
}

/// The format calls each pixel's fourth byte unused, but FFmpeg and many engines keep alpha there.
fn take_spare_bytes_as_alpha(picture: &mut Picture, stored: &[u8], is_top_down: bool) {
    let stored = stored.as_chunks::<4>().0;
    if [0, 255].iter().any(|&filler| stored.iter().all(|pixel| pixel[3] == filler)) {
        return;
    }
    let mut rows: Vec<_> = stored.chunks_exact(picture.width as usize).collect();
    if !is_top_down {
        rows.reverse();
    }
    picture.alphas().zip(rows.into_iter().flatten()).for_each(|(alpha, pixel)| *alpha = pixel[3]);
    picture.has_alpha = true;
    picture.warnings.push(Warning::UndeclaredAlpha);
}
