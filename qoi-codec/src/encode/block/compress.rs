//! Writing a block's ops one after another, with AVX-512.

use fearless_simd::prelude::*;

use super::classify::{Candidates, classify};
use super::{Block, Writer, run_op};
use crate::op::MAX_OP_LEN;
use crate::vector::{Lanes, MAX_LANES, pattern};

/// Room for a group's ops and for a wide store after them.
type GroupOps = [u8; (MAX_OP_LEN + 1) * MAX_LANES];

impl Block {
    #[inline(always)]
    pub(super) fn compress<S: Lanes, const N: usize>(&self, simd: S, writer: &mut Writer<'_>) {
        for (group, &start) in self.starts[..self.busy].iter().enumerate() {
            let (candidates, changes) = classify::<S, N>(simd, self, group * S::LANES);
            let first_change = start as isize + changes.trailing_zeros() as isize;
            let rest = writer.write_full_runs(simd, (first_change - writer.run_start) as usize);
            writer.ops[writer.len] = run_op(rest);
            writer.len += usize::from(rest > 0);
            let room = writer.ops[writer.len..].first_chunk_mut().expect("ops has slack");
            writer.len += compress::<S, N>(simd, &candidates, room);
            writer.run_start = start as isize + (u64::BITS - changes.leading_zeros()) as isize;
        }
    }
}

/// Lays the ops out at their longest length, and squeezes the unused bytes out of each vector.
#[inline(always)]
fn compress<S: Lanes, const N: usize>(simd: S, candidates: &Candidates<S>, ops: &mut GroupOps) -> usize {
    let [first, second, third, fourth, _] = candidates.bytes;
    let (words, mut len) = (simd.zip_planes([first, second, third, fourth]), 0);
    for part in 0..N + 1 {
        let op = simd.load(&pattern!(|lane| lane / (N + 1))[part * S::LANES..]);
        let byte = simd.load(&pattern!(|lane| lane % (N + 1))[part * S::LANES..]);
        let mut laid_out = words[part % 4];
        // No instruction interleaves five planes.
        if N == 4 {
            laid_out = simd.lookup(first, op);
            for plane in 1..N + 1 {
                laid_out =
                    byte.simd_eq(plane as u8).select(simd.lookup(candidates.bytes[plane], op), laid_out);
            }
        }
        let is_used = byte.simd_lt(simd.lookup(candidates.len, op));
        simd.store(laid_out.compress(is_used), &mut ops[len..]);
        len += is_used.to_bitmask().count_ones() as usize;
    }
    len
}
