//! QOI files end to end, as ffmpeg writes them.

use memchr::memmem;
use qoi_codec::stream::Cutter;

use super::fault::Fault;
use super::input::{CHUNK, Input};
use super::payload::{Found, Parser, Payload, most_bytes, most_qoi_bytes};

const MAGIC: &[u8] = b"qoif";
const HEADER_BYTES: usize = 14;

#[derive(Default)]
pub(super) struct Frames {
    count: usize,
    /// How far to look for the next frame after damage: as far as the last frame could have gone.
    reach: usize,
    has_given_up: bool,
}

impl Parser for Frames {
    fn next(&mut self, input: &mut Input) -> Option<Found> {
        if self.has_given_up || input.peek(1).is_empty() {
            return None;
        }
        if !is_at_frame(input) {
            return Some(Err(self.pass_stray_bytes(input)));
        }
        self.count += 1;
        self.reach = most_bytes(input.peek(HEADER_BYTES)).unwrap_or(self.reach).max(CHUNK);
        Some(Ok(match whole_frame_len(input) {
            Some(len) => Payload::take(input, len),
            // Besides damage, this finds the drafts, and frames without an end marker.
            None => {
                let len = next_header(input, self.reach).unwrap_or(self.reach);
                Payload::take(input, len).checked()
            }
        }))
    }
}

impl Frames {
    fn pass_stray_bytes(&mut self, input: &mut Input) -> Fault {
        let len = next_header(input, self.reach);
        self.has_given_up = len.is_none();
        let len = len.or(Some(input.ahead().len()).filter(|&rest| rest <= self.reach));
        Fault::Stray { after: self.count, bytes: len.map(|len| input.skip(len as u64)) }
    }
}

/// Whether a frame starts here, however little of it there is.
pub(super) fn is_at_frame(input: &mut Input) -> bool {
    let start = input.peek(MAGIC.len());
    !start.is_empty() && MAGIC.starts_with(start)
}

/// The length of the first frame of a stream that is too long to be one image. It uses up nothing.
/// Any other file is only read ahead, so that it costs no pass over its ops.
pub(super) fn first_of_long_stream(input: &mut Input) -> Option<usize> {
    let most = most_frame_bytes(input)?;
    let len = (input.peek(most + 1).len() > most).then(|| whole_frame_len(input))??;
    input.peek(len + MAGIC.len())[len..].starts_with(MAGIC).then_some(len)
}

/// Whether the file may hold several frames. A search is ten times as fast as counting pixels.
pub(super) fn may_be_stream(input: &mut Input) -> bool {
    most_frame_bytes(input).is_some_and(|most| {
        let start = input.peek(most + HEADER_BYTES);
        start.len() > most || find_header(start, 1).is_some()
    })
}

/// `None` unless the header is that of QOI 1.0, and within the limit.
fn most_frame_bytes(input: &mut Input) -> Option<usize> {
    let start = input.peek(HEADER_BYTES);
    let header = qoi_codec::decode_header(start).ok().filter(|_| start.starts_with(MAGIC))?;
    most_qoi_bytes(header.width(), header.height()).ok()
}

fn whole_frame_len(input: &mut Input) -> Option<usize> {
    most_frame_bytes(input)?;
    let mut cutter = Cutter::new();
    loop {
        match cutter.file_len(input.ahead()).ok()? {
            None if input.read_more() => {}
            len => return len,
        }
    }
}

/// How far it is to the next header after this byte, if it is no further than `reach`.
fn next_header(input: &mut Input, reach: usize) -> Option<usize> {
    let mut from = 1;
    loop {
        let ahead = input.ahead();
        let searched = &ahead[..ahead.len().min(reach + HEADER_BYTES)];
        let found = find_header(searched, from);
        from = from.max(searched.len().saturating_sub(HEADER_BYTES));
        if found.is_some() || from >= reach || !input.read_more() {
            return found;
        }
    }
}

fn find_header(bytes: &[u8], from: usize) -> Option<usize> {
    let mut places = memmem::find_iter(bytes.get(from..)?, MAGIC).map(|at| from + at);
    places.find(|&at| {
        bytes.get(at..at + HEADER_BYTES).is_some_and(|start| qoi_codec::decode_header(start).is_ok())
    })
}
