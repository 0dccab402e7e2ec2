//! One path's index, laid out so that all 64 slots are searched at once. A lane holds one slot.

use fearless_simd::prelude::*;
use fearless_simd::u8x64;

use super::targets::Target;
use crate::state::slot;
use crate::vector::pattern;

/// A plane of slots for each of red, green, blue and alpha.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Index([[u8; 64]; 4]);

#[inline(always)]
pub(super) fn slot_of(pixel: [u8; 4]) -> usize {
    slot(u32::from_le_bytes(pixel))
}

impl Index {
    pub const EMPTY: Self = Self([[0; 64]; 4]);

    #[inline(always)]
    pub fn get(&self, slot: usize) -> [u8; 4] {
        let [r, g, b, a] = &self.0;
        [r[slot], g[slot], b[slot], a[slot]]
    }

    #[inline(always)]
    pub fn store(&mut self, pixel: [u8; 4]) {
        for (plane, value) in self.0.iter_mut().zip(pixel) {
            plane[slot_of(pixel)] = value;
        }
    }

    /// A copy with `pixel` stored, in whole vectors: single bytes would stall the search that follows.
    #[inline(always)]
    pub fn with<S: Simd>(&self, simd: S, pixel: [u8; 4]) -> Self {
        let slots = u8x64::from_slice(simd, &pattern!(|lane| lane)[..64]);
        let (is_stored, mut copy) = (slots.simd_eq(slot_of(pixel) as u8), Self::EMPTY);
        for (channel, plane) in copy.0.iter_mut().enumerate() {
            is_stored
                .select(u8x64::splat(simd, pixel[channel]), self.plane(simd, channel))
                .store_array(plane);
        }
        copy
    }

    /// A bit for each slot that may stand for `target`.
    #[inline(always)]
    pub fn slots_near<S: Simd>(&self, simd: S, target: Target) -> u64 {
        let mut excess = self.plane(simd, 3) ^ target.pixel[3];
        for (channel, &value) in target.pixel[..3].iter().enumerate() {
            let plane = self.plane(simd, channel);
            excess |= (plane.max(value) - plane.min(value)).saturating_sub(target.bound);
        }
        excess.simd_eq(0).to_bitmask()
    }

    /// A bit for each slot that holds the same colour in both.
    #[inline(always)]
    pub fn slots_shared<S: Simd>(&self, simd: S, other: &Self) -> u64 {
        let mut difference = u8x64::splat(simd, 0);
        for channel in 0..3 {
            difference |= self.plane(simd, channel) ^ other.plane(simd, channel);
        }
        difference.simd_eq(0).to_bitmask()
    }

    #[inline(always)]
    fn plane<S: Simd>(&self, simd: S, channel: usize) -> u8x64<S> {
        u8x64::load_array_ref(simd, &self.0[channel])
    }
}
