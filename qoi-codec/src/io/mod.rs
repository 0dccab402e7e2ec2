//! The incremental coders behind [`Read`](std::io::Read) and [`Write`](std::io::Write).
//!
//! A codec [`Error`] arrives inside an [`io::Error`], from which [`io::Error::downcast`] gets it back.
//!
//! ```
//! use std::io::{BufRead, Read, Write};
//! use qoi_codec::io::{Reader, Writer};
//! use qoi_codec::{Channels, Colorspace, Header};
//!
//! // Three frames in one stream.
//! let header = Header::new(8, 8, Channels::Rgb, Colorspace::Srgb)?;
//! let mut stream = Vec::new();
//! for grey in [10, 20, 30] {
//!     let mut writer = Writer::new(&mut stream, header)?;
//!     writer.write_all(&[grey; 8 * 8 * 3])?;
//!     writer.finish()?;
//! }
//!
//! let (mut stream, mut greys) = (&stream[..], Vec::new());
//! while !stream.fill_buf()?.is_empty() {
//!     let mut pixels = Vec::new();
//!     Reader::new(&mut stream)?.read_to_end(&mut pixels)?;
//!     greys.push(pixels[0]);
//! }
//! assert_eq!(greys, [10, 20, 30]);
//! # Ok::<(), std::io::Error>(())
//! ```

mod reader;
mod writer;

use std::io::{self, ErrorKind};

pub use reader::Reader;
pub use writer::Writer;

use crate::Error;

/// A fault of the file becomes `InvalidData`, and one of the caller `InvalidInput`.
impl From<Error> for io::Error {
    fn from(error: Error) -> Self {
        let kind = match error {
            Error::NotQoi { .. }
            | Error::TruncatedHeader { .. }
            | Error::InvalidHeader { .. }
            | Error::Truncated { .. }
            | Error::ExcessOps { .. }
            | Error::PossibleDraft { .. }
            | Error::OverLimit { .. } => ErrorKind::InvalidData,
            Error::OutOfMemory { .. } => ErrorKind::OutOfMemory,
            Error::PixelsMismatch { .. } | Error::StrideTooShort { .. } | Error::OutputTooSmall { .. } => {
                ErrorKind::InvalidInput
            }
        };
        Self::new(kind, error)
    }
}
