//! The codec's errors as `image`'s.

use image::error::{
    DecodingError, EncodingError, LimitError, LimitErrorKind, ParameterError, ParameterErrorKind,
};
use image::{ImageError, ImageFormat};
use qoi_codec::Error;

pub(crate) fn decoding(error: Error) -> ImageError {
    match error {
        Error::OverLimit { .. } => too_many_pixels(),
        Error::OutOfMemory { .. } => out_of_memory(),
        _ => ImageError::Decoding(DecodingError::new(ImageFormat::Qoi.into(), error)),
    }
}

pub(crate) fn encoding(error: Error) -> ImageError {
    match error {
        Error::OutOfMemory { .. } => out_of_memory(),
        _ => ImageError::Encoding(EncodingError::new(ImageFormat::Qoi.into(), error)),
    }
}

pub(crate) fn misread_header() -> ImageError {
    let message = "a draft whose 12-byte header also reads as QOI 1.0 needs `QoiDecoder::seekable`";
    ImageError::Decoding(DecodingError::new(ImageFormat::Qoi.into(), message))
}

pub(crate) fn too_many_pixels() -> ImageError {
    ImageError::Limits(LimitError::from_kind(LimitErrorKind::DimensionError))
}

pub(crate) fn out_of_memory() -> ImageError {
    ImageError::Limits(LimitError::from_kind(LimitErrorKind::InsufficientMemory))
}

pub(crate) fn check_buffer_len(len: usize, expected: u128) -> Result<(), ImageError> {
    if len as u128 == expected {
        return Ok(());
    }
    let message = format!("a buffer of {len} bytes was given, but the image takes {expected}");
    Err(ImageError::Parameter(ParameterError::from_kind(ParameterErrorKind::Generic(message))))
}
