//! Writing a group's ops one after another.

use fearless_simd::prelude::*;
use fearless_simd::u8x16;

use super::classify::Candidates;
use crate::op::MAX_OP_LEN;
use crate::vector::{Aligned, Lanes, MAX_LANES, pattern, sixteen_times};

/// Room for a group's ops and for a wide store after them.
pub(super) type GroupOps = [u8; (MAX_OP_LEN + 1) * MAX_LANES];

/// Returns the bytes written. Later bytes of `ops` are overwritten too.
#[inline(always)]
pub(super) fn pack<S: Lanes, const N: usize>(
    simd: S,
    candidates: &Candidates<S>,
    ops: &mut GroupOps,
) -> usize {
    if S::IS_AVX512 {
        compress::<S, N>(simd, candidates, ops)
    } else if N == 3 || candidates.len.simd_eq(5).all_false() {
        shuffle_in_fours(simd, candidates, ops)
    } else {
        store_one_by_one(simd, candidates, ops)
    }
}

/// Lays the ops out at their longest length, and squeezes the unused bytes out of each vector.
#[inline(always)]
fn compress<S: Lanes, const N: usize>(simd: S, candidates: &Candidates<S>, ops: &mut GroupOps) -> usize {
    let mut len = 0;
    for part in 0..N + 1 {
        let op = simd.load(&pattern!(|lane| lane / (N + 1))[part * S::LANES..]);
        let byte = simd.load(&pattern!(|lane| lane % (N + 1))[part * S::LANES..]);
        let mut laid_out = simd.lookup(candidates.bytes[0], op);
        for plane in 1..N + 1 {
            laid_out = byte.simd_eq(plane as u8).select(simd.lookup(candidates.bytes[plane], op), laid_out);
        }
        let is_used = byte.simd_lt(simd.lookup(candidates.len, op));
        simd.store(laid_out.compress(is_used), &mut ops[len..]);
        len += is_used.to_bitmask().count_ones() as usize;
    }
    len
}

/// For four ops whose lengths 0, 1, 2 and 4 are coded in two bits each: the bytes to keep, and how many.
static FOURS: (Aligned<[[u8; 16]; 256]>, [u8; 256]) = {
    let (mut shuffles, mut lens) = ([[0; 16]; 256], [0; 256]);
    let mut entry = 0;
    while entry < 256 * 16 {
        let (code, byte) = (entry / 16, entry % 16);
        if byte % 4 < [0, 1, 2, 4][code >> (byte / 4 * 2) & 3] {
            shuffles[code][lens[code] as usize] = byte as u8;
            lens[code] += 1;
        }
        entry += 1;
    }
    (Aligned(shuffles), lens)
};

/// Packs ops of up to four bytes with a shuffle from a table.
#[inline(always)]
fn shuffle_in_fours<S: Lanes>(simd: S, candidates: &Candidates<S>, ops: &mut GroupOps) -> usize {
    let [first, second, third, fourth, _] = candidates.bytes;
    let words = simd.zip_planes([first, second, third, fourth]);
    let codes: S::u32s = candidates.len.min(3).bitcast();
    let codes = codes | (codes >> 6);
    let codes = codes | (codes >> 12);
    let mut len = 0u8;
    for four in 0..S::LANES / 4 {
        let code = usize::from(codes[four] as u8);
        let bytes = u8x16::from_slice(simd, &words[four % 4].as_slice()[four / 4 * 16..][..16]);
        let packed = bytes.swizzle_dyn_within_blocks(u8x16::from_slice(simd, &FOURS.0.0[code]));
        packed.store_slice(&mut ops[len.into()..][..16]);
        len = len.wrapping_add(FOURS.1[code]);
    }
    len.into()
}

/// Stores eight bytes for each op, and lets the next op overwrite the unused ones.
#[inline(always)]
fn store_one_by_one<S: Lanes>(simd: S, candidates: &Candidates<S>, ops: &mut GroupOps) -> usize {
    let [first, second, third, fourth, fifth] = candidates.bytes;
    let even_bytes = simd.zip_planes([first, third, fifth, fifth]);
    let odd_bytes = simd.zip_planes([second, fourth, second, fourth]);
    let mut pairs = [first; 8];
    for quarter in 0..4 {
        (pairs[2 * quarter], pairs[2 * quarter + 1]) = simd.zip(even_bytes[quarter], odd_bytes[quarter]);
    }
    let ends = simd.scan(
        candidates.len,
        #[inline(always)]
        |earlier, later| earlier + later,
    );
    // Hidden, so that they are read from memory, which is quicker than taking vectors apart.
    let laid_out = (ends - candidates.len, pairs);
    let (starts, pairs) = core::hint::black_box(&laid_out);
    for window in 0..S::WINDOWS {
        sixteen_times(
            #[inline(always)]
            |lane| {
                let op = &pairs[lane / 2].as_slice()[16 * window + lane % 2 * 8..][..8];
                ops[starts[16 * window + lane].into()..][..8].copy_from_slice(op);
            },
        );
    }
    ends[S::LANES - 1].into()
}
