//! Resolving ops one after another, each as `pixel = (pixel & keep[source]) + table[source] + change`.
//!
//! A store whose address waits for the pixel's hash holds up every later load. With predicted
//! slots, all addresses are known beforehand, and an op waits for two instructions of the one before.

use core::hint::{black_box, cold_path};

use fearless_simd::prelude::*;

use super::plan::Planner;
use super::{BLOCK, Found, OpPixels};
use crate::op::tag;
use crate::scan::find::is_index;
use crate::state::{Spread, State};
use crate::vector::{Aligned, Lanes, pattern, sixteen_times};

/// What a step starts from. 0 to 63 are the slots of the index.
mod source {
    pub const PREVIOUS: u8 = 72;
    pub const PREVIOUS_ALPHA: u8 = 80;
    pub const NOTHING: u8 = 88;
}

/// What each source keeps of the previous pixel: the eight bytes from its number on. With an index
/// scaled like the table's, the compiler would spend an instruction on scaling it.
static KEEP: Aligned<[[u8; 8]; 33]> = {
    let mut keep = [[0; 8]; 33];
    keep[source::PREVIOUS as usize / 8] = Spread::CHANNELS.to_le_bytes();
    keep[source::PREVIOUS_ALPHA as usize / 8] = Spread::ALPHA.to_le_bytes();
    Aligned(keep)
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
    /// Each op's change in spread form, and then its pixel. A vector's windows take turns, with two ops each.
    values: Aligned<[[u8; 8]; BLOCK]>,
    sources: Aligned<[u8; BLOCK]>,
    slots: Aligned<[u8; BLOCK]>,
}

impl Chain {
    #[inline(always)]
    pub fn new() -> Self {
        Self { table: [0; _], values: Aligned([[0; 8]; _]), sources: Aligned([0; _]), slots: Aligned([0; _]) }
    }

    /// Computes each op's pixel and moves `state` past them. Unless the plan `is_certain`, each
    /// predicted slot is checked and put right.
    #[inline(always)]
    pub fn resolve<S: Lanes, const N: usize>(
        &mut self,
        simd: S,
        (found, planner, is_certain): (&Found, Planner<S>, bool),
        state: &mut State,
        pixels: &mut OpPixels,
    ) -> Misses {
        for (entry, &word) in self.table.iter_mut().zip(&state.index) {
            *entry = Spread::new(word).0;
        }
        let mut pixel = Spread::new(state.previous);
        let misses = match is_certain {
            true => self.run::<S, N, false>(simd, found, planner, &mut pixel, pixels),
            false => self.run::<S, N, true>(simd, found, planner, &mut pixel, pixels),
        };
        for (word, &entry) in state.index.iter_mut().zip(&self.table) {
            *word = Spread(entry & Spread::CHANNELS).word();
        }
        state.previous = Spread(pixel.0 & Spread::CHANNELS).word();
        misses
    }

    /// The steps wait for each other and leave the vector units idle, so those meanwhile prepare
    /// later ops and narrow earlier ones.
    #[inline(always)]
    fn run<S: Lanes, const N: usize, const CHECKED: bool>(
        &mut self,
        simd: S,
        found: &Found,
        mut planner: Planner<S>,
        pixel: &mut Spread,
        pixels: &mut OpPixels,
    ) -> Misses {
        let (mut misses, vectors) =
            (Misses::default(), found.tags().len().div_ceil(S::LANES).min(BLOCK / S::LANES));
        let lag = 64 / S::LANES;
        for turn in 0..vectors + 2 * lag {
            if turn < vectors {
                self.prepare(simd, found, &mut planner, turn * S::LANES);
            }
            let (stepped, narrowed) = (turn.wrapping_sub(lag), turn.wrapping_sub(2 * lag));
            if stepped < vectors {
                self.step::<S, CHECKED>(stepped * S::LANES, 0, pixel, &mut misses);
            }
            if narrowed < vectors {
                self.narrow::<S, N>(simd, narrowed * S::LANES, pixels);
            }
            if stepped < vectors {
                for sixteenth in 1..S::LANES / 16 {
                    self.step::<S, CHECKED>(stepped * S::LANES, sixteenth, pixel, &mut misses);
                }
            }
        }
        misses
    }

    #[inline(always)]
    fn prepare<S: Lanes>(&mut self, simd: S, found: &Found, planner: &mut Planner<S>, at: usize) {
        let first = found.load(simd, 0, at);
        let others = pattern!(
            |lane| [source::PREVIOUS, source::PREVIOUS_ALPHA, source::NOTHING, 0][lane % 4] as usize
        );
        let others = simd.lookup(simd.load(others), first.saturating_sub(tag::RGB - 1));
        let sources = is_index::<S>(first).select(first, others);
        simd.store(sources, &mut self.sources.0[at..]);

        let ([r, g, b, a], slots) = planner.plan(simd, found, at);
        simd.store(slots, &mut self.slots.0[at..]);
        let spread = self.values.0[at..][..S::LANES].as_flattened_mut();
        for (quarter, words) in simd.zip_planes([r, b, g, a]).into_iter().enumerate() {
            let (low, high) = simd.zip(words, simd.splat(0));
            simd.store(low, &mut spread[2 * quarter * S::LANES..]);
            simd.store(high, &mut spread[(2 * quarter + 1) * S::LANES..]);
        }
    }

    /// Takes one of the sets of 16 ops in the vector at `at`.
    #[inline(always)]
    fn step<S: Lanes, const CHECKED: bool>(
        &mut self,
        at: usize,
        set: usize,
        pixel: &mut Spread,
        misses: &mut Misses,
    ) {
        let (sources, slots) = (&self.sources.0[at + 16 * set..][..16], &self.slots.0[at + 16 * set..][..16]);
        let (table, values) = (&mut self.table, &mut self.values.0[at..][..S::LANES]);
        sixteen_times(
            #[inline(always)]
            |op| {
                let (source, mut slot) = (usize::from(sources[op]), usize::from(slots[op]));
                let (window, lane) = ((16 * set + op) / S::WINDOW, (16 * set + op) % S::WINDOW);
                let value = &mut values[(lane / 2 * S::WINDOWS + window) * 2 + lane % 2];
                // One of the two is zero. An addition would let the compiler lengthen the chain.
                let addend = table[source] | u64::from_le_bytes(*value);
                let keep = KEEP.0.as_flattened()[source..].first_chunk().expect("any byte is in range");
                pixel.0 = (pixel.0 & u64::from_le_bytes(*keep)) + addend;
                if CHECKED && slot != pixel.slot() {
                    cold_path();
                    // Hidden, or the compiler would drop the prediction and always use the hash.
                    slot = black_box(pixel.slot()) % 64;
                    misses.count += 1;
                    misses.last_alpha = (pixel.0 >> 48) as u8;
                    misses.any_on_index |= source < 64;
                }
                table[slot] = pixel.0;
                *value = pixel.0.to_le_bytes();
            },
        );
    }

    /// Keeps the first `N` channels of each pixel, in order and without the spare bytes.
    #[inline(always)]
    fn narrow<S: Lanes, const N: usize>(&self, simd: S, at: usize, pixels: &mut OpPixels) {
        let order = pattern!(|lane| {
            let channel = lane % S::WINDOW / N * 4 + [0, 2, 1, 3][lane % S::WINDOW % N];
            (2 * channel + 2 * channel / S::WINDOW) % S::WINDOW
        });
        let (spread, window_len) = (self.values.0[at..][..S::LANES].as_flattened(), S::WINDOW / 4 * N);
        let mut quarters = [simd.splat(0); 4];
        for (quarter, narrow) in quarters.iter_mut().enumerate() {
            // The second half's channels go to the first half's spare bytes.
            let low: S::u16s = simd.load(&spread[2 * quarter * S::LANES..]).bitcast();
            let high: S::u16s = simd.load(&spread[(2 * quarter + 1) * S::LANES..]).bitcast();
            *narrow = simd.lookup((low & 255 | high << 8).to_bytes(), simd.load(order));
        }
        for window in 0..S::WINDOWS {
            for (quarter, &narrow) in quarters.iter().enumerate() {
                let place = at * N + (4 * window + quarter) * window_len;
                simd.window(narrow, window).store_slice(&mut pixels.0[place..][..S::WINDOW]);
            }
        }
    }
}
