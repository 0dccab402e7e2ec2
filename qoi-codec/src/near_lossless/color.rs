//! Many colours at once.

use fearless_simd::prelude::*;

/// A colour in each lane, or a difference of two. Sixteen bits hold a difference and its square.
#[derive(Clone, Copy)]
pub(super) struct Colors<V> {
    pub r: V,
    pub g: V,
    pub b: V,
}

impl<V> Colors<V> {
    #[inline(always)]
    pub fn splat<S: Simd>(simd: S, [r, g, b, _]: [u8; 4]) -> Self
    where
        V: SimdInt<S, Element = i16>,
    {
        Self { r: V::splat(simd, r.into()), g: V::splat(simd, g.into()), b: V::splat(simd, b.into()) }
    }

    #[inline(always)]
    pub fn map<W>(self, change: impl Fn(V) -> W) -> Colors<W> {
        Colors { r: change(self.r), g: change(self.g), b: change(self.b) }
    }

    #[inline(always)]
    pub fn zip(self, other: Self, combine: impl Fn(V, V) -> V) -> Self {
        Self { r: combine(self.r, other.r), g: combine(self.g, other.g), b: combine(self.b, other.b) }
    }

    /// The squared length of a difference, or `too_far` where a channel is over `bound`.
    #[inline(always)]
    pub fn squared_within<S: Simd>(self, bound: V, too_far: V) -> V
    where
        V: SimdInt<S, Element = i16>,
    {
        let Self { r, g, b } = self;
        r.abs().max(g.abs()).max(b.abs()).simd_gt(bound).select(too_far, r * r + g * g + b * b)
    }
}

impl<V: core::ops::Sub<Output = V>> core::ops::Sub for Colors<V> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self { r: self.r - other.r, g: self.g - other.g, b: self.b - other.b }
    }
}
