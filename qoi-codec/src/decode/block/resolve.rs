//! Computing the pixel of each op, block after block, in whichever way suits the CPU and the ops.

use super::chain::Chain;
use super::jump::Jumper;
use super::plan::Plan;
use super::{BLOCK, Found, OpPixels};
use crate::state::State;
use crate::vector::Lanes;

/// Blocks that go straight to the chain after jumping has failed.
const REST_AFTER_FAILURE: usize = 16;

pub(crate) struct Resolver {
    plan: Plan,
    jumper: Jumper,
    /// AVX-512 seldom needs it, and it takes long to set up.
    chain: Option<Chain>,
    blocks_to_rest: usize,
    alpha_guess: u8,
    /// Whether every pixel of the state has the guessed alpha, and is in its own slot.
    is_regular: bool,
    read_a_foreign_slot: bool,
}

impl Resolver {
    #[inline(always)]
    pub fn new() -> Self {
        Self {
            plan: Plan::new(),
            jumper: Jumper::new(),
            chain: None,
            blocks_to_rest: 0,
            alpha_guess: 255,
            is_regular: false,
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
        self.plan.make(simd, found, state.previous, self.alpha_guess);
        if S::IS_AVX512 && self.blocks_to_rest == 0 {
            match self.jumper.resolve::<S, N>(simd, (found, &self.plan), state, pixels) {
                Some(..8) => return,
                Some(_) => return self.alpha_guess = state.previous.to_le_bytes()[3],
                None => (self.blocks_to_rest, self.is_regular) = (REST_AFTER_FAILURE, false),
            }
        }
        self.blocks_to_rest = self.blocks_to_rest.saturating_sub(1);

        // Only an RGBA op can make a regular state irregular, and no prediction fails until it does.
        self.is_regular = !self.plan.has_rgba && (self.is_regular || is_regular(state, self.alpha_guess));
        let chain = self.chain.get_or_insert_with(
            #[inline(always)]
            || Chain::new(),
        );
        let misses = chain.resolve::<S, N>(simd, (found, &self.plan, self.is_regular), state, pixels);
        if misses.count > BLOCK / 16 {
            self.alpha_guess = misses.last_alpha;
        }
        self.read_a_foreign_slot |= misses.any_on_index;
    }

    /// Whether an INDEX has read a slot whose pixel does not hash there.
    #[inline(always)]
    pub fn read_a_foreign_slot(&self) -> bool {
        self.read_a_foreign_slot
    }
}

#[inline(always)]
fn is_regular(state: &State, alpha: u8) -> bool {
    let other_alphas = state
        .index
        .iter()
        .fold(state.previous ^ u32::from(alpha) << 24, |bits, word| bits | word ^ state.previous);
    other_alphas >> 24 == 0 && !state.has_foreign_slots()
}
