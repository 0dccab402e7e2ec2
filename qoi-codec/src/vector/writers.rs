//! Which of 64 lanes last wrote each slot of the index, found without passing over them in turn.
//!
//! Lanes come in eight octets, and a slot has two octal digits. A byte can then hold a set of
//! lanes within an octet, or a set of octets, with member 0 in its top bit. The latest member is the
//! lowest bit, and GFNI transposes and multiplies such sets as 8 × 8 matrices.

use fearless_simd::prelude::*;

use super::{Lanes, Vector, pattern};

/// Stands for a lane where there is none.
pub(crate) const NO_LANE: u8 = 0x80;

pub(crate) struct Writers<S: Lanes> {
    /// For each lane: the latest earlier one with the same slot.
    pub before_lane: Vector<S>,
    /// For each slot: the last lane that has it.
    pub of_slot: Vector<S>,
}

impl<S: Lanes> Writers<S> {
    /// Each of `slots` is under 64. It needs AVX-512.
    #[inline(always)]
    pub fn new(simd: S, slots: Vector<S>) -> Self {
        let (lane, none) = (simd.load(pattern!(|lane| lane)), simd.splat(NO_LANE));
        let (low, high) = (slots & 7, slots >> 3);
        let bit = simd.load(pattern!(|lane| 1 << (lane % 8)));
        let (low_bit, high_bit) = (simd.lookup(bit, low), simd.lookup(bit, high));
        let digits =
            Digits { low: simd.multiply_bits(bit, low_bit), high: simd.multiply_bits(bit, high_bit) };
        let peers = digits.lanes(simd, lane & 56, low, high);

        // With only each slot's last lane left in an octet, the product's sums cannot cancel.
        let is_last = (peers & simd.load(pattern!(|lane| 0x7f >> (lane % 8)))).simd_eq(0);
        let last_lanes = simd.multiply_bits(bit, is_last.select(low_bit, simd.splat(0)));
        let slots_by_octet = simd.multiply_bits(digits.high, last_lanes);
        let by_high_digit = simd.lookup(slots_by_octet, simd.load(pattern!(|lane| lane % 8 * 8 + lane / 8)));
        let octets_by_slot =
            simd.multiply_bits(simd.load(pattern!(|lane| 0x80 >> (lane % 8))), by_high_digit);

        let octet = latest(simd, octets_by_slot, 8);
        let of_slot = octet | latest(simd, digits.lanes(simd, octet, lane & 7, lane >> 3), 1);

        let earlier_peers = peers & simd.load(pattern!(|lane| 0xff00 >> (lane % 8)));
        let octets =
            simd.lookup(octets_by_slot, slots) & simd.load(pattern!(|lane| 0xff00 >> (lane / 8 % 8)));
        let is_far = earlier_peers.simd_eq(0);
        let octet = is_far.select(latest(simd, octets, 8), lane & 56);
        let lanes = is_far.select(digits.lanes(simd, octet, low, high), earlier_peers);
        Self {
            before_lane: (earlier_peers | octets).simd_eq(0).select(none, octet | latest(simd, lanes, 1)),
            of_slot: octets_by_slot.simd_eq(0).select(none, of_slot),
        }
    }
}

/// Picks `lanes` from `values`, and takes `otherwise` where there is [`NO_LANE`].
#[inline(always)]
pub(crate) fn pick_or<S: Lanes>(
    simd: S,
    values: Vector<S>,
    lanes: Vector<S>,
    otherwise: Vector<S>,
) -> Vector<S> {
    lanes.cast_signed().simd_lt(0).select(otherwise, simd.lookup(values, lanes))
}

/// For each octet and each value of a digit, the lanes whose slot has it.
struct Digits<S: Lanes> {
    low: Vector<S>,
    high: Vector<S>,
}

impl<S: Lanes> Digits<S> {
    /// The lanes whose slot has these digits, in the octet that starts at `first_lane`.
    #[inline(always)]
    fn lanes(&self, simd: S, first_lane: Vector<S>, low: Vector<S>, high: Vector<S>) -> Vector<S> {
        simd.lookup(self.low, first_lane | low) & simd.lookup(self.high, first_lane | high)
    }
}

/// The number of each set's latest member, times `scale`, which is 1 or 8.
#[inline(always)]
fn latest<S: Lanes>(simd: S, sets: Vector<S>, scale: u32) -> Vector<S> {
    // The rows hold the members whose number has bit 0, 1 and 2 set.
    let matrix = S::u64s::splat(simd, 0x5533_0f00_0000_0000 >> (8 * scale.ilog2())).to_bytes();
    simd.multiply_bits(sets & (simd.splat(0) - sets), matrix)
}
