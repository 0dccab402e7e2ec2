//! The vector encoder. It takes pixels in groups, one to a lane, and runs each pass over a block of
//! groups before the next, with almost no branch that depends on the pixels.
//!
//! 1. [`Block::select_busy_groups`] skips the groups that only repeat the previous pixel.
//! 2. [`Block::split`] turns the others into a plane per channel, and hashes them.
//! 3. [`swap`] passes their pixels through the index.
//! 4. [`classify`] builds every op that a pixel could get, and keeps the right one.
//! 5. [`pack`] closes the gaps between the ops.

mod classify;
mod pack;
mod swap;

use fearless_simd::prelude::*;

use super::run_op;
use crate::op::{MAX_OP_LEN, MAX_RUN};
use crate::state::{OPAQUE, State, Word, read_word};
use crate::vector::{Aligned, Lanes, MAX_LANES, hash, load_planes};

/// Pixels encoded at a time. A block's planes and ops stay in the first-level cache.
pub(super) const BLOCK: usize = 1024;

/// Room for a block's ops, the runs between them, and wide stores past their end.
pub(super) type BlockOps = [u8; BLOCK * MAX_OP_LEN + 2 * MAX_SPAN / MAX_RUN as usize + 8 * MAX_LANES];

/// The most pixels that a block spans, skipped groups included.
const MAX_SPAN: usize = 8 * BLOCK;

/// The working memory for up to [`BLOCK`] pixels of busy groups, which lie side by side in it.
pub(super) struct Block {
    /// Red, green, blue and alpha. The pixels start at [`MAX_LANES`], right after the previous one.
    planes: Aligned<[[u8; MAX_LANES + BLOCK]; 4]>,
    slots: Aligned<[u8; BLOCK]>,
    /// 1 where the index held the pixel.
    hits: Aligned<[u8; BLOCK]>,
    /// Each busy group's first pixel.
    starts: [u16; BLOCK / 16],
    busy: usize,
    /// The index, with room for any byte as a slot, which spares a check for each pixel.
    table: [Word; 256],
}

impl Block {
    #[inline(always)]
    pub fn new() -> Self {
        Self {
            planes: Aligned([[0; _]; _]),
            slots: Aligned([0; _]),
            hits: Aligned([0; _]),
            starts: [0; _],
            busy: 0,
            table: [0; _],
        }
    }

    /// Encodes one or more whole groups from the start of `pixels`. Returns the pixels read and the
    /// bytes written. Repeats are stored too, so a run that opens the image must be taken first.
    #[inline(always)]
    pub fn encode<S: Lanes, const N: usize>(
        &mut self,
        simd: S,
        state: &mut State,
        pixels: &[[u8; N]],
        ops: &mut BlockOps,
    ) -> (usize, usize) {
        let span = self.select_busy_groups(simd, state.previous, pixels);
        self.split(simd, state.previous, pixels);
        if S::IS_AVX512 {
            self.swap_in_vectors::<S, N>(simd, &mut state.index, pixels[span..].as_flattened());
        } else {
            self.swap::<S, N>(simd, &mut state.index, pixels, span);
        }

        // Every pixel from `run_start` up to the next busy group is a repeat that has no op yet.
        let mut run_start = -isize::from(state.run);
        let mut len = 0;
        for (group, &start) in self.starts[..self.busy].iter().enumerate() {
            let (candidates, changes) = classify::classify::<S, N>(simd, self, group * S::LANES);
            let first_change = start as isize + changes.trailing_zeros() as isize;
            let rest = write_full_runs(simd, (first_change - run_start) as usize, ops, &mut len);
            ops[len] = run_op(rest);
            len += usize::from(rest > 0);
            len +=
                pack::pack::<S, N>(simd, &candidates, ops[len..].first_chunk_mut().expect("ops has slack"));
            run_start = start as isize + (u64::BITS - changes.leading_zeros()) as isize;
        }
        state.run = write_full_runs(simd, (span as isize - run_start) as usize, ops, &mut len);
        state.previous = read_word(&pixels[span - 1]);
        (span, len)
    }

    /// Lists the groups in which some pixel differs from the one before. Returns the pixels spanned.
    #[inline(always)]
    fn select_busy_groups<S: Lanes, const N: usize>(
        &mut self,
        simd: S,
        mut previous: Word,
        pixels: &[[u8; N]],
    ) -> usize {
        let (mut busy, mut span) = (0, 0);
        for group in pixels[..pixels.len().min(MAX_SPAN)].chunks_exact(S::LANES) {
            let bytes = group.as_flattened();
            let mut changes = simd.splat(0);
            for vector in 0..N {
                let at = (vector * S::LANES).min(bytes.len() - S::LANES - N);
                changes |= simd.load(&bytes[at..]) ^ simd.load(&bytes[at + N..]);
            }
            self.starts[busy % self.starts.len()] = span as u16;
            busy += usize::from(changes.simd_eq(0).any_false() | (word_at::<N>(bytes, 0) != previous));
            previous = word_at::<N>(bytes, S::LANES - 1);
            span += S::LANES;
            if busy == BLOCK / S::LANES {
                break;
            }
        }
        self.busy = busy;
        span
    }

    #[inline(always)]
    fn split<S: Lanes, const N: usize>(&mut self, simd: S, previous: Word, pixels: &[[u8; N]]) {
        for (plane, channel) in self.planes.0.iter_mut().zip(previous.to_le_bytes()) {
            plane[MAX_LANES - 1] = channel;
        }
        for (at, &start) in (0..BLOCK).step_by(S::LANES).zip(&self.starts[..self.busy]) {
            let planes = load_planes::<S, N>(simd, pixels[start.into()..][..S::LANES].as_flattened());
            for (plane, &channel) in self.planes.0.iter_mut().zip(&planes).take(N) {
                simd.store(channel, &mut plane[MAX_LANES + at..]);
            }
            simd.store(hash::<S>(planes) & 63, &mut self.slots.0[at..]);
        }
    }
}

/// Reads one of two or more pixels with a single load.
#[inline(always)]
fn word_at<const N: usize>(bytes: &[u8], pixel: usize) -> Word {
    let at = (pixel * N).min(bytes.len() - 4);
    let word = Word::from_le_bytes(*bytes[at..].first_chunk().expect("four bytes are left"));
    if N == 4 { word } else { word >> (8 * (pixel * N - at)) | OPAQUE }
}

/// Writes as many full RUN ops as `repeats` has, and returns the repeats left over.
#[inline(always)]
fn write_full_runs<S: Lanes>(simd: S, repeats: usize, ops: &mut BlockOps, len: &mut usize) -> u8 {
    let (full, rest) = (repeats as u32 / u32::from(MAX_RUN), repeats as u32 % u32::from(MAX_RUN));
    let mut at = *len;
    *len += full as usize;
    loop {
        simd.store(simd.splat(run_op(MAX_RUN)), &mut ops[at..]);
        at += S::LANES;
        if at >= *len {
            return rest as u8;
        }
    }
}
