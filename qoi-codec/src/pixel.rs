//! One pixel, and the index slot that it hashes to.

use crate::Slot;

/// A pixel with straight (not premultiplied) alpha.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Pixel {
    /// Red.
    pub r: u8,
    /// Green.
    pub g: u8,
    /// Blue.
    pub b: u8,
    /// Alpha; 255 is opaque.
    pub a: u8,
}

impl Pixel {
    /// Opaque black, the previous pixel at the start of every image.
    pub const START: Self = Self::new(0, 0, 0, 255);

    /// A pixel from its channels.
    pub const fn new(r: u8, g: u8, b: u8, a: u8) -> Self {
        Self { r, g, b, a }
    }

    /// Where QOI 1.0 keeps this pixel in the index: `(3r + 5g + 7b + 11a) % 64`.
    #[inline]
    pub const fn slot(self) -> Slot {
        let hash = 3 * self.r as u32 + 5 * self.g as u32 + 7 * self.b as u32 + 11 * self.a as u32;
        Slot::wrapping(hash as u8)
    }

    /// Adds a change to red, green and blue, wrapping as QOI does.
    #[inline]
    pub(crate) const fn moved_by(self, [r, g, b]: [i8; 3]) -> Self {
        Self::new(
            self.r.wrapping_add_signed(r),
            self.g.wrapping_add_signed(g),
            self.b.wrapping_add_signed(b),
            self.a,
        )
    }

    /// The wrapping change of each channel from `previous` to this pixel.
    #[inline]
    pub(crate) fn change_from(self, previous: Self) -> [i8; 4] {
        let (to, from): ([u8; 4], [u8; 4]) = (self.into(), previous.into());
        core::array::from_fn(|channel| to[channel].wrapping_sub(from[channel]).cast_signed())
    }
}

impl From<[u8; 4]> for Pixel {
    #[inline]
    fn from([r, g, b, a]: [u8; 4]) -> Self {
        Self { r, g, b, a }
    }
}

impl From<Pixel> for [u8; 4] {
    #[inline]
    fn from(Pixel { r, g, b, a }: Pixel) -> Self {
        [r, g, b, a]
    }
}
