//! All that can go wrong on the way from a file to its pixels.

use std::io;

use qoi_codec::{DecodeOptions, Header};

use super::container::fault::Fault;
use super::source::{FORMATS, Source};
use super::text::{grouped, io_cause};

/// Why an image could not be opened. The message leaves the file's name to the caller.
#[derive(Debug, thiserror::Error)]
pub enum LoadError {
    #[error("{}", io_cause(.0))]
    Io(#[from] io::Error),
    #[error("this is a folder, not an image")]
    Folder,
    #[error("this is a pipe or a device, not a file")]
    NotAFile,
    #[error("the file is empty")]
    Empty,
    #[error("not a {FORMATS} image: its magic bytes are \"{}\"", magic.escape_ascii())]
    UnknownFormat { magic: Vec<u8> },
    #[error("{format} images are not supported; save this one as PNG first")]
    UnsupportedFormat { format: &'static str },
    #[error(transparent)]
    Qoi(#[from] qoi_codec::Error),
    #[error(transparent)]
    Container(#[from] Fault),
    #[error("cannot be read as {}: {cause}", format.name())]
    Import { format: Source, cause: String },
    #[error("{width}×{height} is over the limit of {} pixels", grouped(MAX_PIXELS))]
    TooLarge { width: u32, height: u32 },
    #[error("not enough memory for {width}×{height} pixels")]
    OutOfMemory { width: u32, height: u32 },
    #[error("{bytes} bytes are not {width}×{height} RGBA pixels")]
    PixelCount { width: u32, height: u32, bytes: usize },
}

impl LoadError {
    pub fn is_not_found(&self) -> bool {
        matches!(self, Self::Io(error) if error.kind() == io::ErrorKind::NotFound)
    }
}

/// The codec's default, for every format, so that whatever opens can be saved as QOI and opened again.
pub(super) const MAX_PIXELS: u64 = DecodeOptions::DEFAULT_MAX_PIXELS;

/// Refuses an image that is too large to open.
pub fn check_pixel_limit(header: Header) -> Result<(), LoadError> {
    if header.pixel_count() > MAX_PIXELS {
        return Err(LoadError::TooLarge { width: header.width(), height: header.height() });
    }
    Ok(())
}
