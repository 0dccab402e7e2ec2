//! WebP, whose chunks count whether or not its header announces them.

use image::ImageFormat;

use super::decoder;
use super::fault::Fault;
use super::metadata::Metadata;
use super::picture::Picture;

pub(super) fn read(bytes: &[u8]) -> Result<Picture, Fault> {
    let size = |chunk: &[u8]| Some(u32::from_le_bytes(*chunk.get(4..)?.first_chunk()?) as usize);
    let end = size(bytes).map_or(0, |size| size.saturating_add(8).min(bytes.len()));
    let mut rest = bytes.get(12..end).unwrap_or_default();
    let (mut metadata, mut frames) = (Metadata::default(), 0_u64);
    while let Some(size) = size(rest) {
        // The decoder would make up the missing pixels.
        let (body, after) = rest[8..].split_at_checked(size).ok_or(Fault::CutShort)?;
        match &rest[..4] {
            b"ANMF" => frames += 1,
            b"EXIF" => metadata.add_exif(body),
            b"XMP " => metadata.has_exif_or_xmp = true,
            b"ICCP" => metadata.icc = Some(body.to_vec()),
            _ => {}
        }
        // A chunk of odd size is followed by a byte of padding.
        rest = after.get(size % 2..).unwrap_or_default();
    }
    let further_frames = frames.saturating_sub(1);
    Ok(Picture { metadata, further_frames, ..decoder::read(ImageFormat::WebP, bytes)? })
}
