//! The few vector operations that the block pipelines need beyond `fearless_simd`'s.
//!
//! Vector code must be inlined into [`Engine::run`](crate::level::Engine::run) to get the CPU's
//! features. That is why it is all `#[inline(always)]`, and uses loops where `map` would read better.

mod writers;
#[cfg(target_arch = "x86_64")]
mod x86;

use fearless_simd::prelude::*;
pub(crate) use writers::{NO_LANE, Writers, pick_or};

/// The level's widest vector of bytes.
pub(crate) type Vector<S> = <S as Simd>::u8s;
pub(crate) type Mask<S> = <S as Simd>::mask8s;

/// Lanes in the widest vector of any level.
pub(crate) const MAX_LANES: usize = 64;

/// Constant bytes, from each lane's number. They go on for five of the widest vectors.
macro_rules! pattern {
    (|$lane:ident| $value:expr) => {
        &const {
            let (mut bytes, mut $lane) = ([0; 5 * $crate::vector::MAX_LANES], 0usize);
            while $lane < bytes.len() {
                let value: usize = $value;
                bytes[$lane] = value as u8;
                $lane += 1;
            }
            bytes
        }
    };
}
pub(crate) use pattern;

/// The numbers of the bits that are set in each byte, and room for a wide load.
static SET_BITS: [[u8; 8]; 257] = {
    let (mut numbers, mut step) = ([[0; 8]; 257], 0usize);
    while step < 256 * 8 {
        let (byte, bit) = (step / 8, step % 8);
        numbers[byte][(byte % (1 << bit)).count_ones() as usize] = bit as u8;
        step += 1;
    }
    numbers
};

/// A vector level. Its vectors consist of windows: the lanes that one shuffle can reach.
/// AVX2 has two windows in a vector, and the other levels one.
pub(crate) trait Lanes: Simd {
    type Window: SimdInt<Self, Element = u8, ByteVector = Self::Window>;

    const LANES: usize = Vector::<Self>::LEN;
    const WINDOW: usize = Self::Window::LEN;
    const WINDOWS: usize = Self::LANES / Self::WINDOW;
    /// Whether one shuffle reaches the whole index, and `compress` is one instruction.
    const IS_AVX512: bool = false;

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

    /// Asks for the cache line `at` bytes after `start`, which need not exist.
    #[inline(always)]
    fn prefetch(self, _start: *const u8, _at: usize) {}

    #[inline(always)]
    fn window(self, vector: Vector<Self>, window: usize) -> Self::Window {
        self.load_window(&vector.as_slice()[window * Self::WINDOW..])
    }

    #[inline(always)]
    fn load_window(self, bytes: &[u8]) -> Self::Window {
        Self::Window::from_slice(self, &bytes[..Self::WINDOW])
    }

    #[inline(always)]
    fn load(self, bytes: &[u8]) -> Vector<Self> {
        Vector::<Self>::from_slice(self, &bytes[..Self::LANES])
    }

    #[inline(always)]
    fn store(self, vector: Vector<Self>, bytes: &mut [u8]) {
        vector.store_slice(&mut bytes[..Self::LANES]);
    }

    /// Stores the lanes whose bit is set side by side, and may overwrite the rest of [`MAX_LANES`] bytes.
    /// `compress` would go through memory on NEON and WebAssembly, which stalls.
    #[inline(always)]
    fn store_chosen(self, vector: Vector<Self>, bits: u64, bytes: &mut [u8]) {
        let (bytes, mut len) = (&mut bytes[..MAX_LANES], 0);
        for (octet, bits) in bits.to_le_bytes().into_iter().enumerate().take(Self::LANES / 8) {
            let lanes =
                self.load_window(&SET_BITS.as_flattened()[8 * usize::from(bits)..]) + (octet % 2 * 8) as u8;
            self.window(vector, octet / 2).swizzle_dyn(lanes).store_slice(&mut bytes[len..][..Self::WINDOW]);
            len += bits.count_ones() as usize;
        }
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> Vector<Self> {
        Vector::<Self>::splat(self, byte)
    }

    /// Takes each eight bytes of `matrices` as a matrix of bits, and multiplies each of the same
    /// eight `bytes` by it, modulo 2. A matrix's first byte gives the product's top bit.
    fn multiply_bits(self, _bytes: Vector<Self>, _matrices: Vector<Self>) -> Vector<Self> {
        unreachable!("only passes written for AVX-512 multiply bits")
    }

    /// Makes a vector of the first [`Self::WINDOWS`] of `windows`.
    #[inline(always)]
    fn join(self, windows: [Self::Window; 2]) -> Vector<Self> {
        self.load(windows[0].as_slice())
    }

    /// Gives each lane the value of the next in its window, and the last 0.
    #[inline(always)]
    fn next_lanes(self, lanes: Vector<Self>) -> Vector<Self> {
        lanes.shift_elements_left::<1>(0)
    }

    /// Gives each lane the combination of itself and all earlier lanes in its window.
    /// `combine(earlier, later)` is associative, and an `earlier` of 0 changes nothing.
    #[inline(always)]
    fn scan_windows(
        self,
        mut lanes: Vector<Self>,
        combine: impl Fn(Vector<Self>, Vector<Self>) -> Vector<Self>,
    ) -> Vector<Self> {
        lanes = combine(lanes.shift_elements_right::<1>(0), lanes);
        lanes = combine(lanes.shift_elements_right::<2>(0), lanes);
        lanes = combine(lanes.shift_elements_right::<4>(0), lanes);
        lanes = combine(lanes.shift_elements_right::<8>(0), lanes);
        if Self::IS_AVX512 {
            lanes = combine(lanes.shift_elements_right::<16>(0), lanes);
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
    type Window = fearless_simd::u8x16<Self>;
}

#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
impl Lanes for fearless_simd::WasmSimd128 {
    type Window = fearless_simd::u8x16<Self>;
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

/// Splits a vector's worth of RGB or RGBA pixels into red, green, blue and alpha.
#[inline(always)]
pub(crate) fn load_planes<S: Lanes, const N: usize>(simd: S, bytes: &[u8]) -> [Vector<S>; 4] {
    gather_planes::<S, N>(simd, [bytes, &bytes[(S::WINDOWS - 1) * N * S::WINDOW..]])
}

/// A [`load_planes`] that takes each window's pixels from a place of its own.
#[inline(always)]
pub(crate) fn gather_planes<S: Lanes, const N: usize>(simd: S, places: [&[u8]; 2]) -> [Vector<S>; 4] {
    let mut parts = [simd.splat(255); 4];
    for (number, part) in parts.iter_mut().enumerate().take(N) {
        let (first, last, at) = (places[0], places[S::WINDOWS - 1], number * S::WINDOW);
        *part = simd.join([simd.load_window(&first[at..]), simd.load_window(&last[at..])]);
    }
    if N == 4 {
        let (rb_low, ga_low) = simd.unzip(parts[0], parts[1]);
        let (rb_high, ga_high) = simd.unzip(parts[2], parts[3]);
        let ((r, b), (g, a)) = (simd.unzip(rb_low, rb_high), simd.unzip(ga_low, ga_high));
        return [r, g, b, a];
    }
    // A window's length is 1 modulo 3, so each lane holds a given channel in exactly one of the parts.
    let holders = pattern!(|lane| (lane / S::LANES + 2 * (lane % S::WINDOW)) % 3);
    let places = pattern!(|lane| (3 * lane + lane / S::LANES) % S::WINDOW);
    let mut planes = parts;
    for (channel, plane) in planes.iter_mut().enumerate().take(3) {
        let part = simd.load(&holders[channel * S::LANES..]);
        let mixed = part.simd_eq(0).select(parts[0], part.simd_eq(1).select(parts[1], parts[2]));
        *plane = simd.lookup(mixed, simd.load(&places[channel * S::LANES..]));
    }
    planes
}

/// Undoes [`load_planes`], where a vector is one window.
#[inline(always)]
pub(crate) fn store_planes<S: Lanes, const N: usize>(simd: S, mut planes: [Vector<S>; 4], bytes: &mut [u8]) {
    if N == 4 {
        for (number, part) in simd.zip_planes(planes).into_iter().enumerate() {
            simd.store(part, &mut bytes[number * S::LANES..]);
        }
        return;
    }
    // Multiplying by 43 divides by 3, modulo any window's length.
    let pixels = pattern!(|lane| (lane + 64 - lane / S::LANES) * 43 % S::LANES);
    for (channel, plane) in planes.iter_mut().enumerate().take(3) {
        *plane = simd.lookup(*plane, simd.load(&pixels[channel * S::LANES..]));
    }
    for at in [0, S::LANES, 2 * S::LANES] {
        let channel = simd.load(&pattern!(|lane| lane % 3)[at..]);
        let part = channel.simd_eq(0).select(planes[0], channel.simd_eq(1).select(planes[1], planes[2]));
        simd.store(part, &mut bytes[at..]);
    }
}

/// Calls `step` with 0 to 15. The compiler will not always unroll a loop, and these passes need it.
#[inline(always)]
pub(crate) fn sixteen_times(mut step: impl FnMut(usize)) {
    macro_rules! steps {
        ($($number:literal)*) => { $(step($number);)* };
    }
    steps!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);
}

/// Keeps a value on cache-line boundaries, so that no aligned vector in it straddles two.
#[repr(align(64))]
pub(crate) struct Aligned<T>(pub T);
