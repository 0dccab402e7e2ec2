//! Storing each pixel in the index, and noting whether it was there already.
//!
//! This pass leaves the memory bus idle, so it also fetches the pixels of a later block.

use core::mem::replace;

use fearless_simd::prelude::*;
use fearless_simd::{i32x4, u8x16, u32x4};

use super::{BLOCK, Block};
use crate::state::Word;
use crate::vector::{Lanes, MAX_LANES, Writers, load_planes, pick_or, store_planes};

impl Block {
    /// Takes the pixels in turn. No address depends on a value, so the loads and stores overlap.
    /// Their number sets the pace: slots and pixels are read in pairs, and what the
    /// index held is collected and compared in vectors.
    #[inline(always)]
    pub(super) fn swap<S: Lanes, const N: usize>(&mut self, simd: S, index: &mut [Word; 64], next: &[u8]) {
        self.table[..64].copy_from_slice(index);
        for at in self.vectors::<S>() {
            for window in 0..S::WINDOWS {
                simd.prefetch(next.as_ptr(), (BLOCK + at + 16 * window) * N);
                self.swap_group(simd, at, window);
            }
        }
        index.copy_from_slice(&self.table[..64]);
    }

    #[inline(always)]
    fn swap_group<S: Lanes>(&mut self, simd: S, at: usize, window: usize) {
        let slots = self.slots.0[at + 16 * window..][..16].as_chunks().0;
        let mut hits = [i32x4::splat(simd, 0); 4];
        for (quarter, hits) in hits.iter_mut().enumerate() {
            let words = &self.words.0[4 * at..][..4 * S::LANES][quarter * S::LANES + 16 * window..][..16];
            let mut held = [0; 4];
            for (pair, &pixels) in words.as_chunks().0.iter().enumerate() {
                let (pixels, slots) =
                    (u64::from_le_bytes(pixels), u16::from_le_bytes(slots[2 * quarter + pair]));
                held[2 * pair] = replace(&mut self.table[usize::from(slots & 255)], pixels as Word);
                held[2 * pair + 1] =
                    replace(&mut self.table[usize::from(slots >> 8)], (pixels >> 32) as Word);
            }
            let pixels: u32x4<S> = u8x16::from_slice(simd, words).bitcast();
            *hits = pixels.simd_eq(held).to_vector();
        }
        let hits = hits[0].saturating_narrow(hits[1]).saturating_narrow(hits[2].saturating_narrow(hits[3]));
        (hits.cast_unsigned() & 1).store_slice(&mut self.hits.0[at + 16 * window..][..16]);
    }

    /// Takes 64 pixels at once, on AVX-512, where a plane of the index fits in a vector.
    #[inline(always)]
    pub(super) fn swap_in_vectors<S: Lanes, const N: usize>(
        &mut self,
        simd: S,
        index: &mut [Word; 64],
        next: &[u8],
    ) {
        let mut held = load_planes::<S, 4>(simd, bytemuck::cast_slice(index));
        for at in (0..BLOCK).step_by(S::LANES).take(self.busy) {
            for line in 0..N {
                simd.prefetch(next.as_ptr(), (BLOCK + at) * N + 64 * line);
            }
            let slots = simd.load(&self.slots.0[at..]);
            let writers = Writers::new(simd, slots);
            let mut difference = simd.splat(0);
            for (channel, held) in held.iter_mut().enumerate() {
                let own = if channel < N {
                    simd.load(&self.planes.0[channel][MAX_LANES + at..])
                } else {
                    simd.splat(255)
                };
                difference |= own ^ pick_or(simd, own, writers.before_lane, simd.lookup(*held, slots));
                *held = pick_or(simd, own, writers.of_slot, *held);
            }
            simd.store(simd.splat(1).saturating_sub(difference), &mut self.hits.0[at..]);
        }
        store_planes::<S, 4>(simd, held, bytemuck::cast_slice_mut(index));
    }
}
