//! A second reader of QOI 1.0 and the drafts, written from their descriptions. It shares no code
//! with the crate, only names, and keeps a record of every op.

use qoi_codec::{FindingKind, Format, OpKind};

pub const MARKER: [u8; 8] = [0, 0, 0, 0, 0, 0, 0, 1];

#[derive(Clone, Copy, Debug)]
pub struct Op {
    pub kind: OpKind,
    pub offset: usize,
    pub len: usize,
    pub position: u64,
    pub pixels: u64,
    pub pixel: [u8; 4],
    pub slot: usize,
}

impl Op {
    pub fn end(&self) -> usize {
        self.offset + self.len
    }

    pub fn is_run(&self) -> bool {
        matches!(self.kind, OpKind::Run | OpKind::Run8 | OpKind::Run16)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Damage {
    Truncated,
    ExcessOps,
}

/// What a file holds.
#[derive(Debug)]
pub struct Reading {
    pub format: Format,
    pub width: u32,
    pub height: u32,
    pub channels: usize,
    /// The last one is clipped to the image.
    pub ops: Vec<Op>,
    pub damage: Option<Damage>,
    pub findings: Vec<(FindingKind, u64)>,
}

/// Returns `None` if the file has no header.
pub fn read(file: &[u8]) -> Option<Reading> {
    if !file.starts_with(b"qoif") || file.len() < 14 {
        return None;
    }
    let big = |at: usize, len| file[at..][..len].iter().fold(0, |sum, &byte| sum << 8 | u32::from(byte));
    let little = |at: usize, len| file[at..][..len].iter().rfold(0, |sum, &byte| sum << 8 | u32::from(byte));
    let long = |format| Reading::new(file, format, big(4, 4), big(8, 4), file[12].into());
    let short = |number: &dyn Fn(usize, usize) -> u32| {
        let has_its_length = u64::from(number(8, 4)) + 12 == file.len() as u64;
        has_its_length.then(|| Reading::new(file, Format::Draft12, number(4, 2), number(6, 2), 4))?
    };

    let qoi = long(Format::Qoi);
    let mut reading = if qoi
        .as_ref()
        .is_some_and(|qoi| qoi.rest(file).is_some_and(|rest| rest.starts_with(&MARKER)))
    {
        qoi
    } else {
        let mut drafts = [short(&big), short(&little), long(Format::Draft14)].into_iter().flatten();
        drafts
            .find(|draft| draft.pixels_found() == draft.pixel_count() && draft.rest(file) == Some(&[0; 4]))
            .or(qoi)
    }?;
    reading.judge_ending(file);
    reading.find_oddities(file);
    reading.findings.sort_by_key(|&(kind, offset)| (offset, kind.name()));
    Some(reading)
}

impl Reading {
    /// Reads ops until the pixels or the bytes run out.
    fn new(file: &[u8], format: Format, width: u32, height: u32, channels: usize) -> Option<Self> {
        if width == 0 || height == 0 || !matches!(channels, 3 | 4) {
            return None;
        }
        let mut reading =
            Self { format, width, height, channels, ops: vec![], damage: None, findings: vec![] };
        let (mut pixel, mut index) = ([0, 0, 0, 255], [[0; 4]; 64]);
        while reading.pixels_found() < reading.pixel_count() {
            let (offset, position) = (reading.ops_end(), reading.pixels_found());
            let Some((kind, len, pixels)) = decode_op(format, &file[offset..], &mut pixel, &index) else {
                break;
            };
            let slot = hash(format, pixel);
            index[slot] = pixel;
            reading.ops.push(Op { kind, offset, len, position, pixels, pixel, slot });
        }
        Some(reading)
    }

    pub fn pixel_count(&self) -> u64 {
        u64::from(self.width) * u64::from(self.height)
    }

    pub fn pixels_found(&self) -> u64 {
        self.ops.last().map_or(0, |op| op.position + op.pixels)
    }

    pub fn ops_start(&self) -> usize {
        if self.format == Format::Draft12 { 12 } else { 14 }
    }

    pub fn ops_end(&self) -> usize {
        self.ops.last().map_or(self.ops_start(), Op::end)
    }

    /// The pixels found, with this many channels.
    pub fn pixels(&self, channels: usize) -> Vec<u8> {
        let mut pixels = Vec::new();
        for &Op { pixel: [r, g, b, a], pixels: count, .. } in &self.ops {
            let pixel = [r, g, b, if self.channels == 3 { 255 } else { a }];
            pixels.extend(pixel[..channels].repeat(count as usize));
        }
        pixels
    }

    /// What follows the last pixel, if the ops reach it.
    fn rest<'a>(&self, file: &'a [u8]) -> Option<&'a [u8]> {
        (self.pixels_found() >= self.pixel_count()).then(|| &file[self.ops_end()..])
    }

    fn judge_ending(&mut self, file: &[u8]) {
        if self.format != Format::Qoi {
            return self.note(FindingKind::DraftFormat, 0);
        }
        let end = self.ops_end();
        let is_marker = |&at: &usize| at >= 14 && file[at..].starts_with(&MARKER);
        let early_marker = match self.rest(file) {
            Some(rest) if rest == MARKER => return,
            Some(_) if is_marker(&end) => return self.note(FindingKind::TrailingBytes, end + 8),
            Some(_) => (end - 8..end).find(is_marker),
            None => Some(file.len() - 8).filter(is_marker).or(Some(end)),
        };
        if let Some(at) = early_marker {
            self.ops.retain(|op| op.end() <= at);
            self.damage = Some(Damage::Truncated);
        } else if [0; 8].starts_with(&file[end..]) {
            self.note(FindingKind::BadEndMarker, end);
        } else {
            self.damage = Some(Damage::ExcessOps);
        }
    }

    fn find_oddities(&mut self, file: &[u8]) {
        if matches!((self.format, file[13]), (Format::Qoi, 2..) | (Format::Draft14, 2..=14 | 16..)) {
            self.note(FindingKind::UnknownColorspace, 13);
        }
        let (pixel_count, mut is_written) = (self.pixel_count(), [false; 64]);
        for number in 0..self.ops.len() {
            let op = self.ops[number];
            if op.position + op.pixels > pixel_count {
                self.ops[number].pixels = pixel_count - op.position;
                self.note(FindingKind::RunOvershoot, op.offset);
            }
            if self.channels == 3 && op.pixel[3] != 255 {
                self.note(FindingKind::AlphaInRgb, op.offset);
            }
            if self.format == Format::Qoi && op.kind == OpKind::Index {
                let slot = file[op.offset];
                if slot != 0 && !is_written[usize::from(slot)] {
                    self.note(FindingKind::UnportableIndex, op.offset);
                }
                if number > 0 && file[self.ops[number - 1].offset] == slot {
                    self.note(FindingKind::RepeatedIndex, op.offset);
                }
            }
            is_written[op.slot] |= !op.is_run();
        }
    }

    fn note(&mut self, kind: FindingKind, offset: usize) {
        if self.findings.iter().all(|finding| finding.0 != kind) {
            self.findings.push((kind, offset as u64));
        }
    }
}

fn hash(format: Format, pixel: [u8; 4]) -> usize {
    let [r, g, b, a] = pixel.map(usize::from);
    (if format == Format::Qoi { r * 3 + g * 5 + b * 7 + a * 11 } else { r ^ g ^ b ^ a }) % 64
}

/// Changes `pixel` by the op that starts `bytes`, and returns the op's kind, bytes and pixels.
pub fn decode_op(
    format: Format,
    bytes: &[u8],
    pixel: &mut [u8; 4],
    index: &[[u8; 4]; 64],
) -> Option<(OpKind, usize, u64)> {
    let byte = |at: usize| bytes.get(at).map(|&byte| i32::from(byte));
    let b0 = byte(0)?;
    // The 12-byte draft's biases are one lower.
    let lean = i32::from(format == Format::Draft12);
    let (kind, len, change) = match (format == Format::Qoi, b0) {
        (_, 0x00..=0x3f) => {
            *pixel = index[b0 as usize];
            return Some((OpKind::Index, 1, 1));
        }
        (true, 0x40..=0x7f) => (OpKind::Diff, 1, [(b0 >> 4 & 3) - 2, (b0 >> 2 & 3) - 2, (b0 & 3) - 2, 0]),
        (true, 0x80..=0xbf) => {
            let (green, b1) = (b0 - 0x80 - 32, byte(1)?);
            (OpKind::Luma, 2, [green + (b1 >> 4) - 8, green, green + (b1 & 15) - 8, 0])
        }
        (true, 0xc0..=0xfd) => return Some((OpKind::Run, 1, b0 as u64 - 0xc0 + 1)),
        (true, _) => {
            let (kind, channels) = if b0 == 0xfe { (OpKind::Rgb, 3) } else { (OpKind::Rgba, 4) };
            pixel[..channels].copy_from_slice(bytes.get(1..=channels)?);
            return Some((kind, 1 + channels, 1));
        }
        (false, 0x40..=0x5f) => return Some((OpKind::Run8, 1, b0 as u64 - 0x40 + 1)),
        (false, 0x60..=0x7f) => return Some((OpKind::Run16, 2, ((b0 - 0x60) * 256 + byte(1)? + 33) as u64)),
        (false, 0x80..=0xbf) => {
            let bias = 2 - lean;
            (OpKind::Diff8, 1, [(b0 >> 4 & 3) - bias, (b0 >> 2 & 3) - bias, (b0 & 3) - bias, 0])
        }
        (false, 0xc0..=0xdf) => {
            let b1 = byte(1)?;
            (OpKind::Diff16, 2, [(b0 & 31) - 16 + lean, (b1 >> 4) - 8 + lean, (b1 & 15) - 8 + lean, 0])
        }
        (false, 0xe0..=0xef) => {
            let bits = b0 << 16 | byte(1)? << 8 | byte(2)?;
            (OpKind::Diff24, 3, [15, 10, 5, 0].map(|shift| (bits >> shift & 31) - 16 + lean))
        }
        (false, _) => {
            let mut len = 1;
            for channel in (0..4).filter(|channel| b0 >> (3 - channel) & 1 == 1) {
                pixel[channel] = *bytes.get(len)?;
                len += 1;
            }
            return Some((OpKind::Color, len, 1));
        }
    };
    *pixel = std::array::from_fn(|channel| (i32::from(pixel[channel]) + change[channel]) as u8);
    Some((kind, len, 1))
}
