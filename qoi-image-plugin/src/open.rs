//! Opening a file with its colourspace flag.

use std::fs::File;
use std::path::Path;

use image::metadata::Cicp;
use image::{DynamicImage, ImageBuffer, ImageDecoder, ImageResult, Limits};

use crate::{Colorspace, QoiDecoder};

/// Opens a QOI file as `image::open` does, and also keeps its colourspace flag, which `image` gives
/// a decoder no way to report. It needs no [`register`](crate::register).
///
/// A linear file gets [`Cicp::SRGB_LINEAR`] as its `color_space`, which
/// [`save_qoi`](crate::SaveQoi::save_qoi) writes back. The pixels are the stored ones either way.
///
/// # Errors
///
/// If the file cannot be read, does not decode, or is over `image`'s default [`Limits`].
pub fn open(path: impl AsRef<Path>) -> ImageResult<DynamicImage> {
    read(File::open(path)?)
}

fn read(file: File) -> ImageResult<DynamicImage> {
    let mut decoder = QoiDecoder::seekable(file)?;
    let mut limits = Limits::default();
    limits.reserve(decoder.total_bytes())?;
    decoder.set_limits(limits)?;

    let ((width, height), has_alpha) = (decoder.dimensions(), decoder.color_type().has_alpha());
    let mut pixels = vec![0; decoder.total_bytes() as usize];
    let colorspace = decoder.decode(&mut pixels)?;
    let image = if has_alpha {
        ImageBuffer::from_raw(width, height, pixels).map(DynamicImage::ImageRgba8)
    } else {
        ImageBuffer::from_raw(width, height, pixels).map(DynamicImage::ImageRgb8)
    };
    let mut image = image.expect("the buffer has the decoder's size");
    image.set_color_space(if colorspace == Colorspace::Linear { Cicp::SRGB_LINEAR } else { Cicp::SRGB })?;
    Ok(image)
}
