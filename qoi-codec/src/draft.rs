//! The draft formats of November and December 2021, which share the magic of QOI 1.0.
//!
//! | Op | Bits |
//! |---|---|
//! | INDEX | `00iiiiii` |
//! | RUN_8 | `010nnnnn`, for n + 1 pixels |
//! | RUN_16 | `011nnnnn nnnnnnnn`, for n + 33 pixels |
//! | DIFF_8 | `10rrggbb` |
//! | DIFF_16 | `110rrrrr ggggbbbb` |
//! | DIFF_24 | `1110rrrr rgggggbb bbbaaaaa` |
//! | COLOR | `1111rgba`, then a byte for each set bit |

use alloc::vec::Vec;

use crate::header::{COLORSPACE_OFFSET, HEADER_LEN, MAGIC};
use crate::{Channels, Colorspace, EncodeOptions, Error, Format, Header, Model, OpKind, Pixel, Slot};

/// Ends every draft file.
pub(crate) const PADDING: [u8; 4] = [0; 4];

/// The 14-byte header has a "linear" bit for each channel.
const ALL_LINEAR: u8 = 0b1111;
const MAX_RUN_8: u32 = 32;
const MAX_RUN_16: u32 = 8224;

/// The DIFF ops: the tag, and how many bits follow it for red, green, blue and alpha.
const DIFF_8: (u8, [u32; 4]) = (0b10, [2, 2, 2, 0]);
const DIFF_16: (u8, [u32; 4]) = (0b110, [5, 4, 4, 0]);
const DIFF_24: (u8, [u32; 4]) = (0b1110, [5, 5, 5, 5]);

pub(crate) const fn slot(Pixel { r, g, b, a }: Pixel) -> Slot {
    Slot::wrapping(r ^ g ^ b ^ a)
}

/// What is added to a difference to store it in a field of `bits` bits.
pub(crate) const fn bias(format: Format, bits: u32) -> u8 {
    let half = (1 << bits) / 2;
    if matches!(format, Format::Draft12) && bits > 0 { half - 1 } else { half }
}

/// An op's kind and extent, which need no decoder state.
#[derive(Clone, Copy)]
pub(crate) struct Shape {
    pub kind: OpKind,
    pub len: usize,
    pub pixels: u32,
}

impl Shape {
    /// Reads the op at the start of `bytes`, or `None` if they end before it does.
    pub fn parse(bytes: &[u8]) -> Option<Self> {
        let first = *bytes.first()?;
        let count = u32::from(first & 0x1f);
        let (kind, len, pixels) = match first {
            0x00..0x40 => (OpKind::Index, 1, 1),
            0x40..0x60 => (OpKind::Run8, 1, count + 1),
            0x60..0x80 => (OpKind::Run16, 2, (count << 8 | u32::from(*bytes.get(1)?)) + MAX_RUN_8 + 1),
            0x80..0xc0 => (OpKind::Diff8, 1, 1),
            0xc0..0xe0 => (OpKind::Diff16, 2, 1),
            0xe0..0xf0 => (OpKind::Diff24, 3, 1),
            0xf0.. => (OpKind::Color, 1 + (first & 0x0f).count_ones() as usize, 1),
        };
        (len <= bytes.len()).then_some(Self { kind, len, pixels })
    }
}

/// Decodes one op, given as exactly its bytes, and returns its pixel.
pub(crate) fn apply(model: &mut Model, format: Format, kind: OpKind, op: &[u8]) -> Pixel {
    let mut channels: [u8; 4] = model.previous().into();
    let mut add_fields = |(_, widths): (u8, [u32; 4])| {
        let mut fields = op.iter().fold(0, |fields, &byte| fields << 8 | u32::from(byte));
        for (channel, bits) in channels.iter_mut().zip(widths).rev() {
            *channel = channel.wrapping_add((fields % (1 << bits)) as u8).wrapping_sub(bias(format, bits));
            fields >>= bits;
        }
    };
    match kind {
        OpKind::Index => channels = model.index()[usize::from(op[0])].into(),
        OpKind::Diff8 => add_fields(DIFF_8),
        OpKind::Diff16 => add_fields(DIFF_16),
        OpKind::Diff24 => add_fields(DIFF_24),
        OpKind::Color => {
            let replaced = (0..4).filter(|channel| op[0] & (8 >> channel) != 0);
            replaced.zip(&op[1..]).for_each(|(channel, &value)| channels[channel] = value);
        }
        _ => {}
    }
    let pixel = Pixel::from(channels);
    model.remember(pixel, slot(pixel));
    pixel
}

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

/// Whether a 14-byte draft header's colourspace byte has a meaning in QOI 1.0.
pub(crate) const fn is_known_colorspace(byte: u8) -> bool {
    matches!(byte, 0 | 1 | ALL_LINEAR)
}

/// Follows the bytes after a header, in any split, to see if they are a draft's.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tally {
    pixels_left: u64,
    op: [u8; 5],
    op_len: usize,
    padding: usize,
    is_refuted: bool,
}

impl Tally {
    pub fn new(header: Header) -> Self {
        Self { pixels_left: header.pixel_count(), op: [0; 5], op_len: 0, padding: 0, is_refuted: false }
    }

    pub fn feed(&mut self, bytes: &[u8]) {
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

    /// Whether no further bytes could make this a draft.
    pub fn is_refuted(&self) -> bool {
        self.is_refuted
    }

    pub fn is_whole_draft(&self) -> bool {
        !self.is_refuted && self.padding == PADDING.len()
    }
}

/// Encodes in the draft format with the 14-byte header, for programs that predate QOI 1.0.
///
/// `pixels` is as for [`encode`](crate::encode()). QOI 1.0 decoders misread the result, most of
/// them silently; [`decode`](crate::decode()) reads it.
///
/// # Errors
///
/// [`Error::PixelsMismatch`] or [`Error::OutOfMemory`].
pub fn encode_draft(header: Header, pixels: &[u8]) -> Result<Vec<u8>, Error> {
    EncodeOptions::new().source(header, pixels)?;
    let mut bytes = Vec::new();
    let worst_case = header.max_encoded_len().unwrap_or(usize::MAX);
    bytes.try_reserve_exact(worst_case).map_err(|_| Error::OutOfMemory { bytes: worst_case as u64 })?;
    bytes.extend(&header.to_bytes()[..HEADER_LEN - 1]);
    bytes.push(if header.colorspace() == Colorspace::Linear { ALL_LINEAR } else { 0 });

    let (mut model, mut run) = (Model::new(), 0);
    for channels in pixels.chunks_exact(header.channels().count()) {
        let pixel =
            Pixel::new(channels[0], channels[1], channels[2], channels.get(3).copied().unwrap_or(255));
        let repeats = pixel == model.previous();
        run += u32::from(repeats);
        if !repeats || run == MAX_RUN_16 {
            write_run(core::mem::take(&mut run), &mut bytes);
        }
        if !repeats {
            write_pixel(&model, pixel, &mut bytes);
            model.remember(pixel, slot(pixel));
        }
    }
    write_run(run, &mut bytes);
    bytes.extend(PADDING);
    bytes.shrink_to_fit();
    Ok(bytes)
}

fn write_run(pixels: u32, bytes: &mut Vec<u8>) {
    match pixels {
        0 => {}
        1..=MAX_RUN_8 => bytes.push(0x40 | (pixels - 1) as u8),
        _ => bytes.extend((0x6000 | (pixels - MAX_RUN_8 - 1) as u16).to_be_bytes()),
    }
}

fn write_pixel(model: &Model, pixel: Pixel, bytes: &mut Vec<u8>) {
    if model.index()[usize::from(slot(pixel).get())] == pixel {
        return bytes.push(slot(pixel).get());
    }
    let change = pixel.change_from(model.previous());
    for (len, (tag, widths)) in (1..).zip([DIFF_8, DIFF_16, DIFF_24]) {
        let packed = change.into_iter().zip(widths).try_fold(u32::from(tag), |op, (change, bits)| {
            let field = u32::from(bias(Format::Draft14, bits).wrapping_add_signed(change));
            (field < 1 << bits).then_some(op << bits | field)
        });
        if let Some(op) = packed {
            return bytes.extend(&op.to_be_bytes()[4 - len..]);
        }
    }
    bytes.push(change.into_iter().fold(0b1111, |tag, change| tag << 1 | u8::from(change != 0)));
    let channels: [u8; 4] = pixel.into();
    bytes.extend(channels.into_iter().zip(change).filter(|&(_, change)| change != 0).map(|(value, _)| value));
}
