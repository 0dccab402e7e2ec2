//! Resolving ops one after another, each as `pixel = (pixel & keep[source]) + table[source] + change`.
//!
//! A store whose address waits for the pixel's hash holds up every later load. With predicted
//! slots, all addresses are known beforehand, and an op waits for two instructions of the one before.

use core::hint::{black_box, cold_path};

use fearless_simd::prelude::*;

use super::plan::Plan;
use super::{BLOCK, Found, OpPixels};
use crate::op::tag;
use crate::state::{Spread, State};
use crate::vector::{Aligned, Lanes, pattern, sixteen_times};

/// What a step starts from. 0 to 63 are the slots of the index.
mod source {
    pub const PREVIOUS: u8 = 64;
    pub const PREVIOUS_ALPHA: u8 = 65;
    pub const NOTHING: u8 = 66;
}

/// What each source keeps of the previous pixel.
static KEEP: [u64; 256] = {
    let mut keep = [0; 256];
    keep[source::PREVIOUS as usize] = Spread::CHANNELS;
    keep[source::PREVIOUS_ALPHA as usize] = Spread::ALPHA;
    keep[source::NOTHING as usize] = 0;
    keep
};

/// The wrong predictions in a block.
#[derive(Clone, Copy, Default)]
pub(super) struct Misses {
    pub count: usize,
    pub last_alpha: u8,
    pub any_on_index: bool,
}

pub(super) struct Chain {
    /// The index, and then zeros for the other sources. Any byte is in range.
    table: [u64; 256],
    /// Each op's change in spread form, and then its pixel.
    values: Aligned<[[u8; 8]; BLOCK]>,
    sources: Aligned<[u8; BLOCK]>,
}

impl Chain {
    #[inline(always)]
    pub fn new() -> Self {
        Self { table: [0; _], values: Aligned([[0; 8]; _]), sources: Aligned([0; _]) }
    }

    /// Computes each op's pixel and moves `state` past them. Unless the plan `is_certain`, each
    /// predicted slot is checked and put right.
    #[inline(always)]
    pub fn resolve<S: Lanes, const N: usize>(
        &mut self,
        simd: S,
        (found, plan, is_certain): (&Found, &Plan, bool),
        state: &mut State,
        pixels: &mut OpPixels,
    ) -> Misses {
        self.prepare(simd, found, plan);
        for (entry, &word) in self.table.iter_mut().zip(&state.index) {
            *entry = Spread::new(word).0;
        }
        let (count, mut pixel) = (found.tags().len(), Spread::new(state.previous));
        let misses = match is_certain {
            true => self.step::<false>(plan, count, &mut pixel),
            false => self.step::<true>(plan, count, &mut pixel),
        };
        for (word, &entry) in state.index.iter_mut().zip(&self.table) {
            *word = Spread(entry & Spread::CHANNELS).word();
        }
        state.previous = Spread(pixel.0 & Spread::CHANNELS).word();
        self.narrow::<S, N>(simd, found, pixels);
        misses
    }

    #[inline(always)]
    fn prepare<S: Lanes>(&mut self, simd: S, found: &Found, plan: &Plan) {
        for at in found.groups::<S>() {
            let first = found.load(simd, 0, at);
            // The sources of RGB and RGBA follow `PREVIOUS` as their tags follow the last RUN.
            let sources = first.min(source::PREVIOUS) + first.saturating_sub(tag::RGB - 1);
            simd.store(sources, &mut self.sources.0[at..]);

            let [r, g, b, a] = plan.changes(simd, at);
            let spread = self.values.0[at..][..S::LANES].as_flattened_mut();
            for (quarter, words) in simd.zip_planes([r, b, g, a]).into_iter().enumerate() {
                let (low, high) = simd.zip(words, simd.splat(0));
                simd.store_windows(low, &mut spread[2 * quarter * S::WINDOW..], 8 * S::WINDOW);
                simd.store_windows(high, &mut spread[(2 * quarter + 1) * S::WINDOW..], 8 * S::WINDOW);
            }
        }
    }

    #[inline(always)]
    fn step<const CHECKED: bool>(&mut self, plan: &Plan, count: usize, previous: &mut Spread) -> Misses {
        let (mut pixel, mut misses) = (*previous, Misses::default());
        let Self { table, values, sources } = self;
        let steps = (values.0.as_chunks_mut::<16>().0.iter_mut())
            .zip(sources.0.as_chunks::<16>().0)
            .zip(plan.slots.0.as_chunks::<16>().0);
        for ((values, sources), slots) in steps.take(count.div_ceil(16)) {
            sixteen_times(
                #[inline(always)]
                |op| {
                    let (source, mut slot) = (usize::from(sources[op]), usize::from(slots[op]));
                    // One of the two is zero. An addition would let the compiler lengthen the chain.
                    let addend = table[source] | u64::from_le_bytes(values[op]);
                    pixel.0 = (pixel.0 & KEEP[source]) + addend;
                    if CHECKED && slot != pixel.slot() {
                        cold_path();
                        // Hidden, or the compiler would drop the prediction and always use the hash.
                        slot = black_box(pixel.slot()) % 64;
                        misses.count += 1;
                        misses.last_alpha = (pixel.0 >> 48) as u8;
                        misses.any_on_index |= source < 64;
                    }
                    table[slot] = pixel.0;
                    values[op] = pixel.0.to_le_bytes();
                },
            );
        }
        *previous = pixel;
        misses
    }

    /// Keeps the first `N` channels of each pixel, in order and without the spare bytes.
    #[inline(always)]
    fn narrow<S: Lanes, const N: usize>(&self, simd: S, found: &Found, pixels: &mut OpPixels) {
        let order =
            pattern!(|lane| (lane % S::WINDOW / N * 4 + [0, 2, 1, 3][lane % S::WINDOW % N]) % S::WINDOW);
        let window_len = S::WINDOW / 4 * N;
        for at in found.groups::<S>() {
            let (spread, pixels) = (self.values.0[at..].as_flattened(), &mut pixels.0[at * N..]);
            for quarter in 0..4 {
                let spread = &spread[quarter * 2 * S::LANES..];
                let low = simd.load_windows(spread, 2 * S::WINDOW);
                let words = simd.unzip(low, simd.load_windows(&spread[S::WINDOW..], 2 * S::WINDOW)).0;
                let pixels = &mut pixels[quarter * S::WINDOWS * window_len..];
                simd.store_windows(simd.lookup(words, simd.load(order)), pixels, window_len);
            }
        }
    }
}
