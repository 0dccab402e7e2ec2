//! Choosing an op for every pixel of a group at once.

use fearless_simd::prelude::*;

use super::Block;
use crate::op::tag;
use crate::vector::{Lanes, MAX_LANES, Vector, pattern};

/// The op of each lane's pixel.
pub(super) struct Candidates<S: Lanes> {
    /// A plane for each of an op's five bytes.
    pub bytes: [Vector<S>; 5],
    /// How many of them count. It is 0 for a repeat, unless a run inside the group ends there.
    pub len: Vector<S>,
}

/// Returns the ops of the busy groups in the vector at `at`, and a bit for each pixel that is no repeat.
/// The runs at either end of a group go on outside it, and are left to the caller.
#[inline(always)]
pub(super) fn classify<S: Lanes, const N: usize>(simd: S, block: &Block, at: usize) -> (Candidates<S>, u64) {
    let mut pixel = [simd.splat(0); 4];
    let mut change = pixel;
    for channel in 0..N {
        let plane = &block.planes.0[channel][at..][..MAX_LANES + S::LANES];
        pixel[channel] = simd.load(&plane[MAX_LANES..]);
        change[channel] = pixel[channel] - simd.load(&plane[MAX_LANES - 1..]);
    }
    let [r, g, b, a] = change;

    let (luma_r, luma_g, luma_b) = (r - g + 8, g + 32, b - g + 8);
    let is_luma = (((luma_r | luma_b) & !15) | (luma_g & !63) | a).simd_eq(0);
    let (diff_r, diff_g, diff_b) = (r + 2, g + 2, b + 2);
    let is_diff = (((diff_r | diff_g | diff_b) & !3) | a).simd_eq(0);
    let is_index = simd.load(&block.hits.0[at..]).simd_eq(1);
    let is_repeat = (r | g | b | a).simd_eq(0);

    // Each lane's last change, counting from 1. Where that rises in the next lane, a run may end.
    let number = simd.load(pattern!(|lane| lane % S::WINDOW + 1));
    let last_change = simd.scan_windows(
        is_repeat.select(simd.splat(0), number),
        #[inline(always)]
        |earlier, later| earlier.max(later),
    );
    let precedes_change = simd.next_lanes(last_change).saturating_sub(last_change);
    let run_len = precedes_change.min(last_change).min(1);

    // From the last resort to the first choice.
    let same_alpha = a.simd_eq(0);
    let mut first = same_alpha.select(simd.splat(tag::RGB), simd.splat(tag::RGBA));
    let mut len = same_alpha.select(simd.splat(4), simd.splat(5));
    first = is_luma.select(luma_g | tag::LUMA, first);
    len = is_luma.select(simd.splat(2), len);
    first = is_diff.select((diff_r << 4) | (diff_g << 2) | diff_b | tag::DIFF, first);
    first = is_index.select(simd.load(&block.slots.0[at..]), first);
    len = (is_diff | is_index).select(simd.splat(1), len);
    first = is_repeat.select(number - last_change + (tag::RUN - 1), first);
    len = is_repeat.select(run_len, len);

    let second = is_luma.select((luma_r << 4) | luma_b, pixel[0]);
    let changes = !is_repeat.to_bitmask() & (u64::MAX >> (64 - S::LANES));
    (Candidates { bytes: [first, second, pixel[1], pixel[2], pixel[3]], len }, changes)
}
