//! What decoding returns.

use alloc::vec::Vec;
use core::fmt;

use crate::outline::Outline;
use crate::{Error, Format, Header};

/// A decoded image.
#[derive(Clone, PartialEq, Eq)]
pub struct Image {
    header: Header,
    format: Format,
    pixels: Vec<u8>,
}

impl Image {
    pub(super) fn new(header: Header, format: Format, pixels: Vec<u8>) -> Self {
        Self { header, format, pixels }
    }

    /// The header. Its channels are those of [`pixels`](Self::pixels).
    pub const fn header(&self) -> Header {
        self.header
    }

    /// The format that the file was in.
    pub const fn format(&self) -> Format {
        self.format
    }

    /// The pixels, row by row from the top, with no padding unless a stride was asked for.
    pub fn pixels(&self) -> &[u8] {
        &self.pixels
    }

    /// Takes the pixels.
    pub fn into_pixels(self) -> Vec<u8> {
        self.pixels
    }
}

impl fmt::Debug for Image {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Image")
            .field("header", &self.header)
            .field("format", &self.format)
            .finish_non_exhaustive()
    }
}

/// What [`recover`](crate::recover()) got out of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Recovered {
    image: Image,
    pixels_found: u64,
    error: Option<Error>,
}

impl Recovered {
    pub(super) fn new(image: Image, outline: &Outline) -> Self {
        Self { image, pixels_found: outline.pixels_found(), error: outline.damage }
    }

    /// The image at its full size, with zeros after the pixels found.
    pub const fn image(&self) -> &Image {
        &self.image
    }

    /// Takes the image.
    pub fn into_image(self) -> Image {
        self.image
    }

    /// How many pixels, from the first, came from the file.
    pub const fn pixels_found(&self) -> u64 {
        self.pixels_found
    }

    /// The error that [`decode`](crate::decode()) gives for this file, if it gives one.
    pub const fn error(&self) -> Option<Error> {
        self.error
    }
}
