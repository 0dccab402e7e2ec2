//! The vector decoder. It runs each pass over a block of ops before the next, with almost no branch
//! that depends on them.
//!
//! 1. [`find`](crate::scan::find) learns where the ops start, and gathers their bytes into planes.
//! 2. [`plan`] works out what each op adds to a pixel, and predicts the slot it will store to.
//! 3. [`resolve`] computes the pixels and checks the predictions, by [`chain`] or by [`jump`].
//! 4. [`expand`] writes the pixels out, with their runs.

mod chain;
mod expand;
mod jump;
mod plan;
mod resolve;

pub(crate) use resolve::Resolver;

use super::Canvas;
use crate::scan::find::Found;
use crate::scan::{BLOCK, Extent};
use crate::state::{State, Word};
use crate::vector::{Aligned, Lanes, MAX_LANES};

/// A pixel for each op of a block, in the output's form, and room for wide loads after them.
pub(crate) type OpPixels = Aligned<[u8; (BLOCK + MAX_LANES) * 4]>;

/// Decodes whole ops to pixels of `N` bytes, after the first `done`, until the next does not fit
/// or the scalar decoder would be faster.
#[inline(always)]
pub(super) fn decode<S: Lanes, const N: usize>(
    simd: S,
    state: &mut State,
    ops: &[u8],
    canvas: &mut Canvas<'_>,
    done: &mut Extent,
) {
    let (mut found, mut resolver, mut expander) = (Found::new(), Resolver::new(), expand::Expander::new());
    let mut pixels = Aligned([0; _]);
    loop {
        let block = found.find::<S, 5>(simd, &ops[done.bytes..], canvas.room() as u64);
        if block.pixels == 0 {
            return;
        }
        for line in 0..block.bytes.div_ceil(64) {
            simd.prefetch(ops.as_ptr(), done.bytes + block.bytes + 64 * line);
        }
        resolver.resolve::<S, N>(simd, &found, state, &mut pixels);
        let (target, count) = (canvas.target, found.tags().len());
        let used = &mut pixels.0[..count.next_multiple_of(S::LANES) * N];
        if N == 4 && target.forced_bits() != 0 {
            for pixel in used.as_chunks_mut().0 {
                *pixel = (Word::from_le_bytes(*pixel) | target.forced_bits()).to_le_bytes();
            }
        }
        target.reorder(used);
        if block.pixels == count as u64 {
            canvas.write(&pixels.0[..count * N]);
        } else {
            expander.expand::<S, N>(simd, &found, &pixels, canvas);
        }
        *done += block;
        // Noise is nearly all RGB or RGBA ops. Few fit in a vector, and branches predict them.
        let is_noise = block.pixels == count as u64 && block.bytes > 4 * count - count / 8;
        if is_noise || resolver.keeps_missing() {
            return;
        }
    }
}
