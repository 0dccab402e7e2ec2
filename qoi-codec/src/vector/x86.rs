//! What the x86 levels do differently.

use core::arch::x86_64::{
    _MM_HINT_T0, _mm_prefetch, _mm256_unpackhi_epi8, _mm256_unpackhi_epi64, _mm256_unpacklo_epi8,
    _mm256_unpacklo_epi64, _mm512_gf2p8affine_epi64_epi8,
};

use fearless_simd::prelude::*;
use fearless_simd::{Avx2, Avx512, Sse4_2, kernel, u8x16, u8x32, u8x64};

use super::{Lanes, Mask, pattern};

impl Lanes for Sse4_2 {
    type Window = u8x16<Self>;

    #[inline(always)]
    fn lookup(self, table: u8x16<Self>, lanes: u8x16<Self>) -> u8x16<Self> {
        table.swizzle_dyn_within_blocks(lanes)
    }

    #[inline(always)]
    fn prefetch(self, start: *const u8, at: usize) {
        prefetch_sse4(self, start, at);
    }
}

impl Lanes for Avx2 {
    type Window = u8x16<Self>;

    #[inline(always)]
    fn lookup(self, table: u8x32<Self>, lanes: u8x32<Self>) -> u8x32<Self> {
        table.swizzle_dyn_within_blocks(lanes)
    }

    #[inline(always)]
    fn zip(self, a: u8x32<Self>, b: u8x32<Self>) -> (u8x32<Self>, u8x32<Self>) {
        zip_bytes(self, a, b)
    }

    #[inline(always)]
    fn unzip(self, a: u8x32<Self>, b: u8x32<Self>) -> (u8x32<Self>, u8x32<Self>) {
        let evens_then_odds = self.load(pattern!(|lane| lane % 8 * 2 + lane / 8 % 2));
        zip_halves(self, self.lookup(a, evens_then_odds), self.lookup(b, evens_then_odds))
    }

    #[inline(always)]
    fn load_windows(self, bytes: &[u8], stride: usize) -> u8x32<Self> {
        u8x16::from_slice(self, &bytes[..16]).combine(u8x16::from_slice(self, &bytes[stride..][..16]))
    }

    #[inline(always)]
    fn join(self, [low, high]: [u8x16<Self>; 2]) -> u8x32<Self> {
        low.combine(high)
    }

    #[inline(always)]
    fn next_lanes(self, lanes: u8x32<Self>) -> u8x32<Self> {
        lanes.slide_within_blocks::<1>(self.splat(0))
    }

    #[inline(always)]
    fn scan_windows(
        self,
        mut lanes: u8x32<Self>,
        combine: impl Fn(u8x32<Self>, u8x32<Self>) -> u8x32<Self>,
    ) -> u8x32<Self> {
        let zero = self.splat(0);
        lanes = combine(zero.slide_within_blocks::<15>(lanes), lanes);
        lanes = combine(zero.slide_within_blocks::<14>(lanes), lanes);
        lanes = combine(zero.slide_within_blocks::<12>(lanes), lanes);
        combine(zero.slide_within_blocks::<8>(lanes), lanes)
    }

    #[inline(always)]
    fn prefetch(self, start: *const u8, at: usize) {
        prefetch_avx2(self, start, at);
    }
}

impl Lanes for Avx512 {
    type Window = u8x64<Self>;

    const IS_AVX512: bool = true;

    #[inline(always)]
    fn store_chosen(self, vector: u8x64<Self>, bits: u64, bytes: &mut [u8]) {
        self.store(vector.compress(Mask::<Self>::from_bitmask(self, bits)), bytes);
    }

    #[inline(always)]
    fn multiply_bits(self, bytes: u8x64<Self>, matrices: u8x64<Self>) -> u8x64<Self> {
        affine(self, bytes, matrices)
    }

    #[inline(always)]
    fn prefetch(self, start: *const u8, at: usize) {
        prefetch_avx512(self, start, at);
    }
}

kernel! {
    #[inline(always)]
    fn zip_bytes(simd: Avx2, a: u8x32<Avx2>, b: u8x32<Avx2>) -> (u8x32<Avx2>, u8x32<Avx2>) {
        let (a, b) = (a.into(), b.into());
        (_mm256_unpacklo_epi8(a, b).simd_into(simd), _mm256_unpackhi_epi8(a, b).simd_into(simd))
    }
}

kernel! {
    #[inline(always)]
    fn zip_halves(simd: Avx2, a: u8x32<Avx2>, b: u8x32<Avx2>) -> (u8x32<Avx2>, u8x32<Avx2>) {
        let (a, b) = (a.into(), b.into());
        (_mm256_unpacklo_epi64(a, b).simd_into(simd), _mm256_unpackhi_epi64(a, b).simd_into(simd))
    }
}

kernel! {
    #[inline(always)]
    fn prefetch_sse4(_simd: Sse4_2, start: *const u8, at: usize) {
        _mm_prefetch::<_MM_HINT_T0>(start.wrapping_add(at).cast());
    }
}

kernel! {
    #[inline(always)]
    fn prefetch_avx2(_simd: Avx2, start: *const u8, at: usize) {
        _mm_prefetch::<_MM_HINT_T0>(start.wrapping_add(at).cast());
    }
}

kernel! {
    #[inline(always)]
    fn prefetch_avx512(_simd: Avx512, start: *const u8, at: usize) {
        _mm_prefetch::<_MM_HINT_T0>(start.wrapping_add(at).cast());
    }
}

kernel! {
    #[inline(always)]
    fn affine(simd: Avx512, bytes: u8x64<Avx512>, matrices: u8x64<Avx512>) -> u8x64<Avx512> {
        _mm512_gf2p8affine_epi64_epi8::<0>(bytes.into(), matrices.into()).simd_into(simd)
    }
}
