//! Pixels from the decoders of the `image` crate.

use std::io::{self, BufRead, Cursor, Seek};

use image::error::UnsupportedErrorKind;
use image::{ImageDecoder, ImageError, ImageFormat, ImageReader, Limits};

use super::fault::Fault;
use super::picture::Picture;
use super::samples;
use crate::document::profile::ColorModel;
use crate::document::refusal::MAX_PIXELS;

pub(super) fn read(format: ImageFormat, bytes: &[u8]) -> Result<Picture, Fault> {
    read_from(open(format, Cursor::new(bytes))?)
}

pub(super) fn dimensions(format: ImageFormat, file: impl BufRead + Seek) -> Result<(u32, u32), Fault> {
    Ok(open(format, file)?.dimensions())
}

pub(super) fn read_from(decoder: impl ImageDecoder) -> Result<Picture, Fault> {
    let ((width, height), color) = (decoder.dimensions(), decoder.color_type());
    let model = if color.has_color() { ColorModel::Rgb } else { ColorModel::Grey };
    // One buffer serves the decoder and then, converted in place, the document.
    let mut picture = Picture::with_room(width, height, model, color.bytes_per_pixel())?;
    let (count, decoded_bytes) = (picture.pixel_count(), decoder.total_bytes() as usize);
    decoder.read_image(&mut picture.pixels[..decoded_bytes])?;
    samples::convert_to_rgba(&mut picture.pixels, count, color)
        .ok_or_else(|| Fault::Unsupported(format!("its kind of pixels ({color:?})")))?;
    picture.has_alpha = color.has_alpha();
    picture.bits = color.bits_per_pixel() / u16::from(color.channel_count());
    Ok(picture)
}

fn open<'a>(
    format: ImageFormat,
    file: impl BufRead + Seek + 'a,
) -> Result<impl ImageDecoder + 'a, ImageError> {
    let mut limits = Limits::no_limits();
    // The largest image allowed, at 16 bits a channel, and as much again for the decoder's own use.
    limits.max_alloc = Some(MAX_PIXELS * 8 * 2);
    let mut reader = ImageReader::with_format(file, format);
    reader.limits(limits);
    reader.into_decoder()
}

/// Words the error without the format's name, which `image` repeats in most of its messages.
impl From<ImageError> for Fault {
    fn from(error: ImageError) -> Self {
        match (&error, std::error::Error::source(&error)) {
            (ImageError::IoError(error), _) if error.kind() == io::ErrorKind::UnexpectedEof => Self::CutShort,
            (ImageError::Decoding(_), Some(inner)) => Self::unreadable(inner),
            (ImageError::Unsupported(error), _)
                if let UnsupportedErrorKind::GenericFeature(feature) = error.kind() =>
            {
                Self::Unreadable(format!("it uses a feature that is not supported ({feature})"))
            }
            _ => Self::unreadable(error),
        }
    }
}
