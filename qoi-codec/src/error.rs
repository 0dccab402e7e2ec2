//! What can go wrong, and how it is told to a person.

use core::fmt;

/// Why a file could not be read or written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The input does not start with `qoif`.
    #[non_exhaustive]
    NotQoi {
        /// The first four bytes, padded with zeros if there are fewer.
        magic: [u8; 4],
    },
    /// The input ends inside the header.
    #[non_exhaustive]
    TruncatedHeader {
        /// How many bytes there are.
        len: usize,
    },
    /// A header field holds a value that QOI does not allow.
    #[non_exhaustive]
    InvalidHeader {
        /// The field at fault.
        field: HeaderField,
        /// Its value.
        value: u32,
    },
    /// The ops give fewer pixels than the header declares.
    #[non_exhaustive]
    Truncated {
        /// Pixels that the ops give.
        found: u64,
        /// Pixels that the header declares.
        expected: u64,
        /// The width and height that were probably meant, if the header seems to be little-endian.
        likely_size: Option<(u32, u32)>,
    },
    /// The last pixel is followed by something other than the end marker.
    #[non_exhaustive]
    ExcessOps {
        /// Where in the file the marker should start.
        offset: u64,
    },
    /// The incremental decoder met what may be a draft-format file, which only
    /// [`decode`](crate::decode()) can tell and read.
    #[non_exhaustive]
    PossibleDraft {
        /// Where in the file it stopped making sense as QOI 1.0.
        offset: u64,
    },
    /// The image has more pixels than [`DecodeOptions::max_pixels`](crate::DecodeOptions::max_pixels).
    #[non_exhaustive]
    OverLimit {
        /// Pixels that the header declares.
        pixels: u64,
        /// The limit in force.
        limit: u64,
        /// The width and height that were probably meant, if the header seems to be little-endian.
        likely_size: Option<(u32, u32)>,
    },
    /// An allocation failed, or is larger than the address space.
    #[non_exhaustive]
    OutOfMemory {
        /// The size asked for.
        bytes: u64,
    },
    /// The pixels given to the encoder do not match the header, layout and stride.
    #[non_exhaustive]
    PixelsMismatch {
        /// Bytes given.
        len: u64,
        /// Bytes that the image takes.
        expected: u64,
    },
    /// The stride is shorter than one row of pixels.
    #[non_exhaustive]
    StrideTooShort {
        /// The stride given, in bytes.
        stride: usize,
        /// Bytes in one row.
        row_len: u64,
    },
    /// The caller's output buffer is too small.
    #[non_exhaustive]
    OutputTooSmall {
        /// Its length.
        len: usize,
        /// A length that is enough.
        enough: u64,
    },
}

/// A field of the header that can be invalid.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum HeaderField {
    /// The width, which must not be zero.
    Width,
    /// The height, which must not be zero.
    Height,
    /// The channel count, which must be 3 or 4.
    Channels,
}

impl Error {
    pub(crate) fn truncated(found: u64, width: u32, height: u32) -> Self {
        // Twice the pixels leaves room for an encoder's other mistakes.
        let likely_size = little_endian_size(width, height).filter(|&size| found / 2 <= area(size));
        Self::Truncated { found, expected: area((width, height)), likely_size }
    }

    pub(crate) fn over_limit(width: u32, height: u32, limit: u64) -> Self {
        Self::OverLimit {
            pixels: area((width, height)),
            limit,
            likely_size: little_endian_size(width, height),
        }
    }
}

pub(crate) fn area((width, height): (u32, u32)) -> u64 {
    u64::from(width) * u64::from(height)
}

/// The size in the other byte order, if only that one is believable.
pub(crate) fn little_endian_size(width: u32, height: u32) -> Option<(u32, u32)> {
    let swapped = (width.swap_bytes(), height.swap_bytes());
    (area((width, height)) > u32::MAX.into() && area(swapped) <= u32::MAX.into()).then_some(swapped)
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::NotQoi { magic } => {
                write!(f, "not a QOI file: its magic is \"{}\", not \"qoif\"", magic.escape_ascii())
            }
            Self::TruncatedHeader { len } => write!(f, "truncated: {len} of the header's 14 bytes"),
            Self::InvalidHeader { field, value } => match field {
                HeaderField::Width => write!(f, "bad header: width is {value}"),
                HeaderField::Height => write!(f, "bad header: height is {value}"),
                HeaderField::Channels => write!(f, "bad header: channels is {value}, not 3 or 4"),
            },
            Self::Truncated { likely_size: Some((width, height)), .. }
            | Self::OverLimit { likely_size: Some((width, height)), .. } => write!(
                f,
                "bad header: its size seems to be in the wrong byte order (little-endian), \
                 and is probably {width}×{height}"
            ),
            Self::Truncated { found, expected, .. } => {
                write!(f, "truncated: {} of {} pixels", Grouped(found), Grouped(expected))
            }
            Self::ExcessOps { offset } => write!(f, "ops continue past the last pixel, at offset {offset}"),
            Self::PossibleDraft { offset } => write!(
                f,
                "not QOI 1.0 at offset {offset}: it is damaged, or it may be a draft-format file, \
                 which cannot be read incrementally"
            ),
            Self::OverLimit { pixels, limit, .. } => {
                write!(f, "over the limit: {} pixels, where {} are allowed", Grouped(pixels), Grouped(limit))
            }
            Self::OutOfMemory { bytes } => {
                write!(f, "out of memory: cannot allocate {} bytes", Grouped(bytes))
            }
            Self::PixelsMismatch { len, expected } => {
                write!(
                    f,
                    "{} bytes of pixels were given, but the image takes {}",
                    Grouped(len),
                    Grouped(expected)
                )
            }
            Self::StrideTooShort { stride, row_len } => {
                write!(f, "a stride of {stride} bytes is shorter than a row of {row_len}")
            }
            Self::OutputTooSmall { len, enough } => write!(
                f,
                "an output buffer of {} bytes is too small: {} would do",
                Grouped(len as u64),
                Grouped(enough)
            ),
        }
    }
}

impl core::error::Error for Error {}

/// Displays a count with commas between thousands.
pub(crate) struct Grouped(pub u64);

impl fmt::Display for Grouped {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            ..1000 => write!(f, "{}", self.0),
            count => write!(f, "{},{:03}", Grouped(count / 1000), count % 1000),
        }
    }
}
