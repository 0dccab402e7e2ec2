//! Writing a block's pixels out, with their runs.
//!
//! The ops are cut into segments, each of which ends at a run or after a fixed number of ops. A
//! segment takes a wide copy and a wide fill, and the next one overwrites what was too much.

use fearless_simd::prelude::*;

use super::{BLOCK, Found, OpPixels};
use crate::scan::find::repeats;
use crate::state::Word;
use crate::vector::{Lanes, MAX_LANES, pattern};

/// The most ops in a segment.
const SEGMENT: usize = 16;
/// Repeats that every segment fills in, and that one with a longer run does.
const SHORT_FILL: usize = 16;
const LONG_FILL: usize = 64;
/// How many pixels past a segment's start its stores can reach.
pub(super) const OVERSHOOT: usize = SEGMENT + LONG_FILL + MAX_LANES / 2;

pub(super) struct Expander {
    /// Each segment's last op, modulo the segment length, and the repeats that follow it.
    last_ops: [u8; BLOCK + MAX_LANES],
    repeats: [u8; BLOCK + MAX_LANES],
}

impl Expander {
    #[inline(always)]
    pub fn new() -> Self {
        Self { last_ops: [0; _], repeats: [0; _] }
    }

    /// Writes the block to the start of `output`. Up to [`OVERSHOOT`] more pixels are overwritten.
    #[inline(always)]
    pub fn expand<S: Lanes, const N: usize>(
        &mut self,
        simd: S,
        found: &Found,
        pixels: &OpPixels,
        output: &mut [u8],
    ) {
        let segments = self.list_segments(simd, found);

        let (mut op, mut at) = (0, 0);
        for (&last_op, &repeats) in self.last_ops[..segments].iter().zip(&self.repeats) {
            let len = usize::from(last_op).wrapping_sub(op) % SEGMENT + 1;
            let repeats = usize::from(repeats) % LONG_FILL;
            let pixels = &pixels.0[op % BLOCK * N..][..SEGMENT * N + MAX_LANES];
            let last = pixels[(len - 1) * N..].first_chunk::<4>().expect("the pixels have slack");
            if let Some(output) = output.get_mut(at..at + OVERSHOOT * N) {
                for offset in (0..SEGMENT * N).step_by(S::LANES) {
                    simd.store(simd.load(&pixels[offset..]), &mut output[offset..]);
                }
                let run = &mut output[len * N..];
                fill::<S, N>(simd, *last, run, 0, SHORT_FILL);
                if repeats > SHORT_FILL {
                    fill::<S, N>(simd, *last, run, SHORT_FILL, LONG_FILL);
                }
            } else {
                write_exactly::<N>(&pixels[..len * N], repeats, output.get_mut(at..).unwrap_or_default());
            }
            op += len;
            at += (len + repeats) * N;
        }
    }

    /// Returns how many there are. The last may have some fillers, whose pixels are overshoot.
    #[inline(always)]
    fn list_segments<S: Lanes>(&mut self, simd: S, found: &Found) -> usize {
        let lane = simd.load(pattern!(|lane| lane % SEGMENT));
        let mut count = 0;
        for at in found.groups::<S>() {
            let repeats = repeats::<S>(found.load(simd, 0, at));
            let is_last = repeats.simd_ne(0) | lane.simd_eq(SEGMENT as u8 - 1);
            simd.store(lane.compress(is_last), &mut self.last_ops[count..]);
            simd.store(repeats.compress(is_last), &mut self.repeats[count..]);
            count += is_last.to_bitmask().count_ones() as usize;
        }
        count
    }
}

/// Sets pixels `from` to `to` of `output`, and perhaps a few more, to the first `N` bytes of `pixel`.
#[inline(always)]
fn fill<S: Lanes, const N: usize>(simd: S, pixel: [u8; 4], output: &mut [u8], from: usize, to: usize) {
    let words = S::u32s::splat(simd, Word::from_le_bytes(pixel)).to_bytes();
    for offset in ((from * N).next_multiple_of(S::LANES)..to * N).step_by(S::LANES) {
        let channels = simd.load(&pattern!(|lane| lane % N)[offset..]);
        simd.store(
            if N == 4 { words } else { words.swizzle_dyn_within_blocks(channels) },
            &mut output[offset..],
        );
    }
}

/// Writes a segment where the output ends too soon for wide stores.
#[cold]
fn write_exactly<const N: usize>(pixels: &[u8], repeats: usize, output: &mut [u8]) {
    let pixels = pixels.as_chunks::<N>().0;
    for (number, output) in output.as_chunks_mut().0.iter_mut().enumerate().take(pixels.len() + repeats) {
        *output = pixels[number.min(pixels.len() - 1)];
    }
}
