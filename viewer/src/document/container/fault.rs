//! What can be wrong with a container, or with one image in it.

use std::io;

use super::wrapping::Layer;
use crate::document::text::{counted, grouped, io_cause, size};

/// The message leaves the file's name to the caller.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Fault {
    #[error("{0}")]
    Io(String),
    #[error("not enough memory")]
    OutOfMemory,
    #[error(transparent)]
    Qoi(#[from] qoi_codec::Error),
    #[error("the {} data is cut short", .0.name())]
    Cut(Layer),
    #[error("the {} data is damaged: {}", .0.name(), .1)]
    Damaged(Layer, String),
    #[error("the {} data fails its checksum (CRC)", .0.name())]
    Checksum(Layer),
    #[error("{0} is not supported")]
    Unsupported(String),
    #[error("the {} data holds no {}", .0.name(), .1)]
    NoImage(Layer, &'static str),
    #[error("not a QOI, PNG or JPEG image: its magic bytes are \"{}\"", .0.escape_ascii())]
    UnknownImage(Vec<u8>),
    #[error("{0}×{1} is over the limit of {limit} pixels", limit = grouped(qoi_codec::DecodeOptions::DEFAULT_MAX_PIXELS))]
    TooLarge(u32, u32),
    #[error("it goes on past the {} that such an image can take", size(*.0))]
    Swollen(u64),
    /// `bytes` is unknown where they go on too far to be worth unpacking.
    #[error("what follows image {} is not an image{}", grouped(*after as u64), in_brackets(*bytes))]
    Stray { after: usize, bytes: Option<u64> },
    #[error("what follows the {} data is not part of it", .0.name())]
    Appended(Layer),
    #[error("the rest is not read: it is past the limit of {0}")]
    Limit(String),
    #[error("it is compressed more than {0} times over")]
    TooDeep(usize),
    #[error("there is no image {}: the file holds {}", grouped(*number as u64), counted(*count as u64, "image"))]
    NoSuchImage { number: usize, count: usize },
    /// Of one image among several, counted from 1.
    #[error("image {}: {}", grouped(*.0 as u64), .1)]
    InImage(usize, Box<Fault>),
    #[error("{}; {}", .0[0], .0[1])]
    Both(Box<[Fault; 2]>),
}

impl Fault {
    pub(super) fn damaged(layer: Layer, cause: impl Into<String>) -> Self {
        Self::Damaged(layer, cause.into())
    }

    /// Whether bytes that a decompressor gave before this may be wrong, and not just be all there are.
    pub(super) fn spoils_what_came_before(&self) -> bool {
        matches!(self, Self::Checksum(_))
    }

    /// A decompressor's error. One that it only passed on from the layer below stays as it is.
    pub(super) fn of_decompressor(layer: Layer, error: io::Error) -> Self {
        match error.downcast::<Self>() {
            Ok(fault) => fault,
            Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => Self::Cut(layer),
            Err(error) if error.to_string().to_lowercase().contains("checksum") => Self::Checksum(layer),
            Err(error) => Self::Damaged(layer, io_cause(&error)),
        }
    }
}

impl From<io::Error> for Fault {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::OutOfMemory => Self::OutOfMemory,
            _ => Self::Io(io_cause(&error)),
        }
    }
}

fn in_brackets(bytes: Option<u64>) -> String {
    bytes.map_or_else(String::new, |bytes| format!(" ({})", counted(bytes, "byte")))
}
