//! GIF, whose metadata may follow any frame.

use std::iter;

use image::ImageFormat;

use super::decoder;
use super::fault::Fault;
use super::picture::Picture;
use crate::document::is_opaque;

pub(super) fn read(bytes: &[u8]) -> Result<Picture, Fault> {
    let mut picture = decoder::read(ImageFormat::Gif, bytes)?;
    // It always decodes with alpha, whether or not the file has a transparent colour.
    picture.has_alpha = !is_opaque(&picture.pixels);

    let mut options = gif::DecodeOptions::new();
    options.skip_frame_decoding(true);
    if let Ok(mut file) = options.read_info(bytes) {
        picture.further_frames =
            iter::from_fn(|| file.next_frame_info().ok()?.map(drop)).skip(1).count() as u64;
        picture.metadata.icc = file.icc_profile().map(<[u8]>::to_vec);
        picture.metadata.has_exif_or_xmp = file.xmp_metadata().is_some();
    }
    Ok(picture)
}
