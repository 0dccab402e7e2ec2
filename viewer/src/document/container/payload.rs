//! One image's bytes as a parser finds them, and how many there can be.

use std::io::{Cursor, Read};
use std::ops::Range;

use qoi_codec::{DecodeOptions, Format};

use super::fault::Fault;
use super::input::{Input, Supply};
use super::wrapping::Layer;
use crate::document::import;
use crate::document::source::Source;

/// Enough of an image's start to tell its size. PNG needs the most.
pub(super) const HEADER_BYTES: usize = 24;
/// The limit for what has no size in its first bytes. Slicers' thumbnails take a thousandth of this.
pub(super) const MOST_THUMBNAIL_BYTES: usize = 32_000_000;

/// What a parser finds next: an image, whole or not, or a fault outside the images.
pub(super) type Found = Result<Payload, Fault>;

/// Reads one kind of container from the front, and keeps no image.
pub(super) trait Parser: Send {
    fn next(&mut self, input: &mut Input) -> Option<Found>;
}

pub(super) struct Payload {
    pub bytes: Vec<u8>,
    /// Where in the container it is stored.
    pub span: Range<u64>,
    pub fault: Option<Fault>,
}

impl Payload {
    /// Takes bytes that are stored as they are.
    pub fn take(input: &mut Input, len: usize) -> Self {
        let (start, bytes) = (input.position(), input.take(len));
        Self { bytes, span: start..input.position(), fault: None }
    }

    pub fn refused(fault: Fault) -> Self {
        Self { bytes: Vec::new(), span: 0..0, fault: Some(fault) }
    }

    /// Adds what is wrong with the image itself, as far as that shows without decoding.
    pub fn checked(self) -> Self {
        Self { fault: self.fault.or_else(|| check(&self.bytes).err()), ..self }
    }
}

fn check(bytes: &[u8]) -> Result<(), Fault> {
    if Source::recognise(bytes).is_ok_and(Source::is_qoi) {
        let header = qoi_codec::statistics(bytes)?.header();
        pixels_within_limit(header.width(), header.height())?;
    } else {
        most_bytes(bytes)?;
    }
    Ok(())
}

pub(super) fn dimensions(bytes: &[u8]) -> Option<(u32, u32)> {
    match Source::recognise(bytes).ok()? {
        Source::Qoi(_) => {
            qoi_codec::decode_header(bytes).ok().map(|header| (header.width(), header.height()))
        }
        source => import::dimensions(source, Cursor::new(bytes)),
    }
}

/// The longest that an image can be which starts so.
pub(super) fn most_bytes(start: &[u8]) -> Result<usize, Fault> {
    let number =
        |at| start.get(at..).and_then(<[u8]>::first_chunk).map_or(0, |&bytes| u32::from_be_bytes(bytes));
    match Source::recognise(start) {
        Ok(Source::Qoi(format)) => {
            let header = qoi_codec::decode_header(start).map_err(Fault::from);
            let most = header.and_then(|header| most_qoi_bytes(header.width(), header.height()));
            let (sides, len) = (number(4), number(8));
            let as_draft =
                short_draft_len(sides, len).max(short_draft_len(sides.swap_bytes(), len.swap_bytes()));
            as_draft.filter(|_| format == Format::Qoi).max(most.clone().ok()).map_or(most, Ok)
        }
        // Sixteen bits a channel, a filter byte for each row, and room for other chunks.
        Ok(Source::Png) => Ok(pixels_within_limit(number(16), number(20))? * 9 + (1 << 20)),
        Ok(Source::Jpeg) => Ok(MOST_THUMBNAIL_BYTES),
        _ => Err(Fault::UnknownImage(start[..start.len().min(4)].to_vec())),
    }
}

/// The length that the earliest draft's header states, if that suits its two 16-bit sides.
fn short_draft_len(sides: u32, ops_len: u32) -> Option<usize> {
    let (width, height, len) = (sides >> 16, sides & 0xffff, (ops_len as usize).saturating_add(12));
    (width > 0 && height > 0 && len <= most_qoi_bytes(width, height).ok()?).then_some(len)
}

/// Five bytes a pixel, the header and the end marker.
pub(super) fn most_qoi_bytes(width: u32, height: u32) -> Result<usize, Fault> {
    Ok(pixels_within_limit(width, height)? * 5 + 22)
}

fn pixels_within_limit(width: u32, height: u32) -> Result<usize, Fault> {
    match u64::from(width) * u64::from(height) {
        pixels @ ..=DecodeOptions::DEFAULT_MAX_PIXELS => Ok(pixels as usize),
        _ => Err(Fault::TooLarge(width, height)),
    }
}

/// Reads an input that is one image, no further than the image's header allows.
pub(super) fn read_bounded(input: &mut Input) -> Payload {
    let (mut payload, fault) = match most_bytes(input.peek(HEADER_BYTES)) {
        Ok(most) => {
            let payload = Payload::take(input, most);
            (payload, (!input.peek(1).is_empty()).then_some(Fault::Swollen(most as u64)))
        }
        Err(fault) => (Payload::take(input, HEADER_BYTES), Some(fault)),
    };
    payload.fault = input.failure().cloned().or(fault);
    payload.checked()
}

/// What a decompressor makes of one image's packed bytes.
pub(super) fn unpacked(layer: Layer, decompressor: impl Read + Send + 'static) -> Input {
    struct Decompressor<R>(Layer, R);

    impl<R: Read + Send> Supply for Decompressor<R> {
        fn supply(&mut self, buffer: &mut [u8]) -> Result<usize, Fault> {
            self.1.read(buffer).map_err(|error| Fault::of_decompressor(self.0, error))
        }
    }

    Input::of_supply(Decompressor(layer, decompressor))
}
