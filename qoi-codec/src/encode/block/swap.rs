//! Storing each pixel in the index, and noting whether it was there already.
//!
//! This pass leaves the memory bus idle, so it also fetches the pixels of a later block.

use fearless_simd::prelude::*;

use super::{BLOCK, Block, word_at};
use crate::state::Word;
use crate::vector::{Lanes, MAX_LANES, Writers, load_planes, pick_or, sixteen_times, store_planes};

impl Block {
    /// Takes the pixels in turn. No address depends on a value, so the loads and stores overlap.
    #[inline(always)]
    pub(super) fn swap<S: Lanes, const N: usize>(
        &mut self,
        simd: S,
        index: &mut [Word; 64],
        pixels: &[[u8; N]],
        span: usize,
    ) {
        const STEP: usize = 16;
        let table = &mut self.table;
        table[..64].copy_from_slice(index);
        let steps = self.slots.0.as_chunks::<STEP>().0.iter().zip(self.hits.0.as_chunks_mut::<STEP>().0);
        for (step, (slots, hits)) in steps.enumerate().take(self.busy * S::LANES / STEP) {
            let start = usize::from(self.starts[step * STEP / S::LANES]) + step * STEP % S::LANES;
            let bytes = pixels[start..][..STEP].as_flattened();
            simd.prefetch(pixels.as_flattened(), (span + BLOCK + step * STEP) * N);
            // Two stores to one cache line cost as much as one, so results are stored in pairs.
            let mut waiting = false;
            sixteen_times(
                #[inline(always)]
                |lane| {
                    let (pixel, slot) = (word_at::<N>(bytes, lane), usize::from(slots[lane]));
                    let is_hit = core::mem::replace(&mut table[slot], pixel) == pixel;
                    if lane % 2 == 1 {
                        (hits[lane - 1], hits[lane]) = (waiting.into(), is_hit.into());
                    }
                    waiting = is_hit;
                },
            );
        }
        index.copy_from_slice(&table[..64]);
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
                simd.prefetch(next, (BLOCK + at) * N + 64 * line);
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
