//! The vector decoder. It runs each pass over a block of ops before the next, with almost no branch
//! that depends on them.
//!
//! 1. [`find`] learns where the ops start, and gathers their bytes into planes.
//! 2. [`plan`] turns each op into one step of the same form, and predicts the slot it will store to.
//! 3. [`resolve`] takes the steps one after another, and checks each prediction.
//! 4. [`expand`] writes the pixels out, with their runs.

mod expand;
mod find;
mod plan;
mod resolve;

pub(crate) use find::{Found, is_diff, is_index, is_luma};
pub(crate) use resolve::Resolver;

use super::{Canvas, Extent};
use crate::state::{State, Word};
use crate::vector::Lanes;

/// The most ops in a block. Its planes and steps stay in the first-level cache.
const BLOCK: usize = 1024;

/// Decodes whole ops to pixels of `N` bytes, after the first `done`, until the next does not fit.
#[inline(always)]
pub(super) fn decode<S: Lanes, const N: usize>(
    simd: S,
    state: &mut State,
    ops: &[u8],
    canvas: &mut Canvas<'_>,
    forced_bits: Word,
    done: &mut Extent,
) {
    let (mut found, mut resolver, mut expander) =
        (Found::new(), Resolver::new(state), expand::Expander::new());
    loop {
        let start = done.pixels as usize * N;
        let block = found.find::<S, 5>(simd, &ops[done.bytes..], ((canvas.len() - start) / N) as u64);
        if block.pixels == 0 {
            return resolver.save(state);
        }
        let pixels = resolver.resolve(simd, &found);
        let output = &mut canvas.reveal(start + (block.pixels as usize + expand::OVERSHOOT) * N)[start..];
        expander.expand::<S, N>(simd, &found, pixels, forced_bits, output);
        *done += block;
    }
}
