//! The fastest method: each pixel gets the colour that is cheapest there and then.

use fearless_simd::Simd;

use super::cost::{HOPELESS, error};
use super::index::Index;
use super::moves::{DIFF, LUMA, RGB, RGBA};
use super::targets::Target;

pub(super) struct Greedy {
    byte_price: i16,
    index: Index,
    previous: [u8; 4],
    has_open_run: bool,
}

impl Greedy {
    pub fn new(byte_price: i16, previous: [u8; 4]) -> Self {
        Self { byte_price, index: Index::EMPTY, previous, has_open_run: false }
    }

    /// Chooses a colour for each of `chosen`.
    #[inline(always)]
    pub fn choose<S: Simd>(&mut self, simd: S, targets: &[Target], chosen: &mut [[u8; 4]]) {
        for (&target, chosen) in targets.iter().zip(chosen) {
            *chosen = self.cheapest(simd, target);
            self.index.store(*chosen);
            (self.previous, self.has_open_run) = (*chosen, *chosen == self.previous);
        }
    }

    #[inline(always)]
    fn cheapest<S: Simd>(&self, simd: S, target: Target) -> [u8; 4] {
        let Self { byte_price, previous, .. } = *self;
        // The cost is above the pixel, so the least of these is the cheapest.
        let offer = |price: i16, pixel: [u8; 4]| {
            ((price + error(pixel, target)).min(HOPELESS) as u64) << 32 | u64::from(u32::from_le_bytes(pixel))
        };
        let mut best = offer(RGBA.bytes * byte_price, target.pixel);
        if target.pixel[3] == previous[3] {
            // Opening a run takes a byte, and often saves the next.
            best = offer(if self.has_open_run { 0 } else { byte_price / 2 }, previous);
            best = best.min(offer(byte_price, DIFF.nearest(previous, target.pixel)));
            if best >> 32 <= (byte_price + byte_price / 8) as u64 {
                return (best as u32).to_le_bytes();
            }
            best = best.min(offer(LUMA.bytes * byte_price, LUMA.nearest(previous, target.pixel)));
            best = best.min(offer(RGB.bytes * byte_price, target.pixel));
        }
        let mut slots = self.index.slots_near(simd, target);
        while slots != 0 {
            best = best.min(offer(byte_price, self.index.get(slots.trailing_zeros() as usize)));
            slots &= slots - 1;
        }
        (best as u32).to_le_bytes()
    }
}
