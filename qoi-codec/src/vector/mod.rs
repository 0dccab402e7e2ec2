//! The few vector operations that the block pipelines need beyond `fearless_simd`'s.
//!
//! Vector code must be inlined into [`Engine::run`](crate::level::Engine::run) to get the CPU's
//! features. That is why it is all `#[inline(always)]`, and uses loops where `map` would read better.

#[cfg(target_arch = "x86_64")]
mod x86;

use fearless_simd::prelude::*;
use fearless_simd::u8x16;

/// The level's widest vector of bytes.
pub(crate) type Vector<S> = <S as Simd>::u8s;
pub(crate) type Mask<S> = <S as Simd>::mask8s;

/// Lanes in the widest vector of any level.
pub(crate) const MAX_LANES: usize = 64;

/// A vector level. Its vectors consist of windows: the lanes that one shuffle can reach.
/// AVX2 has two windows in a vector, and the other levels one.
pub(crate) trait Lanes: Simd {
    type Window: SimdInt<Self, Element = u8, ByteVector = Self::Window>;

    const LANES: usize = Vector::<Self>::LEN;
    const WINDOW: usize = Self::Window::LEN;
    const WINDOWS: usize = Self::LANES / Self::WINDOW;
    /// Whether [`SimdBase::compress`] is one instruction.
    const CAN_COMPRESS: bool = false;

    /// Picks lanes from the same window of `table`. Each of `lanes` is under the window's length.
    #[inline(always)]
    fn lookup(self, table: Vector<Self>, lanes: Vector<Self>) -> Vector<Self> {
        table.swizzle_dyn(lanes)
    }

    /// Alternates the lanes of `a` and `b`, window by window.
    #[inline(always)]
    fn zip(self, a: Vector<Self>, b: Vector<Self>) -> (Vector<Self>, Vector<Self>) {
        a.interleave(b)
    }

    /// Undoes [`Self::zip`].
    #[inline(always)]
    fn unzip(self, a: Vector<Self>, b: Vector<Self>) -> (Vector<Self>, Vector<Self>) {
        a.deinterleave(b)
    }

    /// Loads each window from `stride` bytes after the one before.
    #[inline(always)]
    fn load_windows(self, bytes: &[u8], _stride: usize) -> Vector<Self> {
        self.load(bytes)
    }

    /// Asks for the cache line at `bytes[at]`, which need not exist.
    #[inline(always)]
    fn prefetch(self, _bytes: &[u8], _at: usize) {}

    #[inline(always)]
    fn store_windows(self, vector: Vector<Self>, bytes: &mut [u8], stride: usize) {
        for window in 0..Self::WINDOWS {
            self.window(vector, window).store_slice(&mut bytes[window * stride..][..Self::WINDOW]);
        }
    }

    #[inline(always)]
    fn window(self, vector: Vector<Self>, window: usize) -> Self::Window {
        Self::Window::from_slice(self, &vector.as_slice()[window * Self::WINDOW..][..Self::WINDOW])
    }

    #[inline(always)]
    fn load(self, bytes: &[u8]) -> Vector<Self> {
        Vector::<Self>::from_slice(self, &bytes[..Self::LANES])
    }

    #[inline(always)]
    fn store(self, vector: Vector<Self>, bytes: &mut [u8]) {
        vector.store_slice(&mut bytes[..Self::LANES]);
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> Vector<Self> {
        Vector::<Self>::splat(self, byte)
    }

    /// A constant, from each lane's number.
    #[inline(always)]
    fn pattern(self, value: impl Fn(usize) -> usize) -> Vector<Self> {
        Vector::<Self>::from_fn(
            self,
            #[inline(always)]
            |lane| value(lane) as u8,
        )
    }

    /// Gives each lane the combination of itself and all earlier lanes.
    /// `combine(earlier, later)` is associative, and an `earlier` of 0 changes nothing.
    #[inline(always)]
    fn scan(
        self,
        mut lanes: Vector<Self>,
        combine: impl Fn(Vector<Self>, Vector<Self>) -> Vector<Self>,
    ) -> Vector<Self> {
        lanes = combine(lanes.shift_elements_right::<1>(0), lanes);
        lanes = combine(lanes.shift_elements_right::<2>(0), lanes);
        lanes = combine(lanes.shift_elements_right::<4>(0), lanes);
        lanes = combine(lanes.shift_elements_right::<8>(0), lanes);
        if Self::LANES > 16 {
            lanes = combine(lanes.shift_elements_right::<16>(0), lanes);
        }
        if Self::LANES > 32 {
            lanes = combine(lanes.shift_elements_right::<32>(0), lanes);
        }
        lanes
    }

    /// Turns four planes into four-byte words. Vector `k` holds quarter `k` of each window's lanes.
    #[inline(always)]
    fn zip_planes(self, [a, b, c, d]: [Vector<Self>; 4]) -> [Vector<Self>; 4] {
        let ((ac_low, ac_high), (bd_low, bd_high)) = (self.zip(a, c), self.zip(b, d));
        let ((first, second), (third, fourth)) = (self.zip(ac_low, bd_low), self.zip(ac_high, bd_high));
        [first, second, third, fourth]
    }
}

#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
impl Lanes for fearless_simd::Neon {
    type Window = u8x16<Self>;
}

/// The hash of each lane's pixel, in the low six bits.
#[inline(always)]
pub(crate) fn hash<S: Lanes>([r, g, b, a]: [Vector<S>; 4]) -> Vector<S> {
    // 3r + 5g + 7b + 11a = 3(r + g + b + a) + 2(g + 2(b + 2a))
    let sum = r + g + b + a;
    let blue_on = b + a + a;
    let green_on = sum + g + blue_on + blue_on;
    sum + green_on + green_on
}

/// Keeps a value on cache-line boundaries, so that no aligned vector in it straddles two.
#[repr(align(64))]
pub(crate) struct Aligned<T>(pub T);
