//! The thumbnails in the comments of text G-code.

use base64::Engine;
use base64::engine::general_purpose::STANDARD_PAD_INDIFFERENT as BASE64;

use super::fault::Fault;
use super::input::Input;
use super::payload::{Found, MOST_THUMBNAIL_BYTES, Parser, Payload};
use super::wrapping::Layer;
use crate::document::text::{grouped, size};

/// Thumbnails come before the moves, though a script may put a few commands first.
const MOST_COMMAND_BYTES: usize = 1 << 20;
/// How far into G-code of either kind a thumbnail may start.
const MOST_HEAD_BYTES: u64 = 64_000_000;
/// Outside a thumbnail, a longer line is read in pieces.
const MOST_LINE_BYTES: usize = 64 << 10;
const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";

/// G-code has no magic, so any text is searched.
pub(super) fn is_text(start: &[u8]) -> bool {
    let is_control = |byte: &u8| byte.is_ascii_control() && !byte.is_ascii_whitespace();
    !start.iter().any(is_control)
        && str::from_utf8(start).err().is_none_or(|error| error.error_len().is_none())
}

/// Whether text starts as G-code does: with a comment, or with a command such as `G28`.
pub(super) fn starts_as_gcode(start: &[u8]) -> bool {
    matches!(trimmed(start), [b';', ..] | [b'G' | b'M' | b'T', b'0'..=b'9', ..])
}

pub(super) fn check_head(position: u64) -> Result<(), Fault> {
    match position {
        ..MOST_HEAD_BYTES => Ok(()),
        _ => Err(Fault::Limit(format!("{} before the moves", size(MOST_HEAD_BYTES)))),
    }
}

#[derive(Default)]
pub(super) struct Gcode {
    command_bytes: usize,
}

impl Parser for Gcode {
    fn next(&mut self, input: &mut Input) -> Option<Found> {
        while self.command_bytes < MOST_COMMAND_BYTES {
            if let Err(fault) = check_head(input.position()) {
                self.command_bytes = MOST_COMMAND_BYTES;
                return Some(Err(fault));
            }
            let (start, line) = (input.position(), peek_line(input, MOST_LINE_BYTES)?);
            let (len, kind) = (line.len(), Line::of(line));
            self.command_bytes += if matches!(kind, Line::Command) { len } else { 0 };
            if let Line::Begin { characters } = kind {
                input.consume(len);
                let payload = thumbnail(input, characters);
                return Some(Ok(Payload { span: start..input.position(), ..payload }.checked()));
            }
            input.consume(len);
        }
        None
    }
}

enum Line<'a> {
    Begin { characters: Option<u64> },
    End,
    Comment(&'a [u8]),
    Blank,
    Command,
}

impl<'a> Line<'a> {
    fn of(line: &'a [u8]) -> Self {
        let comment = match trimmed(line) {
            [] => return Self::Blank,
            [b';', comment @ ..] => comment.trim_ascii(),
            _ => return Self::Command,
        };
        let mut words = comment.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
        let is_tag = |word: &[u8]| word == b"thumbnail" || word.starts_with(b"thumbnail_");
        match words.next().filter(|word| is_tag(word)).and_then(|_| words.next()) {
            // The size comes as `313x173` or as `313 173`, and the image's own header is believed.
            Some(b"begin") => {
                let number = |word: &[u8]| str::from_utf8(word).ok()?.parse::<u64>().ok();
                let is_height_apart = words.next().and_then(number).is_some();
                Self::Begin { characters: words.nth(is_height_apart.into()).and_then(number) }
            }
            Some(b"end") => Self::End,
            _ => Self::Comment(comment),
        }
    }
}

/// Reads the lines after `begin`.
fn thumbnail(input: &mut Input, declared: Option<u64>) -> Payload {
    let damaged = |cause: String| Some(Fault::Damaged(Layer::Gcode, cause));
    let (mut text, end) = (Vec::new(), input.position() + MOST_THUMBNAIL_BYTES as u64);
    let fault = loop {
        let room = end.saturating_sub(input.position()) as usize;
        if room == 0 {
            return Payload::refused(Fault::Swollen(MOST_THUMBNAIL_BYTES as u64));
        }
        let Some(line) = peek_line(input, room) else { break Some(Fault::Cut(Layer::Gcode)) };
        let len = line.len();
        match Line::of(line) {
            Line::Comment(more) => text.extend_from_slice(more),
            Line::Blank => {}
            Line::Begin { .. } | Line::Command => break damaged("the thumbnail has no end line".into()),
            Line::End => {
                input.consume(len);
                let found = text.len() as u64;
                break declared.filter(|&declared| declared != found).and_then(|declared| {
                    damaged(format!(
                        "the thumbnail has {} of its {} characters",
                        grouped(found),
                        grouped(declared)
                    ))
                });
            }
        }
        input.consume(len);
    };
    // What is left of a cut thumbnail can still be shown.
    let is_cut = matches!(fault, Some(Fault::Cut(_)));
    let decoded = BASE64.decode(&text[..text.len() - if is_cut { text.len() % 4 } else { 0 }]);
    let fault =
        fault.or_else(|| decoded.as_ref().err().and_then(|_| damaged("the thumbnail is not base64".into())));
    Payload { bytes: decoded.unwrap_or_default(), span: 0..0, fault }
}

/// The next line with its line feed, or its first `most` bytes.
fn peek_line(input: &mut Input, most: usize) -> Option<&[u8]> {
    let mut searched = 0;
    let len = loop {
        let ahead = &input.ahead()[..input.ahead().len().min(most)];
        if let Some(at) = memchr::memchr(b'\n', &ahead[searched..]) {
            break searched + at + 1;
        }
        searched = ahead.len();
        if searched == most || !input.read_more() {
            break searched;
        }
    };
    (len > 0).then(|| &input.ahead()[..len])
}

fn trimmed(line: &[u8]) -> &[u8] {
    line.strip_prefix(BYTE_ORDER_MARK).unwrap_or(line).trim_ascii()
}
