//! GameMaker's `data.win`, and its textures in bzip2. `fioq` itself is the codec's.

use std::io::Cursor;

use super::fault::Fault;
use super::input::{CHUNK, Input};
use super::payload::{self, Found, HEADER_BYTES, Parser, Payload, most_bytes, most_qoi_bytes};
use super::wrapping::Layer;

pub(super) const PACKED_MAGIC: &[u8] = b"2zoq";
const LAYER: Layer = Layer::GameData;
const CUT: Fault = Fault::Cut(LAYER);
/// The lengths that a texture's entry has had. It ends in the texture's offset.
const ENTRY_LENS: [u64; 4] = [8, 12, 16, 28];
const TEXTURE_ALIGNMENT: u64 = 128;
/// The largest games have a few thousand.
const MOST_TEXTURES: u32 = 1 << 16;

/// IFF files, such as AIFF, start alike, but have a second name where the first chunk's length would be.
pub(super) fn is_game_data(start: &[u8]) -> bool {
    start.starts_with(b"FORM")
        && !start.get(12..16).is_some_and(|len| len.iter().all(|byte| (b' '..=b'~').contains(byte)))
}

#[derive(Default)]
pub(super) struct GameData {
    /// Where each texture starts, and then where the last ends, in reverse. `None` until they are read.
    edges: Option<Vec<u64>>,
}

impl Parser for GameData {
    fn next(&mut self, input: &mut Input) -> Option<Found> {
        if self.edges.is_none() {
            let edges = read_edges(input);
            self.edges = Some(edges.clone().unwrap_or_default());
            if let Err(fault) = edges {
                return Some(Err(fault));
            }
        }
        let edges = self.edges.as_mut()?;
        let (start, end) = (edges.pop()?, *edges.last()?);
        if start < input.position() || start >= end {
            let fault = Fault::damaged(LAYER, "the texture's offset is outside its chunk");
            return Some(Ok(Payload::refused(fault)));
        }
        if skip_to(input, start).is_err() || input.peek(1).is_empty() {
            edges.clear();
            return Some(Err(CUT));
        }
        Some(Ok(read_texture(input, (end - start) as usize)))
    }
}

fn read_edges(input: &mut Input) -> Result<Vec<u64>, Fault> {
    input.skip(4);
    let form_end = u64::from(input.u32().ok_or(CUT)?) + 8;
    while input.position() < form_end {
        let (name, len) = (input.array::<4>().ok_or(CUT)?, input.u32().ok_or(CUT)?);
        let end = input.position() + u64::from(len);
        if &name == b"TXTR" {
            let mut edges = read_offsets(input, end)?;
            edges.sort_unstable_by(|a, b| b.cmp(a));
            edges.dedup();
            edges.iter_mut().for_each(|edge| *edge = end.min(*edge));
            edges.insert(0, end);
            return Ok(edges);
        } else if !name.iter().all(u8::is_ascii_alphanumeric) {
            return Err(Fault::Damaged(LAYER, format!("\"{}\" is no chunk's name", name.escape_ascii())));
        }
        skip_to(input, end)?;
    }
    Ok(Vec::new())
}

/// Reads the table of `TXTR`. A texture that is a file of its own has no offset.
fn read_offsets(input: &mut Input, end: u64) -> Result<Vec<u64>, Fault> {
    let damaged = || Fault::damaged(LAYER, "its table of textures makes no sense");
    let count = input.u32().ok_or(CUT)?;
    if count > MOST_TEXTURES || input.position() + 4 * u64::from(count) > end {
        return Err(damaged());
    }
    let entries: Option<Vec<u64>> = (0..count).map(|_| input.u32().map(u64::from)).collect();
    let mut entries = entries.ok_or(CUT)?;
    entries.retain(|&entry| entry != 0);
    entries.sort_unstable();
    if entries.first().is_some_and(|&first| first < input.position()) || entries.last() >= Some(&end) {
        return Err(damaged());
    }
    let entry_len = match entries[..] {
        [] => return Ok(Vec::new()),
        [only] => return Ok(only_offset(input, only, end)?.into_iter().collect()),
        [first, second, ..] => second - first,
    };
    if !ENTRY_LENS.contains(&entry_len) || entries.windows(2).any(|pair| pair[1] - pair[0] != entry_len) {
        return Err(damaged());
    }
    let mut offsets = Vec::new();
    for entry in entries {
        skip_to(input, entry + entry_len - 4)?;
        offsets.extend(Some(u64::from(input.u32().ok_or(CUT)?)).filter(|&offset| offset != 0));
    }
    Ok(offsets)
}

/// A lone entry does not show its length. Of the fields that could be its last, the right one points at
/// the first thing after the padding. A width of 128 or 2048 looks like an offset too.
fn only_offset(input: &mut Input, entry: u64, end: u64) -> Result<Option<u64>, Fault> {
    skip_to(input, entry)?;
    let ahead = input.peek(CHUNK);
    let candidates = ENTRY_LENS.into_iter().filter_map(|len| {
        let offset = u64::from(u32::from_le_bytes(*ahead.get(len as usize - 4..)?.first_chunk()?));
        let is_padding = ahead.get(offset.checked_sub(entry)? as usize) == Some(&0);
        (offset.is_multiple_of(TEXTURE_ALIGNMENT) && (entry + len..end).contains(&offset) && !is_padding)
            .then_some(offset)
    });
    match candidates.min() {
        None if (ahead.len() as u64) < (end - entry).min(CHUNK as u64) => Err(CUT),
        offset => Ok(offset),
    }
}

fn skip_to(input: &mut Input, position: u64) -> Result<(), Fault> {
    let len = position.saturating_sub(input.position());
    if input.skip(len) == len { Ok(()) } else { Err(CUT) }
}

/// Reads a texture that is followed by padding, up to `room` bytes in all. It leaves `2zoq` packed.
pub(super) fn read_texture(input: &mut Input, room: usize) -> Payload {
    let start = input.peek(HEADER_BYTES.min(room));
    let most = match *start {
        [b'2', b'z', b'o', b'q', ..] => {
            let most = sides_of(start)
                .ok_or(Fault::Cut(Layer::Bzip2))
                .and_then(|[width, height]| most_qoi_bytes(width, height));
            // bzip2 adds at most a hundredth.
            most.map(|most| most + most / 100 + 1000)
        }
        [b'f', b'i', b'o', b'q', _, _, _, _, n0, n1, n2, n3, ..] => {
            let len = (u32::from_le_bytes([n0, n1, n2, n3]) as usize).saturating_add(12);
            most_bytes(start).map(|most| most.min(len))
        }
        [b'D', b'D', b'S', b' ', ..] => Err(Fault::Unsupported("a DDS texture".into())),
        _ => most_bytes(start),
    };
    let len = match most {
        Ok(most) => most.min(room),
        Err(fault) => return Payload::refused(fault),
    };
    let mut payload = Payload::take(input, len);
    if payload.bytes.starts_with(PACKED_MAGIC) {
        return payload;
    }
    let is_cut = payload.bytes.len() < len;
    if payload.bytes.starts_with(b"\x89PNG") {
        const LAST_CHUNK: &[u8] = b"IEND\xae\x42\x60\x82";
        match memchr::memmem::rfind(&payload.bytes, LAST_CHUNK) {
            Some(at) => payload.bytes.truncate(at + LAST_CHUNK.len()),
            None => {
                payload.fault = Some(if is_cut { CUT } else { Fault::damaged(LAYER, "the PNG has no end") })
            }
        }
        payload.span.end = payload.span.start + payload.bytes.len() as u64;
    }
    payload.checked()
}

/// Unpacks a `2zoq` texture to `fioq`.
pub(super) fn unpack_texture(packed: Vec<u8>) -> Payload {
    // Since version 2022.5 the unpacked length comes first. The image's own header bounds that better.
    // The older layout is told by the whole signature of a bzip2 block, as a length can spell `BZh`.
    let is_old = matches!(packed.get(8..14), Some([b'B', b'Z', b'h', _, b'1', b'A']));
    let sides = sides_of(&packed);
    let mut stream = Cursor::new(packed);
    stream.set_position(if is_old { 8 } else { 12 });
    let mut input = payload::unpacked(Layer::Bzip2, bzip2::bufread::BzDecoder::new(stream));
    let start = input.peek(HEADER_BYTES);
    if start.len() == HEADER_BYTES && !(start.starts_with(b"fioq") && sides_of(start) == sides) {
        return Payload::refused(Fault::damaged(
            Layer::Bzip2,
            "it is not the texture that its header announces",
        ));
    }
    payload::read_bounded(&mut input)
}

/// The width and height, which `2zoq` and `fioq` keep in the same place.
fn sides_of(start: &[u8]) -> Option<[u32; 2]> {
    let &[_, _, _, _, w0, w1, h0, h1] = start.first_chunk()?;
    Some([[w0, w1], [h0, h1]].map(|side| u16::from_le_bytes(side).into()))
}
