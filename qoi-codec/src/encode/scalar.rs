//! The encoder without vectors, for block tails and plain CPUs.
//!
//! Real images switch between INDEX, DIFF, LUMA and RGB too often for a branch predictor, so it
//! builds all four and selects one. Runs, changes of alpha and regular stretches take a branch.

use core::hint::select_unpredictable as select;

use super::run_op;
use crate::op::{MAX_RUN, tag};
use crate::state::{State, read_word, slot};

/// Pixels between two looks at how regular they are.
const STRETCH: usize = 128;

/// Encodes `pixels` to the start of `ops`, which has room for the worst case and eight more bytes.
/// Returns the length.
pub(super) fn encode<const N: usize>(state: &mut State, pixels: &[[u8; N]], ops: &mut [u8]) -> usize {
    let (mut len, mut is_regular) = (0, false);
    for pixels in pixels.chunks(STRETCH) {
        let (index_before, ops) = (state.index, &mut ops[len..]);
        let written = if is_regular {
            encode_stretch::<N, true>(state, pixels, ops)
        } else {
            encode_stretch::<N, false>(state, pixels, ops)
        };
        is_regular = state.index == index_before || written == pixels.len();
        len += written;
    }
    len
}

/// Palettes are nearly all INDEX and gradients all DIFF. There a branch saves building the other ops.
fn encode_stretch<const N: usize, const IS_REGULAR: bool>(
    state: &mut State,
    pixels: &[[u8; N]],
    ops: &mut [u8],
) -> usize {
    let (mut previous, mut run, mut len) = (state.previous, state.run, 0);
    for pixel in pixels {
        let pixel = read_word(pixel);
        if pixel == previous {
            run += 1;
            if run == MAX_RUN {
                ops[len] = run_op(MAX_RUN);
                (len, run) = (len + 1, 0);
            }
            continue;
        }
        ops[len] = run_op(run);
        (len, run) = (len + usize::from(run > 0), 0);

        let slot = slot(pixel);
        let is_indexed = core::mem::replace(&mut state.index[slot], pixel) == pixel;
        if IS_REGULAR && is_indexed {
            ops[len] = slot as u8;
            (len, previous) = (len + 1, pixel);
            continue;
        }
        let (op, op_len) = if N == 4 && (pixel ^ previous) >> 24 != 0 {
            (u64::from(pixel) << 8 | u64::from(tag::RGBA), 5)
        } else {
            same_alpha_op::<IS_REGULAR>(pixel.to_le_bytes(), previous.to_le_bytes())
        };
        ops[len..len + 8].copy_from_slice(&select(is_indexed, slot as u64, op).to_le_bytes());
        len += select(is_indexed, 1, op_len);
        previous = pixel;
    }
    (state.previous, state.run) = (previous, run);
    len
}

/// The shortest of DIFF, LUMA and RGB, with its first byte lowest, and its length.
#[inline(always)]
fn same_alpha_op<const IS_REGULAR: bool>(pixel: [u8; 4], previous: [u8; 4]) -> (u64, usize) {
    let [r, g, b] = [0, 1, 2].map(|channel| pixel[channel].wrapping_sub(previous[channel]));
    let biased = |change: u8, bias: u8| u64::from(change.wrapping_add(bias));

    let (diff_r, diff_g, diff_b) = (biased(r, 2), biased(g, 2), biased(b, 2));
    let diff = u64::from(tag::DIFF) | diff_r << 4 | diff_g << 2 | diff_b;
    let is_diff = (diff_r | diff_g | diff_b) < 4;
    if IS_REGULAR && is_diff {
        return (diff, 1);
    }

    let rgb = u64::from(u32::from_le_bytes(pixel)) << 8 | u64::from(tag::RGB);
    let (luma_r, luma_g, luma_b) =
        (biased(r.wrapping_sub(g), 8), biased(g, 32), biased(b.wrapping_sub(g), 8));
    let luma = u64::from(tag::LUMA) | luma_g | luma_r << 12 | luma_b << 8;
    let is_luma = (luma_r | luma_g >> 2 | luma_b) < 16;

    (select(is_diff, diff, select(is_luma, luma, rgb)), select(is_diff, 1, select(is_luma, 2, 4)))
}
