//! Writing a block's pixels out, with their runs.
//!
//! The ops are cut into segments, each of which ends at a run or after a fixed number of ops. A
//! segment takes a wide copy and a wide fill, and the next one overwrites what was too much.

use core::mem::take;

use fearless_simd::prelude::*;

use super::{BLOCK, Canvas, Found, OpPixels};
use crate::decode::Room;
use crate::scan::find::repeats;
use crate::state::Word;
use crate::vector::{Aligned, Lanes, MAX_LANES, pattern};

/// The most ops in a segment, and a bit for each op of 64 at which one must end.
const SEGMENT: usize = 16;
const FIXED_ENDS: u64 = 0x8000_8000_8000_8000;
/// The pixels that a long run fills in. A short one fills in a segment's worth.
const LONG_FILL: usize = 64;
/// The bytes that a segment's stores can reach.
const REACH: usize = 4 * (SEGMENT + LONG_FILL);
/// Narrow rows are written several at a time, through a buffer of this many bytes.
const EDGE: usize = 2048;
/// How many bytes before it is written the output is fetched.
const AHEAD: usize = 4096;

pub(super) struct Expander {
    /// Each segment's last op, modulo the segment length, and the repeats that follow it.
    last_ops: [u8; BLOCK + MAX_LANES],
    repeats: [u8; BLOCK + MAX_LANES],
    /// Pixels near the end of a row, after which nothing may be overwritten.
    edge: Aligned<[u8; EDGE]>,
}

impl Expander {
    #[inline(always)]
    pub fn new() -> Self {
        Self { last_ops: [0; _], repeats: [0; _], edge: Aligned([0; _]) }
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
        let count = self.list_segments(simd, found);
        let mut segments =
            Segments { last_ops: &self.last_ops[..count], repeats: &self.repeats[..count], pixels, first: 0 };
        while !segments.last_ops.is_empty() {
            if canvas.open_row().len() >= EDGE {
                canvas.row = segments.fill::<S, N>(simd, take(&mut canvas.row));
            } else {
                let unused = segments.fill::<S, N>(simd, Room::new(&mut self.edge.0)).len();
                canvas.write(&self.edge.0[..EDGE - unused]);
            }
        }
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

/// The segments that are still to be written.
struct Segments<'a> {
    last_ops: &'a [u8],
    repeats: &'a [u8],
    pixels: &'a OpPixels,
    first: usize,
}

impl Segments<'_> {
    /// Writes those that surely fit, and returns the room that is left.
    #[inline(always)]
    fn fill<'room, S: Lanes, const N: usize>(&mut self, simd: S, mut room: Room<'room>) -> Room<'room> {
        let mut done = 0;
        for (&last, &repeats) in self.last_ops.iter().zip(self.repeats) {
            if room.len() < REACH {
                break;
            }
            let len = usize::from(last).wrapping_sub(self.first) % SEGMENT + 1;
            let pixels = &self.pixels.0[self.first % BLOCK * N..][..4 * SEGMENT + 4];
            write::<S, N>(simd, pixels, len, usize::from(repeats) % LONG_FILL, &mut room);
            (self.first, done) = (self.first + len, done + 1);
        }
        (self.last_ops, self.repeats) = (&self.last_ops[done..], &self.repeats[done..]);
        room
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
