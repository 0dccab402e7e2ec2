//! A JPEG's segments, found without decoding it.

use std::ops::RangeInclusive;

use crate::document::import::fault::Fault;

pub(super) const BASELINE: u8 = 0xc0;
pub(super) const PROGRESSIVE: u8 = 0xc2;
pub(super) const HUFFMAN_TABLES: u8 = 0xc4;
pub(super) const RESTARTS: RangeInclusive<u8> = 0xd0..=0xd7;
pub(super) const START: u8 = 0xd8;
pub(super) const END: u8 = 0xd9;
pub(super) const SCAN: u8 = 0xda;
pub(super) const RESTART_INTERVAL: u8 = 0xdd;
pub(super) const APP0: u8 = 0xe0;
pub(super) const COMMENT: u8 = 0xfe;

pub(super) struct Outline<'a> {
    pub bytes: &'a [u8],
    /// Up to the end marker, as another picture may follow it.
    pub segments: Vec<Segment<'a>>,
    pub frame: Frame<'a>,
}

pub(super) struct Segment<'a> {
    pub marker: u8,
    /// What the segment's length covers.
    pub body: &'a [u8],
    /// All up to the next marker: coded data, after a scan's header or a restart.
    pub tail: &'a [u8],
}

pub(super) struct Frame<'a> {
    pub marker: u8,
    pub width: u32,
    pub height: u32,
    /// Each one's identifier, sampling factors and table.
    pub components: &'a [[u8; 3]],
}

pub(super) struct Scan<'a> {
    /// Each one's identifier and tables.
    pub components: &'a [[u8; 2]],
    pub coefficients: RangeInclusive<u8>,
    pub lowest_bit: u8,
}

impl<'a> Outline<'a> {
    pub fn new(bytes: &'a [u8]) -> Result<Self, Fault> {
        let segments = segments(bytes);
        let is_frame = |marker| matches!(marker, 0xc0..=0xc3 | 0xc5..=0xc7 | 0xc9..=0xcb | 0xcd..=0xcf);
        let frame = segments.iter().find(|segment| is_frame(segment.marker)).map(Frame::new);
        let has_end = segments.last().is_some_and(|last| last.marker == END);
        let no_frame = || if has_end { Fault::unreadable("it holds no image") } else { Fault::CutShort };
        let bytes = if has_end { bytes } else { without_zero_fill(bytes) };
        Ok(Self { bytes, frame: frame.ok_or_else(no_frame)??, segments })
    }

    pub fn has_end(&self) -> bool {
        self.segments.last().is_some_and(|last| last.marker == END)
    }

    pub fn with_marker(&self, marker: u8) -> impl Iterator<Item = &Segment<'a>> {
        self.segments.iter().filter(move |segment| segment.marker == marker)
    }

    pub fn scans(&self) -> impl Iterator<Item = Scan<'a>> {
        self.with_marker(SCAN).filter_map(|segment| {
            let [_count, components @ .., first, last, bits] = segment.body else { return None };
            Some(Scan {
                components: components.as_chunks().0,
                coefficients: *first..=*last,
                lowest_bit: bits & 15,
            })
        })
    }
}

impl<'a> Frame<'a> {
    fn new(segment: &Segment<'a>) -> Result<Self, Fault> {
        let &[bits, h0, h1, w0, w1, _count, ref components @ ..] = segment.body else {
            return Err(Fault::unreadable("its frame header is too short"));
        };
        let [width, height] = [[w0, w1], [h0, h1]].map(|side| u16::from_be_bytes(side).into());
        let unsupported = match segment.marker {
            0xc3 | 0xcb => "lossless JPEG".to_owned(),
            0xc5..=0xc7 | 0xcd..=0xcf => "hierarchical JPEG".to_owned(),
            _ if bits != 8 => format!("{bits}-bit JPEG"),
            _ if height == 0 => "a height that is given only after the pixels".to_owned(),
            marker => return Ok(Self { marker, width, height, components: components.as_chunks().0 }),
        };
        Err(Fault::Unsupported(unsupported))
    }

    pub fn is_progressive(&self) -> bool {
        self.marker & 3 == 2
    }

    pub fn is_arithmetic(&self) -> bool {
        self.marker & 8 != 0
    }
}

impl Scan<'_> {
    pub fn has(&self, component: &[u8; 3]) -> bool {
        self.components.iter().any(|[identifier, _]| *identifier == component[0])
    }
}

fn segments(bytes: &[u8]) -> Vec<Segment<'_>> {
    let mut segments = Vec::new();
    let mut rest = bytes;
    while let Some((&marker, after)) =
        rest.iter().position(|&byte| byte != 0xff).and_then(|at| rest[at..].split_first())
    {
        let (body, after) = match (marker, after) {
            (0x01 | 0xd0..=END, _) => (&[][..], after),
            // The length counts its own two bytes.
            (_, &[high, low, ref after @ ..]) => {
                let len = u16::from_be_bytes([high, low]).saturating_sub(2);
                let Some(parts) = after.split_at_checked(len.into()) else { break };
                parts
            }
            _ => break,
        };
        let tail;
        (tail, rest) = after.split_at(if marker == END { 0 } else { next_marker(after) });
        segments.push(Segment { marker, body, tail });
        if marker == END {
            break;
        }
    }
    segments
}

/// Where the next marker begins, with any fill before it. In coded data, FF is written as FF 00.
fn next_marker(bytes: &[u8]) -> usize {
    let mut from = 0;
    while let Some(found) = memchr::memchr(0xff, &bytes[from..]) {
        let start = from + found;
        from = start + bytes[start..].iter().take_while(|&&byte| byte == 0xff).count();
        if bytes.get(from) != Some(&0) {
            return start;
        }
    }
    bytes.len()
}

/// A download that broke off can leave zeros up to the full size, and zeros are valid codes.
fn without_zero_fill(bytes: &[u8]) -> &[u8] {
    /// Fewer may well be data.
    const LEAST_FILL: usize = 32;
    let zeros = bytes.iter().rev().take_while(|&&byte| byte == 0).count();
    // The first may belong to an FF.
    if zeros < LEAST_FILL { bytes } else { &bytes[..=bytes.len() - zeros] }
}
