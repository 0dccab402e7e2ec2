//! Turning every op into a step of one form: `pixel = (pixel & keep[source]) + table[source] + change`.

use fearless_simd::prelude::*;

use super::find::{is_diff, is_index, is_luma, is_whole_pixel};
use super::{BLOCK, Found};
use crate::op::tag;
use crate::vector::{Aligned, Lanes, Vector, hash};

/// What a step starts from. 0 to 63 are the slots of the index.
pub(super) mod source {
    pub const PREVIOUS: u8 = 64;
    pub const PREVIOUS_ALPHA: u8 = 65;
    pub const NOTHING: u8 = 66;
}

/// Marks a lane whose slot does not depend on earlier lanes.
const ABSOLUTE: u8 = 0x80;

pub(super) struct Steps {
    /// In spread form. Resolving replaces each with the op's pixel.
    pub changes: Aligned<[[u8; 8]; BLOCK]>,
    pub sources: Aligned<[u8; BLOCK]>,
    /// Where each op's pixel will probably be stored.
    pub slots: Aligned<[u8; BLOCK]>,
}

impl Steps {
    #[inline(always)]
    pub fn new() -> Self {
        Self { changes: Aligned([[0; 8]; _]), sources: Aligned([0; _]), slots: Aligned([0; _]) }
    }

    /// Plans ops that follow a pixel in `previous_slot`.
    ///
    /// The hash is linear, so a slot is the one before plus the hash of the change, and an INDEX
    /// names its own. That fails for an RGB op whose alpha is not `alpha_guess`, for an INDEX of a
    /// slot that was never written, and for the changes that follow either.
    #[inline(always)]
    pub fn plan<S: Lanes>(&mut self, simd: S, found: &Found, previous_slot: u8, alpha_guess: u8) {
        let zero = simd.splat(0);
        let mut slot_before = simd.splat(previous_slot);
        for at in found.groups::<S>() {
            let first = found.load(simd, 0, at);
            let (is_index, is_whole) = (is_index::<S>(first), is_whole_pixel::<S>(first));
            let [r, g, b, a] = changes(simd, found, at);

            let whole_source = first - (tag::RGB - source::PREVIOUS_ALPHA);
            let sources = is_index.select(first, is_whole.select(whole_source, simd.splat(source::PREVIOUS)));
            simd.store(sources, &mut self.sources.0[at..]);

            let alpha = first.simd_eq(tag::RGB).select(simd.splat(alpha_guess), a);
            let own = (hash::<S>([r, g, b, alpha]) + is_index.select(first, zero)) & 63;
            let own = own | (is_index | is_whole).select(simd.splat(ABSOLUTE), zero);
            let slots = add_slots::<S>(slot_before, simd.scan(own, add_slots::<S>)) & 63;
            simd.store(slots, &mut self.slots.0[at..]);
            slot_before = slots.swizzle_dyn(simd.splat(S::LANES as u8 - 1));

            let spread = self.changes.0[at..][..S::LANES].as_flattened_mut();
            for (quarter, words) in simd.zip_planes([r, b, g, a]).into_iter().enumerate() {
                let (low, high) = simd.zip(words, zero);
                simd.store_windows(low, &mut spread[2 * quarter * S::WINDOW..], 8 * S::WINDOW);
                simd.store_windows(high, &mut spread[(2 * quarter + 1) * S::WINDOW..], 8 * S::WINDOW);
            }
        }
    }
}

#[inline(always)]
fn add_slots<S: Lanes>(earlier: Vector<S>, later: Vector<S>) -> Vector<S> {
    later.cast_signed().simd_lt(0).select(later, (earlier + later) & (ABSOLUTE | 63))
}

/// What each op adds to red, green, blue and alpha: nothing for INDEX and RUN.
#[inline(always)]
fn changes<S: Lanes>(simd: S, found: &Found, at: usize) -> [Vector<S>; 4] {
    let zero = simd.splat(0);
    let (first, second) = (found.load(simd, 0, at), found.load(simd, 1, at));
    let (is_diff, is_luma, is_whole) = (is_diff::<S>(first), is_luma::<S>(first), is_whole_pixel::<S>(first));

    let green = first - (tag::LUMA + 32);
    let luma = [green - 8 + (second >> 4), green, green - 8 + (second & 15)];
    let diff = [first >> 4, first >> 2, first];
    let mut changes = [first.simd_eq(tag::RGBA).select(found.load(simd, 4, at), zero); 4];
    for channel in 0..3 {
        changes[channel] = is_diff.select((diff[channel] & 3) - 2, zero)
            | is_luma.select(luma[channel], zero)
            | is_whole.select(found.load(simd, 1 + channel, at), zero);
    }
    changes
}
