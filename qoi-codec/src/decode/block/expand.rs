//! Writing a block's pixels out, with their runs.
//!
//! The ops are cut into segments, each of which ends at a run or after a fixed number of ops. A
//! segment takes a wide copy and a wide fill, and the next one overwrites what was too much.

use fearless_simd::prelude::*;

use super::find::repeats;
use super::{BLOCK, Found};
use crate::state::Word;
use crate::vector::{Aligned, Lanes, MAX_LANES};

/// The most ops in a segment.
const SEGMENT: usize = 16;
/// Repeats that every segment fills in, and that one with a longer run does.
const SHORT_FILL: usize = 16;
const LONG_FILL: usize = 64;
/// How many pixels past a segment's start its stores can reach.
pub(super) const OVERSHOOT: usize = SEGMENT + LONG_FILL + MAX_LANES / 2;

pub(super) struct Expander {
    /// One pixel for each op, in the output's form.
    pixels: Aligned<[u8; (BLOCK + 2 * SEGMENT) * 4]>,
    /// Each segment's last op, modulo the segment length, and the repeats that follow it.
    last_ops: [u8; BLOCK + MAX_LANES],
    repeats: [u8; BLOCK + MAX_LANES],
}

impl Expander {
    #[inline(always)]
    pub fn new() -> Self {
        Self { pixels: Aligned([0; _]), last_ops: [0; _], repeats: [0; _] }
    }

    /// Writes the block to the start of `output`. Up to [`OVERSHOOT`] more pixels are overwritten.
    #[inline(always)]
    pub fn expand<S: Lanes, const N: usize>(
        &mut self,
        simd: S,
        found: &Found,
        spread: &[[u8; 8]; BLOCK],
        forced_bits: Word,
        output: &mut [u8],
    ) {
        self.narrow::<S, N>(simd, &spread[..found.tags().len().next_multiple_of(S::LANES)], forced_bits);
        let segments = self.list_segments(simd, found);

        let (mut op, mut at) = (0, 0);
        for (&last_op, &repeats) in self.last_ops[..segments].iter().zip(&self.repeats) {
            let len = usize::from(last_op).wrapping_sub(op) % SEGMENT + 1;
            let repeats = usize::from(repeats) % LONG_FILL;
            let pixels = &self.pixels.0[op % BLOCK * N..][..SEGMENT * N + MAX_LANES];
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

    /// Keeps the first `N` channels of each pixel, in order and without the spare bytes.
    #[inline(always)]
    fn narrow<S: Lanes, const N: usize>(&mut self, simd: S, spread: &[[u8; 8]], forced_bits: Word) {
        let forced_bits = S::u32s::splat(simd, forced_bits).to_bytes();
        let order =
            simd.pattern(|lane| (lane % S::WINDOW / N * 4 + [0, 2, 1, 3][lane % S::WINDOW % N]) % S::WINDOW);
        let window_len = S::WINDOW / 4 * N;
        for (number, spread) in spread.as_flattened().chunks_exact(2 * S::LANES).enumerate() {
            let low = simd.load_windows(spread, 2 * S::WINDOW);
            let words = simd.unzip(low, simd.load_windows(&spread[S::WINDOW..], 2 * S::WINDOW)).0;
            let pixels = &mut self.pixels.0[number * S::WINDOWS * window_len..][..S::LANES];
            if N == 4 {
                simd.store(simd.lookup(words, order) | forced_bits, pixels);
            } else {
                simd.store_windows(simd.lookup(words, order), pixels, window_len);
            }
        }
    }

    /// Returns how many there are. The last may have some fillers, whose pixels are overshoot.
    #[inline(always)]
    fn list_segments<S: Lanes>(&mut self, simd: S, found: &Found) -> usize {
        let lane = simd.pattern(|lane| lane % SEGMENT);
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
        let channels = simd.pattern(|lane| (offset + lane) % N);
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
