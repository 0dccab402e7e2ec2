//! Writing a block's pixels out, with their runs.
//!
//! The ops are cut into segments, each of which ends at a run or after a fixed number of ops. A
//! segment takes a wide copy and a wide fill, and the next one overwrites what was too much.

use core::hint::cold_path;
use core::mem::take;

use fearless_simd::prelude::*;

use super::{BLOCK, Canvas, Found, OpPixels};
use crate::decode::Room;
use crate::scan::find::repeats;
use crate::state::Word;
use crate::vector::{Lanes, MAX_LANES, pattern};

/// The most ops in a segment, and a bit for each op of 64 at which one must end.
const SEGMENT: usize = 16;
const FIXED_ENDS: u64 = 0x8000_8000_8000_8000;
/// The pixels that a long run fills in. A short one fills in a segment's worth.
const LONG_FILL: usize = 64;
/// The bytes that a segment's stores can reach.
const REACH: usize = 4 * (SEGMENT + LONG_FILL);
/// How many bytes before it is written the output is fetched.
const AHEAD: usize = 4096;

pub(super) struct Expander {
    /// Each segment's last op, modulo the segment length, and the repeats that follow it.
    last_ops: [u8; BLOCK + MAX_LANES],
    repeats: [u8; BLOCK + MAX_LANES],
    /// A segment that is too near the end of a row.
    edge: [u8; REACH],
}

impl Expander {
    #[inline(always)]
    pub fn new() -> Self {
        Self { last_ops: [0; _], repeats: [0; _], edge: [0; _] }
    }

    /// Writes the block's pixels, which must fit. Pixels after them may be overwritten too.
    #[inline(always)]
    pub fn expand<S: Lanes, const N: usize>(
        &mut self,
        simd: S,
        found: &Found,
        pixels: &OpPixels,
        canvas: &mut Canvas<'_>,
    ) {
        let segments = self.list_segments(simd, found);
        // Out of the canvas, the row can stay in registers.
        let (mut row, mut first) = (take(&mut canvas.row), 0);
        for (&last, &repeats) in self.last_ops[..segments].iter().zip(&self.repeats) {
            let (len, repeats) =
                (usize::from(last).wrapping_sub(first) % SEGMENT + 1, usize::from(repeats) % LONG_FILL);
            let pixels = &pixels.0[first % BLOCK * N..][..4 * SEGMENT + 4];
            if row.len() >= REACH {
                write::<S, N>(simd, pixels, len, repeats, &mut row);
            } else {
                cold_path();
                write::<S, N>(simd, pixels, len, repeats, &mut Room::new(&mut self.edge));
                canvas.row = row;
                canvas.write(&self.edge[..(len + repeats) * N]);
                row = take(&mut canvas.row);
            }
            first += len;
        }
        canvas.row = row;
    }

    /// Returns how many there are. Listing them first spares a mispredicted loop for each vector of ops.
    #[inline(always)]
    fn list_segments<S: Lanes>(&mut self, simd: S, found: &Found) -> usize {
        let (lane, mut count) = (simd.load(pattern!(|lane| lane)), 0);
        for at in found.groups::<S>() {
            let repeats = repeats::<S>(found.load(simd, 0, at));
            let last = 1 << (found.tags().len() - 1 - at).min(S::LANES - 1);
            let ends = (repeats.simd_ne(0).to_bitmask() | FIXED_ENDS) & (last - 1) | last;
            simd.store_chosen(lane, ends, &mut self.last_ops[count % BLOCK..]);
            simd.store_chosen(repeats, ends, &mut self.repeats[count % BLOCK..]);
            count += ends.count_ones() as usize;
        }
        count
    }
}

/// Writes the first `len` of `pixels`, and `repeats` more of the last of them.
#[inline(always)]
fn write<S: Lanes, const N: usize>(simd: S, pixels: &[u8], len: usize, repeats: usize, row: &mut Room<'_>) {
    let last = pixels[(len - 1) * N..].first_chunk().expect("the pixels have slack");
    let words = S::u32s::splat(simd, Word::from_le_bytes(*last)).to_bytes();
    let mut run = [[0; LONG_FILL]; N];
    let run = run.as_flattened_mut();
    for at in (0..run.len()).step_by(S::LANES) {
        let channels = simd.load(&pattern!(|lane| lane % N)[at..]);
        simd.store(if N == 4 { words } else { words.swizzle_dyn_within_blocks(channels) }, &mut run[at..]);
    }
    let short = (SEGMENT * N).next_multiple_of(S::LANES);
    simd.prefetch(row.as_ptr(), AHEAD);
    row.put(&pixels[..short], len * N);
    if repeats * N <= short {
        row.put(&run[..short], repeats * N);
    } else {
        for line in 1..N {
            simd.prefetch(row.as_ptr(), AHEAD + 64 * line);
        }
        row.put(run, repeats * N);
    }
}
