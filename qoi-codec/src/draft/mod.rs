//! The draft formats of November and December 2021, which share the magic of QOI 1.0, and GameMaker's
//! relative of them.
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

mod encode;
pub(crate) mod gamemaker;
mod recognise;

pub use encode::encode_draft;
pub(crate) use recognise::{Suspicion, excuse_header, identify};

use crate::{Format, Model, OpKind, Pixel, Slot};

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

/// How far below zero a field of `bits` bits reaches. All but GameMaker add this to a difference to store it.
pub(crate) const fn bias(format: Format, bits: u32) -> u8 {
    let half = (1 << bits) / 2;
    if matches!(format, Format::Draft12) && bits > 0 { half - 1 } else { half }
}

/// The difference that a field of `bits` bits stands for.
pub(crate) const fn difference(format: Format, bits: u32, field: u8) -> i8 {
    let bias = bias(format, bits);
    // Two's complement is the biased form with its top bit flipped.
    let biased = if matches!(format, Format::GameMaker) { field ^ bias } else { field };
    biased.wrapping_sub(bias).cast_signed()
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
            *channel = channel.wrapping_add_signed(difference(format, bits, (fields % (1 << bits)) as u8));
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

/// Whether a 14-byte draft header's colourspace byte has a meaning in QOI 1.0.
pub(crate) const fn is_known_colorspace(byte: u8) -> bool {
    matches!(byte, 0 | 1 | ALL_LINEAR)
}
