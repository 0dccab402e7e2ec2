//! The vector encoder. It takes pixels in groups, each of which fills a window of a vector, and runs
//! each pass over a block of groups before the next, with almost no branch that depends on the pixels.
//!
//! 1. [`Block::select_busy_groups`] skips the groups that only repeat the previous pixel.
//! 2. [`Block::split`] turns the others into a plane per channel, and hashes them.
//! 3. [`swap`] passes their pixels through the index.
//! 4. [`classify`] builds every op that a pixel could get, and keeps the right one.
//! 5. [`pack`] closes the gaps between the ops, or on AVX-512 [`compress`] does.

mod classify;
mod compress;
mod pack;
mod swap;

use fearless_simd::prelude::*;

use super::run_op;
use crate::op::{MAX_OP_LEN, MAX_RUN};
use crate::state::{State, Word, read_word};
use crate::vector::{Aligned, Lanes, MAX_LANES, gather_planes, hash};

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
    /// Below AVX-512, a word for each pixel and then for its op, as [`Lanes::zip_planes`] gives them.
    words: Aligned<[u8; 4 * BLOCK]>,
    slots: Aligned<[u8; BLOCK]>,
    /// 1 where the index held the pixel, until [`pack`] reuses it.
    hits: Aligned<[u8; BLOCK]>,
    /// Each busy group's first pixel.
    starts: [u16; BLOCK / 16 + 1],
    busy: usize,
    /// The index, with room for any byte as a slot, which spares a check for each pixel.
    table: [Word; 256],
}

impl Block {
    #[inline(always)]
    pub fn new() -> Self {
        Self {
            planes: Aligned([[0; _]; _]),
            words: Aligned([0; _]),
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
        let mut writer = Writer { ops, len: 0, run_start: -isize::from(state.run) };
        if S::IS_AVX512 {
            self.swap_in_vectors::<S, N>(simd, &mut state.index, pixels[span..].as_flattened());
            self.compress::<S, N>(simd, &mut writer);
        } else {
            self.swap::<S, N>(simd, &mut state.index, pixels[span..].as_flattened());
            self.pack::<S, N>(simd, &mut writer);
        }
        state.run = writer.write_full_runs(simd, (span as isize - writer.run_start) as usize);
        state.previous = read_word(&pixels[span - 1]);
        (span, writer.len)
    }

    /// Where each vector of busy groups starts. The last may have a window to spare.
    #[inline(always)]
    fn vectors<S: Lanes>(&self) -> impl Iterator<Item = usize> + use<S> {
        (0..self.busy.div_ceil(S::WINDOWS).min(BLOCK / S::LANES)).map(|vector| vector * S::LANES)
    }

    /// Lists the groups in which some pixel differs from the one before. Returns the pixels spanned.
    #[inline(always)]
    fn select_busy_groups<S: Lanes, const N: usize>(
        &mut self,
        simd: S,
        previous: Word,
        pixels: &[[u8; N]],
    ) -> usize {
        let pixels = &pixels[..pixels.len().min(MAX_SPAN)];
        self.starts[0] = 0;
        let mut busy = usize::from((read_word(&pixels[0]) != previous) | varies(simd, &pixels[..S::WINDOW]));
        let mut span = S::WINDOW;
        while busy < BLOCK / S::WINDOW && span + S::WINDOW <= pixels.len() {
            // Only a block with flat areas gets this far, and outruns what `swap` has fetched.
            if span >= BLOCK {
                for line in 0..(S::WINDOW * N).div_ceil(64) {
                    simd.prefetch(pixels.as_ptr().cast(), (span + BLOCK) * N + 64 * line);
                }
            }
            self.starts[busy] = span as u16;
            busy += usize::from(varies(simd, &pixels[span - 1..][..S::WINDOW + 1]));
            span += S::WINDOW;
        }
        self.busy = busy;
        span
    }

    #[inline(always)]
    fn split<S: Lanes, const N: usize>(&mut self, simd: S, previous: Word, pixels: &[[u8; N]]) {
        for (plane, channel) in self.planes.0.iter_mut().zip(previous.to_le_bytes()) {
            plane[MAX_LANES - 1] = channel;
        }
        // A spare window repeats the last group, which leaves the index as it is.
        self.starts[self.busy] = self.starts[self.busy.saturating_sub(1)];
        for at in self.vectors::<S>() {
            let mut groups = [&[][..]; 2];
            for (window, group) in groups.iter_mut().enumerate().take(S::WINDOWS) {
                let start = usize::from(self.starts[at / S::WINDOW + window]);
                *group = pixels[start..start + S::WINDOW].as_flattened();
            }
            let planes = gather_planes::<S, N>(simd, groups);
            for (plane, &channel) in self.planes.0.iter_mut().zip(&planes).take(N) {
                simd.store(channel, &mut plane[MAX_LANES + at..]);
            }
            simd.store(hash::<S>(planes) & 63, &mut self.slots.0[at..]);
            if !S::IS_AVX512 {
                for (quarter, words) in simd.zip_planes(planes).into_iter().enumerate() {
                    simd.store(words, &mut self.words.0[4 * at + quarter * S::LANES..]);
                }
            }
        }
    }
}

/// Whether any two of a window's worth of pixels, or of one more, differ.
#[inline(always)]
fn varies<S: Lanes, const N: usize>(simd: S, pixels: &[[u8; N]]) -> bool {
    let bytes = pixels.as_flattened();
    let mut changes = simd.splat(0);
    for vector in 0..N.div_ceil(S::WINDOWS) {
        let at = (vector * S::LANES).min(bytes.len() - S::LANES - N);
        changes |= simd.load(&bytes[at..]) ^ simd.load(&bytes[at + N..]);
    }
    changes.simd_eq(0).any_false()
}

/// A block's ops so far.
struct Writer<'a> {
    ops: &'a mut BlockOps,
    len: usize,
    /// Every pixel from here up to the next busy group is a repeat that has no op yet.
    run_start: isize,
}

impl Writer<'_> {
    /// Writes as many full RUN ops as `repeats` has, and returns the repeats left over.
    #[inline(always)]
    fn write_full_runs<S: Lanes>(&mut self, simd: S, repeats: usize) -> u8 {
        let (full, rest) = (repeats as u32 / u32::from(MAX_RUN), repeats as u32 % u32::from(MAX_RUN));
        let mut at = self.len;
        self.len += full as usize;
        loop {
            simd.store(simd.splat(run_op(MAX_RUN)), &mut self.ops[at..]);
            at += S::LANES;
            if at >= self.len {
                return rest as u8;
            }
        }
    }
}
