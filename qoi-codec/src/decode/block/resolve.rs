//! The decoder's one serial pass.
//!
//! A store whose address waits for the pixel's hash holds up every later load. With predicted
//! slots, all addresses are known beforehand, and an op waits for two instructions of the one before.

use core::hint::{black_box, cold_path};

use super::plan::{Steps, source};
use super::{BLOCK, Found};
use crate::state::{Spread, State};
use crate::vector::Lanes;

/// What each source keeps of the previous pixel.
static KEEP: [u64; 256] = {
    let mut keep = [0; 256];
    keep[source::PREVIOUS as usize] = Spread::CHANNELS;
    keep[source::PREVIOUS_ALPHA as usize] = Spread::ALPHA;
    keep[source::NOTHING as usize] = 0;
    keep
};

/// Computes the pixel of each op, block after block.
pub(crate) struct Resolver {
    /// The index, and then zeros for the other sources. Any byte is in range.
    table: [u64; 256],
    previous: Spread,
    alpha_guess: u8,
    steps: Steps,
    misses: Misses,
}

/// The wrong predictions in a block.
#[derive(Default)]
struct Misses {
    count: usize,
    last_alpha: u8,
    any_on_index: bool,
}

impl Resolver {
    #[inline(always)]
    pub fn new(state: &State) -> Self {
        let mut table = [0; 256];
        for (entry, word) in table.iter_mut().zip(state.index) {
            *entry = Spread::new(word).0;
        }
        let previous = Spread::new(state.previous);
        Self { table, previous, alpha_guess: 255, steps: Steps::new(), misses: Misses::default() }
    }

    #[inline(always)]
    pub fn save(&self, state: &mut State) {
        for (word, entry) in state.index.iter_mut().zip(self.table) {
            *word = Spread(entry & Spread::CHANNELS).word();
        }
        state.previous = Spread(self.previous.0 & Spread::CHANNELS).word();
    }

    /// Returns the pixel of each op in spread form. `found` has at least one.
    #[inline(always)]
    pub fn resolve<S: Lanes>(&mut self, simd: S, found: &Found) -> &[[u8; 8]; BLOCK] {
        const STEP: usize = 16;
        self.steps.plan(simd, found, self.previous.slot() as u8, self.alpha_guess);
        self.misses = Misses::default();

        let Steps { changes, sources, slots } = &mut self.steps;
        let steps = (changes.0.as_chunks_mut::<STEP>().0.iter_mut())
            .zip(sources.0.as_chunks::<STEP>().0)
            .zip(slots.0.as_chunks::<STEP>().0);
        let mut pixel = self.previous;
        for ((changes, sources), slots) in steps.take(found.tags().len().div_ceil(STEP)) {
            for op in 0..STEP {
                let (source, mut slot) = (usize::from(sources[op]), usize::from(slots[op]));
                // One of the two is zero. An addition would let the compiler lengthen the chain.
                let addend = self.table[source] | u64::from_le_bytes(changes[op]);
                pixel.0 = (pixel.0 & KEEP[source]) + addend;
                if slot != pixel.slot() {
                    cold_path();
                    // Hidden, or the compiler would drop the prediction and always use the hash.
                    slot = black_box(pixel.slot()) % 64;
                    self.misses.count += 1;
                    self.misses.last_alpha = (pixel.0 >> 48) as u8;
                    self.misses.any_on_index |= source < 64;
                }
                self.table[slot] = pixel.0;
                changes[op] = pixel.0.to_le_bytes();
            }
        }
        self.previous = pixel;
        if self.misses.count > BLOCK / 16 {
            self.alpha_guess = self.misses.last_alpha;
        }
        &self.steps.changes.0
    }

    /// Whether the last block had an INDEX of a slot whose pixel does not hash there.
    #[inline(always)]
    pub fn read_a_foreign_slot(&self) -> bool {
        self.misses.any_on_index
    }

    /// Whether some slot holds a pixel that does not hash there. No store can cause that.
    #[inline(always)]
    pub fn has_foreign_slots(&self) -> bool {
        (0..64).any(|slot| Spread(self.table[slot]).slot() != slot)
    }
}
