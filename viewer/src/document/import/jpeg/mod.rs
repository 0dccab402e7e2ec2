//! JPEG. libjpeg decides what a file means, and a faster decoder takes the large ones of the usual kinds.

mod fast;
pub(super) mod libjpeg;
mod outline;

use tiff::tags::Tag;

use self::libjpeg::Output;
use self::outline::{APP0, Outline};
use super::directory::Directory;
use super::fault::Fault;
use super::metadata::Metadata;
use super::picture::Picture;
use crate::document::Warning;
use crate::document::profile::ColorModel;
use crate::document::text::counted;

pub(super) fn dimensions(bytes: &[u8]) -> Result<(u32, u32), Fault> {
    Outline::new(bytes).map(|outline| (outline.frame.width, outline.frame.height))
}

pub(super) fn read(bytes: &[u8]) -> Result<Picture, Fault> {
    let outline = Outline::new(bytes)?;
    let frame = &outline.frame;
    let (model, output) = match frame.components.len() {
        1 => (ColorModel::Grey, Output::Rgba),
        3 => (ColorModel::Rgb, Output::Rgba),
        4 => (ColorModel::Cmyk, Output::Cmyk),
        count => {
            return Err(Fault::Unsupported(format!("a picture of {}", counted(count as u64, "channel"))));
        }
    };
    let mut picture = Picture::new(frame.width, frame.height, model)?;
    picture.warnings.extend(check_scans(&outline)?);
    if fast::decode(&outline, &mut picture).is_none() {
        let row_bytes = frame.width as usize * 4;
        picture.warnings.extend(libjpeg::decode(&[], outline.bytes, output, row_bytes, &mut picture.pixels)?);
    }
    if model == ColorModel::Cmyk {
        // Photoshop stores the inks inverted, and every other program follows it.
        picture.pixels.iter_mut().for_each(|ink| *ink = !*ink);
    }
    add_metadata(&outline, &mut picture);
    Ok(picture)
}

/// libjpeg notices a scan that ends early, but not one that never begins.
fn check_scans(outline: &Outline) -> Result<Option<Warning>, Fault> {
    /// Each scan is a pass over the picture, however few its bytes. Encoders write about ten.
    const MOST_SCANS: usize = 500;
    if outline.scans().count() > MOST_SCANS {
        return Err(Fault::Unsupported(format!("a picture in over {MOST_SCANS} scans")));
    }
    let frame = &outline.frame;
    let (mut are_all_begun, mut are_all_whole) = (true, true);
    for component in frame.components {
        let scans = || outline.scans().filter(|scan| scan.has(component));
        are_all_begun &= scans().any(|scan| !frame.is_progressive() || scan.coefficients.contains(&0));
        let is_exact = |index| scans().any(|scan| scan.coefficients.contains(&index) && scan.lowest_bit == 0);
        are_all_whole &= !frame.is_progressive() || (0..64).all(is_exact);
    }
    // An arithmetic decoder is meant to read past its data, so only the marker shows that none is missing.
    if !are_all_begun || !outline.has_end() && (!are_all_whole || frame.is_arithmetic()) {
        return Err(Fault::CutShort);
    }
    Ok((!are_all_whole).then_some(Warning::MissingScans))
}

fn add_metadata(outline: &Outline, picture: &mut Picture) {
    const NUMBER_OF_IMAGES: Tag = Tag::Unknown(0xb001);
    let mut profile_parts = Vec::new();
    for segment in &outline.segments {
        match (segment.marker.wrapping_sub(APP0), segment.body) {
            (1, body) if body.starts_with(Metadata::EXIF_PREFIX) => picture.metadata.add_exif(body),
            (1, body) if body.starts_with(b"http://ns.adobe.com/x") => {
                picture.metadata.has_exif_or_xmp = true
            }
            (2, body) if let Some([number, _count, part @ ..]) = body.strip_prefix(b"ICC_PROFILE\0") => {
                profile_parts.push((number, part));
            }
            (2, body) if let Some(index) = body.strip_prefix(b"MPF\0") => {
                let images = Directory::first(index).and_then(|index| index.number_or(NUMBER_OF_IMAGES, 1));
                picture.further_frames = images.unwrap_or(1).saturating_sub(1);
            }
            _ => {}
        }
    }
    if !profile_parts.is_empty() {
        profile_parts.sort_by_key(|&(number, _)| number);
        picture.metadata.icc = Some(profile_parts.into_iter().flat_map(|(_, part)| part).copied().collect());
    }
}
