//! Telling a draft from QOI 1.0, which takes a count of its pixels.

use super::{ALL_LINEAR, PADDING, Shape};
use crate::header::{COLORSPACE_OFFSET, HEADER_LEN, MAGIC};
use crate::{Channels, Colorspace, Error, Format, Header, HeaderField};

/// Reads the header of a file whose draft ops give exactly its pixels and then the padding.
#[cold]
pub(crate) fn identify(bytes: &[u8]) -> Option<(Header, Format)> {
    let unpadded = bytes.strip_suffix(&PADDING).filter(|bytes| bytes.starts_with(&MAGIC))?;
    let &[_, _, _, _, w0, w1, h0, h1, n0, n1, n2, n3] = unpadded.first_chunk()?;
    let short_header = |width, height, len: u32| {
        let header =
            Header::new(u32::from(width), u32::from(height), Channels::Rgba, Colorspace::Srgb).ok()?;
        (u64::from(len) + 12 == bytes.len() as u64).then_some((header, Format::Draft12))
    };
    let long_header = Header::parse(unpadded).ok().map(|header| {
        let is_linear = unpadded[COLORSPACE_OFFSET] == ALL_LINEAR;
        (
            header.with_colorspace(if is_linear { Colorspace::Linear } else { Colorspace::Srgb }),
            Format::Draft14,
        )
    });
    let candidates = [
        short_header(
            u16::from_be_bytes([w0, w1]),
            u16::from_be_bytes([h0, h1]),
            u32::from_be_bytes([n0, n1, n2, n3]),
        ),
        short_header(
            u16::from_le_bytes([w0, w1]),
            u16::from_le_bytes([h0, h1]),
            u32::from_le_bytes([n0, n1, n2, n3]),
        ),
        long_header,
    ];
    candidates.into_iter().flatten().find(|&(header, format)| {
        let mut tally = Tally::new(header);
        tally.feed(&bytes[format.header_len()..]);
        tally.is_whole_draft()
    })
}

/// Turns the error for a bad channel count into [`Error::PossibleDraft`] if the header would make
/// sense as a 12-byte one. A 1.0 header under 65,536 pixels wide never does.
pub(crate) fn excuse_header(header: &[u8; HEADER_LEN], error: Error) -> Error {
    let has_size = header[4..6] != [0, 0] && header[6..8] != [0, 0];
    match error {
        Error::InvalidHeader { field: HeaderField::Channels, .. } if has_size => {
            Error::PossibleDraft { offset: Format::Draft12.header_len() as u64 }
        }
        error => error,
    }
}

/// Whether a stream with a 14-byte header may be a draft, judged as it goes by.
///
/// Read as draft ops, most 1.0 files run out of pixels within their first percent. The count is
/// given up where it would slow the decoder down, and the question then stays open.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Suspicion {
    tally: Tally,
    bytes_to_count: u64,
    was_given_up: bool,
    last_bytes: [u8; PADDING.len()],
}

impl Suspicion {
    pub fn new(header: Header) -> Self {
        let bytes_to_count = 4096 + header.pixel_count() / 32;
        Self { tally: Tally::new(header), bytes_to_count, was_given_up: false, last_bytes: [1; _] }
    }

    pub fn feed(&mut self, bytes: &[u8]) {
        let counted = self.bytes_to_count.min(bytes.len() as u64);
        self.tally.feed(&bytes[..counted as usize]);
        self.bytes_to_count -= counted;
        self.was_given_up |= counted < bytes.len() as u64;
        for &byte in &bytes[bytes.len().saturating_sub(PADDING.len())..] {
            self.last_bytes.rotate_left(1);
            self.last_bytes[PADDING.len() - 1] = byte;
        }
    }

    /// Whether the bytes so far may be the start of a draft.
    pub fn is_open(&self) -> bool {
        !self.tally.is_refuted
    }

    /// Whether they may be a whole one.
    pub fn may_end_here(&self) -> bool {
        if self.was_given_up {
            self.is_open() && self.last_bytes == PADDING
        } else {
            self.tally.is_whole_draft()
        }
    }
}

/// Follows the bytes after a header, in any split, to see if they are a draft's.
#[derive(Clone, Copy, Debug)]
struct Tally {
    pixels_left: u64,
    op: [u8; 5],
    op_len: usize,
    padding: usize,
    is_refuted: bool,
}

impl Tally {
    fn new(header: Header) -> Self {
        Self { pixels_left: header.pixel_count(), op: [0; 5], op_len: 0, padding: 0, is_refuted: false }
    }

    fn feed(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            if self.is_refuted {
                return;
            }
            if self.pixels_left == 0 {
                self.padding += 1;
                self.is_refuted = byte != 0 || self.padding > PADDING.len();
                continue;
            }
            self.op[self.op_len] = byte;
            self.op_len += 1;
            if let Some(shape) = Shape::parse(&self.op[..self.op_len]) {
                self.op_len = 0;
                self.is_refuted = u64::from(shape.pixels) > self.pixels_left;
                self.pixels_left = self.pixels_left.saturating_sub(shape.pixels.into());
            }
        }
    }

    fn is_whole_draft(&self) -> bool {
        !self.is_refuted && self.padding == PADDING.len()
    }
}
