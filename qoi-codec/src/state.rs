//! The model's state in the form that the fast paths work on.

use crate::{Op, Pixel};

/// A pixel in one integer, red in the lowest byte and alpha in the highest.
pub(crate) type Word = u32;

pub(crate) const OPAQUE: Word = 0xff00_0000;

/// What either coder carries from one piece of an image to the next.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct State {
    pub index: [Word; 64],
    pub previous: Word,
    /// Repeats of `previous` that are owed: as an op by the encoder, as pixels by the decoder. At most 62.
    pub run: u8,
}

impl State {
    pub const START: Self = Self { index: [0; 64], previous: OPAQUE, run: 0 };

    /// An index of opaque pixels, each of which hashes to its own slot plus `error`.
    #[cfg(feature = "rayon")]
    pub fn made_up_index(error: usize) -> [Word; 64] {
        // Red counts three times in the hash, and 3 × 43 is 1 modulo 64.
        core::array::from_fn(|place| OPAQUE | ((place + error + 64 - slot(OPAQUE)) * 43 % 64) as Word)
    }

    /// Whether the index holds the previous pixel, as it does once any op has stored.
    #[inline]
    pub fn holds_previous(&self) -> bool {
        self.index[slot(self.previous)] == self.previous
    }

    /// Whether some slot holds a pixel that does not hash there. No store can cause that.
    #[inline]
    pub fn has_foreign_slots(&self) -> bool {
        self.index.iter().enumerate().any(|(place, &word)| slot(word) != place)
    }

    /// Decodes one op, whose pixels are then owed.
    pub fn apply(&mut self, op: Op) {
        let word = |pixel: Pixel| Word::from_le_bytes(pixel.into());
        let previous = Pixel::from(self.previous.to_le_bytes());
        self.previous = match op {
            Op::Index(slot) => self.index[usize::from(slot.get())],
            Op::Diff(diff) => word(previous.moved_by(diff.change())),
            Op::Luma(luma) => word(previous.moved_by(luma.change())),
            Op::Run(_) => self.previous,
            Op::Rgb([r, g, b]) => word(Pixel { r, g, b, ..previous }),
            Op::Rgba(pixel) => word(pixel),
        };
        self.index[slot(self.previous)] = self.previous;
        self.run = op.pixel_count() as u8;
    }
}

/// A pixel with a spare byte above each channel, so that one addition moves them all.
#[derive(Clone, Copy)]
pub(crate) struct Spread(pub u64);

impl Spread {
    /// The bytes that hold red, blue, green and alpha, from the bottom up.
    pub const CHANNELS: u64 = 0x00ff_00ff_00ff_00ff;
    pub const ALPHA: u64 = 0xff << 48;

    #[inline(always)]
    pub const fn new(word: Word) -> Self {
        Self((word as u64 | (word as u64) << 24) & Self::CHANNELS)
    }

    /// The spare bytes must be clear.
    #[inline(always)]
    pub const fn word(self) -> Word {
        (self.0 | self.0 >> 24) as Word
    }

    /// The hash. Each factor is placed so that its channel's product lands in the top six bits;
    /// the other products are too small to carry that far, even with a carry left in each spare byte.
    #[inline(always)]
    pub const fn slot(self) -> usize {
        (self.0.wrapping_mul(3 << 58 | 7 << 42 | 5 << 26 | 11 << 10) >> 58) as usize
    }
}

#[inline(always)]
pub(crate) const fn slot(word: Word) -> usize {
    Spread::new(word).slot()
}

/// Reads an RGB or RGBA pixel.
#[inline(always)]
pub(crate) fn read_word<const N: usize>(pixel: &[u8; N]) -> Word {
    let mut bytes = [255; 4];
    bytes[..N].copy_from_slice(pixel);
    Word::from_le_bytes(bytes)
}
