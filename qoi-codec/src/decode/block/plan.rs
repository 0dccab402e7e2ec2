//! What each op adds to its source pixel, and which slot the result will be stored in.

use fearless_simd::prelude::*;

use super::{BLOCK, Found};
use crate::op::tag;
use crate::scan::find::{is_diff, is_index, is_luma, is_whole_pixel};
use crate::state::{State, Word, slot};
use crate::vector::{Aligned, Lanes, Mask, Vector, hash, load_planes, pattern};

/// Plans a block's ops, one vector after another.
#[derive(Clone, Copy)]
pub(super) struct Planner<S: Lanes> {
    slot_before: S::Window,
    alpha_hash: Vector<S>,
}

impl<S: Lanes> Planner<S> {
    #[inline(always)]
    pub fn new(simd: S, previous: Word, alpha_guess: u8) -> Self {
        Self {
            slot_before: S::Window::splat(simd, slot(previous) as u8),
            alpha_hash: simd.splat(alpha_guess.wrapping_mul(11)),
        }
    }

    /// The changes and slots of the next vector of ops, which is at `at`.
    ///
    /// The hash is linear, so a slot is the one before plus the hash of the change, and an INDEX
    /// names its own. That fails for an RGB op whose alpha is not the one guessed, for an INDEX of a
    /// slot that was never written, and for the changes that follow either.
    #[inline(always)]
    pub fn plan(&mut self, simd: S, found: &Found, at: usize) -> ([Vector<S>; 4], Vector<S>) {
        let (zero, first, changes) = (simd.splat(0), found.load(simd, 0, at), changes(simd, found, at));
        let (is_index, is_whole) = (is_index::<S>(first), is_whole_pixel::<S>(first));
        let base = is_index.select(first, zero) | first.simd_eq(tag::RGB).select(self.alpha_hash, zero);
        (changes, self.sum(simd, hash::<S>(changes) + base, is_index | is_whole) & 63)
    }

    /// A running sum of `own`, which starts afresh in each lane that `is_absolute`.
    #[inline(always)]
    fn sum(&mut self, simd: S, own: Vector<S>, is_absolute: Mask<S>) -> Vector<S> {
        // Each jump goes twice as far back as the one before. A root is its own parent and adds
        // nothing, so jumping past it does no harm.
        let (zero, lane) = (simd.splat(0), simd.load(pattern!(|lane| lane % S::WINDOW)));
        let mut roots = is_absolute.select(lane, lane.saturating_sub(1));
        let mut sums = (is_absolute | lane.simd_eq(0)).select(zero, own);
        for _ in 0..S::WINDOW.ilog2() {
            sums += simd.lookup(sums, roots);
            roots = simd.lookup(roots, roots);
        }
        sums += simd.lookup(own, roots);

        let goes_on = simd.lookup(is_absolute.select(zero, simd.splat(u8::MAX)), roots);
        let last = simd.splat(S::WINDOW as u8 - 1);
        let (last_sums, last_goes_on) = (simd.lookup(sums, last), simd.lookup(goes_on, last));
        let mut before = [self.slot_before; 2];
        for (window, before) in before.iter_mut().enumerate().take(S::WINDOWS) {
            *before = self.slot_before;
            self.slot_before = simd.window(last_sums, window) + (simd.window(last_goes_on, window) & *before);
        }
        sums + (goes_on & simd.join(before))
    }
}

/// A whole block, planned.
pub(super) struct Plan {
    /// What each op adds to red, green, blue and alpha: nothing for INDEX and RUN.
    changes: Aligned<[[u8; BLOCK]; 4]>,
    /// Where each op's pixel will probably be stored.
    pub slots: Aligned<[u8; BLOCK]>,
}

impl Plan {
    #[inline(always)]
    pub fn new() -> Self {
        Self { changes: Aligned([[0; _]; _]), slots: Aligned([0; _]) }
    }

    #[inline(always)]
    pub fn make<S: Lanes>(&mut self, simd: S, found: &Found, mut planner: Planner<S>) {
        for at in found.groups::<S>() {
            let (changes, slots) = planner.plan(simd, found, at);
            for (plane, change) in self.changes.0.iter_mut().zip(changes) {
                simd.store(change, &mut plane[at..]);
            }
            simd.store(slots, &mut self.slots.0[at..]);
        }
    }

    #[inline(always)]
    pub fn changes<S: Lanes>(&self, simd: S, at: usize) -> [Vector<S>; 4] {
        let [r, g, b, a] = &self.changes.0;
        [simd.load(&r[at..]), simd.load(&g[at..]), simd.load(&b[at..]), simd.load(&a[at..])]
    }
}

/// Whether no prediction can fail for these ops after this state.
#[inline(always)]
pub(super) fn is_certain<S: Lanes>(simd: S, found: &Found, state: &State, alpha_guess: u8) -> bool {
    // A bit for each slot whose pixel does not hash there, and for each with another alpha.
    let (mut foreign, mut other_alpha) = (0, 0);
    for at in (0..64).step_by(S::LANES) {
        let planes = load_planes::<S, 4>(simd, bytemuck::cast_slice(&state.index[at..]));
        foreign |=
            (hash::<S>(planes) & 63).simd_ne(simd.load(&pattern!(|lane| lane)[at..])).to_bitmask() << at;
        other_alpha |= planes[3].simd_ne(alpha_guess).to_bitmask() << at;
    }
    if !found.has(simd, tag::RGB) {
        return !reads_any(simd, found, foreign);
    }
    state.previous.to_le_bytes()[3] == alpha_guess
        && !found.has(simd, tag::RGBA)
        && !reads_any(simd, found, foreign | other_alpha)
}

/// Whether an INDEX op names one of the slots whose bit is set.
#[inline(always)]
fn reads_any<S: Lanes>(simd: S, found: &Found, slots: u64) -> bool {
    let (rows, bits) = (S::u64s::splat(simd, slots).to_bytes(), simd.load(pattern!(|lane| 1 << (lane % 8))));
    let mut named = simd.splat(0);
    for at in found.groups::<S>().take_while(|_| slots != 0) {
        let first = found.load(simd, 0, at);
        let bit = simd.lookup(rows, (first >> 3) & 7) & simd.lookup(bits, first & 7);
        named |= is_index::<S>(first).select(bit, simd.splat(0));
    }
    named.simd_eq(0).any_false()
}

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
