//! Writing a block's pixels out, with their runs.
//!
//! A bit for each output pixel says whether the next one is from the same op. Four such bits choose a
//! shuffle that gives four pixels, so the stores are in order, and runs take no branch of their own.

use core::hint::{cold_path, select_unpredictable as select};
use core::mem::take;

use fearless_simd::prelude::*;
use fearless_simd::u8x16;

use super::{BLOCK, Canvas, Found, OpPixels};
use crate::decode::Room;
use crate::op::MAX_RUN;
use crate::scan::find::repeats;
use crate::state::Word;
use crate::vector::{Aligned, Lanes, pattern, sixteen_times};

/// The pixels that a word of bits stands for.
const SPAN: usize = u64::BITS as usize;
const SPANS: usize = BLOCK * (MAX_RUN as usize).next_power_of_two() / SPAN;
/// Room for a span, and for a wide store at its end.
const SPAN_ROOM: usize = 4 * SPAN + 16;
/// How many bytes before it is written the output is fetched.
const AHEAD: usize = 4096;

/// For each eight bits, how many ops end before each pixel.
static OPS_OF_EIGHT: [[u8; 8]; 256] = {
    let (mut ops, mut step) = ([[0; 8]; 256], 0usize);
    while step < 256 * 8 {
        ops[step / 8][step % 8] = (!(step / 8) % (1 << (step % 8))).count_ones() as u8;
        step += 1;
    }
    ops
};

pub(super) struct Expander {
    /// The bits, which are all clear between blocks.
    goes_on: [u64; SPANS + 1],
    /// A span that is only partly wanted, or is too near the end of a row.
    edge: Aligned<[u8; SPAN_ROOM]>,
}

impl Expander {
    #[inline(always)]
    pub fn new() -> Self {
        Self { goes_on: [0; _], edge: Aligned([0; _]) }
    }

    /// Writes the block's `count` pixels, which must fit. Pixels after them may be overwritten too.
    #[inline(always)]
    pub fn expand<S: Lanes, const N: usize>(
        &mut self,
        simd: S,
        (found, count): (&Found, usize),
        pixels: &OpPixels,
        canvas: &mut Canvas<'_>,
    ) {
        // Stores that straddle cache lines are slow, so the first span starts early, on a line.
        // Multiplying by 43 divides by 3, modulo 64.
        let address = canvas.open_row().as_ptr().addr() % 64;
        let mut skipped = if N == 3 { address * 43 % 64 } else { address / 4 };
        let mut left = skipped + count;
        self.mark_runs(simd, found, skipped);

        // Out of the canvas, the row can stay in registers.
        let (mut at, mut row) = (0, take(&mut canvas.row));
        for goes_on in self.goes_on[..left.div_ceil(SPAN)].iter_mut().map(take) {
            let pixels = pixels.0[at..].first_chunk().expect("the pixels have slack");
            if row.len() >= SPAN_ROOM && left >= SPAN && skipped == 0 {
                for line in 0..N {
                    simd.prefetch(row.as_ptr(), AHEAD + 64 * line);
                }
                write_span::<S, N>(simd, goes_on, pixels, &mut row);
            } else {
                cold_path();
                write_span::<S, N>(simd, goes_on, pixels, &mut Room::new(&mut self.edge.0));
                canvas.row = row;
                canvas.write(&self.edge.0[take(&mut skipped) * N..left.min(SPAN) * N]);
                row = take(&mut canvas.row);
            }
            (at, left) = (at + goes_on.count_zeros() as usize * N, left.saturating_sub(SPAN));
        }
        canvas.row = row;
    }

    /// Sets the bits, as if the first op gave `skipped` more pixels.
    #[inline(always)]
    fn mark_runs<S: Lanes>(&mut self, simd: S, found: &Found, skipped: usize) {
        // The two words last stored, and where. Reading them back would be slower.
        let (mut word, mut next_word, mut last_span) = ((1 << skipped) - 1, 0, 0);
        self.goes_on[0] = word;
        let (count, mut earlier_repeats) = (found.tags().len().min(BLOCK), skipped);
        for first_op in (0..count).step_by(64) {
            let mut runs = 0;
            for at in (0..64).step_by(S::LANES) {
                runs |= repeats::<S>(found.load(simd, 0, first_op + at)).simd_ne(0).to_bitmask() << at;
            }
            runs &= u64::MAX >> (first_op + 64).saturating_sub(count);
            while runs != 0 {
                let op = first_op + runs.trailing_zeros() as usize;
                let (start, repeats) = (op + earlier_repeats, usize::from(found.tag(op) % 64));
                let (span, bits) = (start / SPAN % SPANS, (1u64 << repeats) - 1);
                let earlier = select(span == last_span, word, select(span == last_span + 1, next_word, 0));
                (word, next_word) = (earlier | bits << (start % SPAN), bits >> 1 >> (!start % SPAN));
                (self.goes_on[span], self.goes_on[span + 1], last_span) = (word, next_word, span);
                earlier_repeats += repeats;
                runs &= runs - 1;
            }
        }
    }
}

/// Writes a span whose first op has the first of `pixels`.
#[inline(always)]
fn write_span<S: Lanes, const N: usize>(simd: S, goes_on: u64, pixels: &[u8; SPAN_ROOM], row: &mut Room<'_>) {
    // Flat areas are long, and their ops have one pixel between them.
    let ops = goes_on.count_zeros() as usize;
    if ops <= 2 && pixels[..2 * N] == pixels[N..3 * N] {
        let words = S::u32s::splat(simd, Word::from_le_bytes([pixels[0], pixels[1], pixels[2], pixels[3]]))
            .to_bytes();
        for vector in 0..SPAN * N / S::LANES {
            let channels = simd.load(&pattern!(|lane| lane % N)[vector * S::LANES..]);
            let bytes = if N == 4 { words } else { words.swizzle_dyn_within_blocks(channels) };
            row.put(bytes.as_slice(), S::LANES);
        }
        return;
    }
    if N == 4 && S::PERMUTES_WORDS {
        let mut at = 0;
        for eight in goes_on.to_le_bytes() {
            let words = simd.permute_words(simd.load(&pixels[at..]), &OPS_OF_EIGHT[usize::from(eight)]);
            row.put(words.as_slice(), S::LANES);
            at += N * eight.count_zeros() as usize;
        }
        return;
    }
    // For each four bits: a shuffle, and the bytes of the ops that end among the four pixels.
    let shuffles = pattern!(
        |lane| (!(lane / 16) % (1 << (lane % 16 / N))).count_ones() as usize * N % 16 + lane % 16 % N
    );
    let steps = pattern!(|lane| (!(lane / 16) % 16).count_ones() as usize * N);
    let mut at = 0u8;
    sixteen_times(
        #[inline(always)]
        |four| {
            let entry = (goes_on >> (4 * four)) as usize % 16 * 16;
            let ops = u8x16::from_slice(simd, &pixels[at.into()..][..16]);
            row.put(ops.swizzle_dyn(u8x16::from_slice(simd, &shuffles[entry..][..16])).as_slice(), 4 * N);
            at = at.wrapping_add(steps[entry]);
        },
    );
}
