//! The 14 bytes that open a file.

use crate::ending::END_MARKER;
use crate::{Error, HeaderField, OpKind};

pub(crate) const MAGIC: [u8; 4] = *b"qoif";
pub(crate) const GAMEMAKER_MAGIC: [u8; 4] = *b"fioq";
pub(crate) const HEADER_LEN: usize = 14;
pub(crate) const COLORSPACE_OFFSET: usize = 13;

/// The channels of a pixel, each one byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Channels {
    /// Red, green, blue.
    Rgb = 3,
    /// Red, green, blue and straight (not premultiplied) alpha.
    Rgba = 4,
}

impl Channels {
    /// 3 or 4: the bytes in one pixel.
    pub const fn count(self) -> usize {
        self as usize
    }
}

/// What the header says that the values mean. It never changes how pixels are coded.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Colorspace {
    /// sRGB colour with linear alpha.
    #[default]
    Srgb = 0,
    /// All channels linear.
    Linear = 1,
}

/// Which version of QOI a file is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// QOI 1.0, the published specification.
    Qoi,
    /// The earliest draft: a 12-byte header, in either byte order.
    Draft12,
    /// The later draft: the header of QOI 1.0 over the draft ops.
    Draft14,
    /// GameMaker's `fioq`: the 12-byte draft with differences in two's complement, and no padding.
    GameMaker,
}

impl Format {
    /// `qoi`, `qoi-draft-12`, `qoi-draft-14` or `fioq`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Qoi => "qoi",
            Self::Draft12 => "qoi-draft-12",
            Self::Draft14 => "qoi-draft-14",
            Self::GameMaker => "fioq",
        }
    }

    /// The ops that this format has.
    pub const fn op_kinds(self) -> &'static [OpKind] {
        use OpKind::*;
        match self {
            Self::Qoi => &[Index, Diff, Luma, Run, Rgb, Rgba],
            Self::Draft12 | Self::Draft14 | Self::GameMaker => {
                &[Index, Run8, Run16, Diff8, Diff16, Diff24, Color]
            }
        }
    }

    pub(crate) const fn header_len(self) -> usize {
        match self {
            Self::Draft12 | Self::GameMaker => 12,
            Self::Qoi | Self::Draft14 => HEADER_LEN,
        }
    }
}

/// An image's size, channels and colourspace. Width and height are never zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Header {
    width: u32,
    height: u32,
    channels: Channels,
    colorspace: Colorspace,
}

impl Header {
    /// Describes an image.
    ///
    /// # Errors
    ///
    /// [`Error::InvalidHeader`] if the width or the height is zero.
    pub const fn new(
        width: u32,
        height: u32,
        channels: Channels,
        colorspace: Colorspace,
    ) -> Result<Self, Error> {
        match (width, height) {
            (0, _) => Err(Error::InvalidHeader { field: HeaderField::Width, value: 0 }),
            (_, 0) => Err(Error::InvalidHeader { field: HeaderField::Height, value: 0 }),
            _ => Ok(Self { width, height, channels, colorspace }),
        }
    }

    /// Pixels in a row.
    pub const fn width(self) -> u32 {
        self.width
    }

    /// Rows, from top to bottom.
    pub const fn height(self) -> u32 {
        self.height
    }

    /// The channels of each pixel.
    pub const fn channels(self) -> Channels {
        self.channels
    }

    /// The colourspace flag.
    pub const fn colorspace(self) -> Colorspace {
        self.colorspace
    }

    /// The same image with other channels.
    #[must_use]
    pub const fn with_channels(self, channels: Channels) -> Self {
        Self { channels, ..self }
    }

    /// The same image with another colourspace flag.
    #[must_use]
    pub const fn with_colorspace(self, colorspace: Colorspace) -> Self {
        Self { colorspace, ..self }
    }

    /// Width times height.
    pub const fn pixel_count(self) -> u64 {
        self.width as u64 * self.height as u64
    }

    /// Bytes in the decoded pixels, or `None` if that overflows `usize`.
    pub fn decoded_len(self) -> Option<usize> {
        usize::try_from(self.pixel_count().checked_mul(self.channels as u64)?).ok()
    }

    /// Bytes that the encoder writes in the worst case, or `None` if that overflows `usize`.
    pub fn max_encoded_len(self) -> Option<usize> {
        let ops = usize::try_from(self.pixel_count().checked_mul(self.channels as u64 + 1)?).ok()?;
        ops.checked_add(HEADER_LEN + END_MARKER.len())
    }

    /// Reads a QOI 1.0 header from the start of `bytes`. An unknown colourspace reads as sRGB.
    pub(crate) fn parse(bytes: &[u8]) -> Result<Self, Error> {
        check_magic(bytes)?;
        let Some(&[_, _, _, _, w0, w1, w2, w3, h0, h1, h2, h3, channels, colorspace]) = bytes.first_chunk()
        else {
            return Err(Error::TruncatedHeader { len: bytes.len() });
        };
        let channels = match channels {
            3 => Channels::Rgb,
            4 => Channels::Rgba,
            other => return Err(Error::InvalidHeader { field: HeaderField::Channels, value: other.into() }),
        };
        let colorspace = if colorspace == 1 { Colorspace::Linear } else { Colorspace::Srgb };
        Self::new(
            u32::from_be_bytes([w0, w1, w2, w3]),
            u32::from_be_bytes([h0, h1, h2, h3]),
            channels,
            colorspace,
        )
    }

    pub(crate) fn to_bytes(self) -> [u8; HEADER_LEN] {
        let [m0, m1, m2, m3] = MAGIC;
        let [w0, w1, w2, w3] = self.width.to_be_bytes();
        let [h0, h1, h2, h3] = self.height.to_be_bytes();
        [m0, m1, m2, m3, w0, w1, w2, w3, h0, h1, h2, h3, self.channels as u8, self.colorspace as u8]
    }
}

/// Fails unless `bytes` agrees with the magic as far as it goes.
pub(crate) fn check_magic(bytes: &[u8]) -> Result<(), Error> {
    if bytes.iter().zip(MAGIC).all(|(&found, expected)| found == expected) {
        return Ok(());
    }
    Err(Error::NotQoi { magic: core::array::from_fn(|i| bytes.get(i).copied().unwrap_or(0)) })
}
