//! What has to be known about the draft formats before the codec sees a whole file.

use std::io::{self, Read};

use image::ImageResult;
use qoi_codec::{Channels, Colorspace, Format, Header, Op};

use super::HEADER_LEN;
use super::input::Input;
use crate::error;

/// How much of a file is kept on the mere chance that it is a draft.
const KEPT_ON_A_CHANCE: usize = 512 << 10;
const SHORT_HEADER_LEN: u64 = 12;

/// The longest that a file's header, ops and marker can be in any format: five bytes a pixel.
pub(super) fn max_len(header: Header) -> u64 {
    HEADER_LEN as u64 + 5 * header.pixel_count() + 8
}

/// What a 12-byte header declares.
#[derive(Clone, Copy)]
pub(super) struct ShortHeader {
    pub header: Header,
    pub file_len: u64,
}

impl ShortHeader {
    /// Reads the header of a file that has one: GameMaker's, or a draft's in either byte order.
    ///
    /// It reads past the first 14 bytes only if those make sense in more than one way.
    pub fn read(input: &mut Input<impl Read>) -> ImageResult<Option<Self>> {
        if let Some(&[b'f', b'i', b'o', b'q', _, _, _, _, n0, n1, n2, n3]) = input.kept().first_chunk() {
            let header = qoi_codec::decode_header(input.kept()).map_err(error::decoding)?;
            let file_len = SHORT_HEADER_LEN + u64::from(u32::from_le_bytes([n0, n1, n2, n3]));
            return Ok(Some(Self { header, file_len: file_len.min(max_len(header)) }));
        }
        let Some(&[b'q', b'o', b'i', b'f', w0, w1, h0, h1, n0, n1, n2, n3]) = input.kept().first_chunk()
        else {
            return Ok(None);
        };
        let mut readings = Vec::new();
        readings.extend(Self::from_be_bytes([w0, w1], [h0, h1], [n0, n1, n2, n3]));
        readings.extend(Self::from_be_bytes([w1, w0], [h1, h0], [n3, n2, n1, n0]));
        if readings.is_empty() {
            return Ok(None);
        }

        let may_be_long = qoi_codec::decode_header(input.kept()).is_ok();
        match input.file_len()? {
            Some(file_len) => readings.retain(|reading| reading.file_len == file_len),
            // A very wide 1.0 image must not be held in memory because its height reads as a length.
            None => readings.retain(|reading| !may_be_long || reading.file_len < KEPT_ON_A_CHANCE as u64),
        }
        let Some(longest) = readings.iter().map(|reading| reading.file_len).max() else { return Ok(None) };
        if !may_be_long && readings.len() == 1 {
            return Ok(readings.pop());
        }

        // One byte more shows whether the file ends there.
        if !input.keep(longest + 1)? {
            return Err(error::out_of_memory());
        }
        let draft = qoi_codec::ops(input.kept()).ok().filter(|ops| ops.format() == Format::Draft12);
        Ok(draft.map(|ops| Self { header: ops.header(), file_len: input.kept().len() as u64 }))
    }

    fn from_be_bytes(width: [u8; 2], height: [u8; 2], body_len: [u8; 4]) -> Option<Self> {
        let [width, height] = [width, height].map(|side| u16::from_be_bytes(side).into());
        let header = Header::new(width, height, Channels::Rgba, Colorspace::Srgb).ok()?;
        let file_len = SHORT_HEADER_LEN + u64::from(u32::from_be_bytes(body_len));
        (file_len <= max_len(header)).then_some(Self { header, file_len })
    }
}

/// Keeps the chunk just read from what may be a draft with the 14-byte header, if that is worth it.
pub(super) fn keep_in_case(input: &mut Input<impl Read>, chunk: &[u8]) -> io::Result<()> {
    if !input.lacks_only(chunk) {
        return Ok(());
    }
    let kept = input.kept().len();
    let needs_a_reason = (kept..kept + chunk.len()).contains(&KEPT_ON_A_CHANCE);
    if !needs_a_reason || input.file_len()?.is_none() && looks_like_a_draft(input.kept()) {
        input.keep_chunk(chunk);
    }
    Ok(())
}

/// Read as QOI 1.0, a draft's DIFF_16, DIFF_24 and COLOR ops are short runs, and their operands are
/// often runs too. An encoder of QOI 1.0 would have joined those.
fn looks_like_a_draft(start: &[u8]) -> bool {
    const LONGEST_RUN: u8 = 62;
    let Ok(mut ops) = qoi_codec::ops(start) else { return false };
    let mut follows_short_run = false;
    ops.any(|record| {
        let run = if let Some(Op::Run(length)) = record.op() { Some(length.get()) } else { None };
        let is_short_run = run.is_some_and(|length| length < LONGEST_RUN);
        std::mem::replace(&mut follows_short_run, is_short_run) && run.is_some()
    })
}
