//! Where decoded pixels go, and in what form.

use alloc::vec::Vec;

use crate::Channels;
use crate::state::{OPAQUE, Word};

/// The form of the output pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Target {
    Rgb,
    Rgba,
    /// RGBA from a 3-channel file, which is opaque whatever alpha its ops give.
    OpaqueRgba,
}

impl Target {
    pub fn new(stored: Channels, wanted: Channels) -> Self {
        match (stored, wanted) {
            (_, Channels::Rgb) => Self::Rgb,
            (Channels::Rgba, Channels::Rgba) => Self::Rgba,
            (Channels::Rgb, Channels::Rgba) => Self::OpaqueRgba,
        }
    }

    pub fn channels(self) -> Channels {
        if self == Self::Rgb { Channels::Rgb } else { Channels::Rgba }
    }

    /// Bits to set in every pixel on its way out.
    pub fn forced_bits(self) -> Word {
        if self == Self::OpaqueRgba { OPAQUE } else { 0 }
    }
}

/// Room for a whole number of pixels.
pub(crate) enum Canvas<'a> {
    Fixed(&'a mut [u8]),
    /// A vector with capacity for `len` bytes. It is zeroed just ahead of the decoder, so that the
    /// zeros are overwritten while they are still in the cache.
    Growing {
        pixels: &'a mut Vec<u8>,
        len: usize,
    },
}

impl Canvas<'_> {
    pub fn len(&self) -> usize {
        match self {
            Self::Fixed(pixels) => pixels.len(),
            Self::Growing { len, .. } => *len,
        }
    }

    /// The first `end` bytes, or all of them if there are fewer.
    #[inline]
    pub fn reveal(&mut self, end: usize) -> &mut [u8] {
        let end = end.min(self.len());
        match self {
            Self::Fixed(pixels) => &mut pixels[..end],
            Self::Growing { pixels, .. } => {
                if pixels.len() < end {
                    pixels.resize(end, 0);
                }
                &mut pixels[..end]
            }
        }
    }
}
