//! Computing the pixel of each op, block after block, in whichever way suits the CPU and the ops.

use super::chain::Chain;
use super::jump::Jumper;
use super::plan::{Plan, Planner, is_certain};
use super::{BLOCK, Found, OpPixels};
use crate::scan::find::{is_diff, is_luma, is_whole_pixel};
use crate::state::State;
use crate::vector::{Lanes, sixteen_times};

/// Blocks that go straight to the chain after jumping has failed.
const REST_AFTER_FAILURE: usize = 16;
/// This many in a block suggest that the guess of alpha is wrong.
const MANY_RETRIES: usize = 8;

pub(crate) struct Resolver {
    plan: Plan,
    jumper: Jumper,
    chain: Chain,
    blocks_to_rest: usize,
    /// The alpha that RGB ops are expected to inherit.
    alpha_guess: u8,
    /// Blocks in a row on which many predictions failed.
    bad_blocks: usize,
    read_a_foreign_slot: bool,
}

impl Resolver {
    #[inline(always)]
    pub fn new() -> Self {
        Self {
            plan: Plan::new(),
            jumper: Jumper::new(),
            chain: Chain::new(),
            blocks_to_rest: 0,
            alpha_guess: 255,
            bad_blocks: 0,
            read_a_foreign_slot: false,
        }
    }

    /// Writes each op's pixel in `N` bytes, and moves `state` past them. `found` has at least one.
    #[inline(always)]
    pub fn resolve<S: Lanes, const N: usize>(
        &mut self,
        simd: S,
        found: &Found,
        state: &mut State,
        pixels: &mut OpPixels,
    ) {
        let planner = Planner::new(simd, state.previous, self.alpha_guess);
        if S::IS_AVX512 && self.blocks_to_rest == 0 {
            self.plan.make(simd, found, planner);
            match self.jumper.resolve::<S, N>(simd, (found, &self.plan), state, pixels) {
                Some(retries) => {
                    if retries >= MANY_RETRIES {
                        self.alpha_guess = state.previous.to_le_bytes()[3];
                    }
                    return;
                }
                None => self.blocks_to_rest = REST_AFTER_FAILURE,
            }
        }
        self.blocks_to_rest = self.blocks_to_rest.saturating_sub(1);

        let is_certain = is_certain(simd, found, state, self.alpha_guess);
        if is_certain && state.holds_previous() && only_reads_the_index(simd, found) {
            self.plan.make(simd, found, planner);
            return self.look_up::<N>(found, state, pixels);
        }
        let misses = self.chain.resolve::<S, N>(simd, (found, planner, is_certain), state, pixels);
        if misses.count > BLOCK / 16 {
            self.alpha_guess = misses.last_alpha;
        }
        self.bad_blocks = if misses.count > BLOCK / 4 { self.bad_blocks + 1 } else { 0 };
        self.read_a_foreign_slot |= misses.any_on_index;
    }

    /// Resolves ops that leave the index as it is, so that each one's slot holds its pixel.
    #[inline(always)]
    fn look_up<const N: usize>(&self, found: &Found, state: &mut State, pixels: &mut OpPixels) {
        let (slots, count) = (&self.plan.slots.0, found.tags().len());
        for (step, slots) in slots.as_chunks::<16>().0.iter().enumerate().take(count.div_ceil(16)) {
            let pixels = &mut pixels.0[step * 16 * N..][..17 * N];
            sixteen_times(
                #[inline(always)]
                |op| {
                    pixels[op * N..][..4]
                        .copy_from_slice(&state.index[usize::from(slots[op] % 64)].to_le_bytes());
                },
            );
        }
        state.previous = state.index[usize::from(slots[count - 1])];
    }

    /// Whether predicting costs more than it saves.
    #[inline(always)]
    pub fn keeps_missing(&self) -> bool {
        self.bad_blocks > 1
    }

    /// Whether an INDEX has read a slot whose pixel does not hash there.
    #[inline(always)]
    pub fn read_a_foreign_slot(&self) -> bool {
        self.read_a_foreign_slot
    }
}

/// Whether every op is an INDEX or a RUN, as in a palette image once its colours are known.
#[inline(always)]
fn only_reads_the_index<S: Lanes>(simd: S, found: &Found) -> bool {
    !found.any(
        simd,
        #[inline(always)]
        |first| is_diff::<S>(first) | is_luma::<S>(first) | is_whole_pixel::<S>(first),
    )
}
