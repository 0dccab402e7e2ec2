//! What a colour costs: its squared error, plus a price for each byte.

use fearless_simd::prelude::*;

use super::color::Colors;
use super::targets::Target;

/// The cost of what is out of bounds, or too dear to matter. A path's cost stays under 10 bytes' price.
pub(super) const HOPELESS: i16 = (1 << 12) - 1;

/// The squared error that is worth one byte. Found by trial: with dearer bytes, runs draw streaks in skies.
pub(super) fn byte_price(bound: u8) -> i16 {
    match i16::from(bound) {
        bound @ ..=4 => 20 + 5 * bound,
        bound @ ..=8 => 30 + 5 * bound / 2,
        bound => 10 * bound - 30,
    }
}

/// The squared error, or [`HOPELESS`] out of bounds. The guarantee rests on this, and on [`Judge::error`].
#[inline(always)]
pub(super) fn error(color: [u8; 4], target: Target) -> i16 {
    let distance = |channel: usize| u32::from(color[channel].abs_diff(target.pixel[channel]));
    let (r, g, b) = (distance(0), distance(1), distance(2));
    let is_near = r.max(g).max(b) <= target.bound.into();
    core::hint::select_unpredictable(is_near, (r * r + g * g + b * b) as i16, HOPELESS)
}

/// Judges colours for one pixel, a colour in each lane of `V`.
pub(super) struct Judge<V> {
    here: (Colors<V>, V),
    next: (Colors<V>, V),
    byte: V,
    /// The guess for a pixel that neither RUN nor DIFF reaches. The index often beats LUMA's two bytes.
    by_other_ops: V,
    hopeless: V,
}

impl<V> Judge<V> {
    #[inline(always)]
    pub fn new<S: Simd>(simd: S, here: Target, next: Target, byte_price: i16) -> Self
    where
        V: SimdInt<S, Element = i16>,
    {
        Self {
            here: (Colors::splat(simd, here.pixel), V::splat(simd, here.bound.into())),
            next: (Colors::splat(simd, next.pixel), V::splat(simd, next.bound.into())),
            byte: V::splat(simd, byte_price),
            by_other_ops: V::splat(simd, (byte_price * 13) >> 3),
            hopeless: V::splat(simd, HOPELESS),
        }
    }

    /// The [`error`] of each.
    #[inline(always)]
    pub fn error<S: Simd>(&self, colors: Colors<V>) -> V
    where
        V: SimdInt<S, Element = i16>,
    {
        let (pixel, bound) = self.here;
        (colors - pixel).squared_within(bound, self.hopeless)
    }

    /// `cost`, plus a guess at what the next pixel will cost after this colour.
    #[inline(always)]
    pub fn rank<S: Simd>(&self, colors: Colors<V>, is_run: V, cost: V) -> V
    where
        V: SimdInt<S, Element = i16>,
    {
        let (pixel, bound) = self.next;
        let way = pixel - colors;
        let beyond_diff = way.map(
            #[inline(always)]
            |way| way - way.max(-2).min(1),
        );
        let by_run = way.squared_within(bound, self.hopeless) + (self.byte & !is_run);
        let by_diff = beyond_diff.squared_within(bound, self.hopeless) + self.byte;
        (cost + by_run.min(by_diff).min(self.by_other_ops)).min(self.hopeless)
    }
}
