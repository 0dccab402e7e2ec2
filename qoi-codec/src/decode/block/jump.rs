//! Resolving 64 ops at once, with AVX-512.
//!
//! An op's pixel is its parent's plus its change. The parent is the op before it, or for an INDEX
//! the last op predicted to write that slot. Six rounds of pointer jumping sum the changes from each
//! op back to a root, whose pixel follows from the state before the 64.

use fearless_simd::prelude::*;

use super::plan::Plan;
use super::{BLOCK, Found, OpPixels};
use crate::op::tag;
use crate::scan::find::{is_index, is_whole_pixel};
use crate::state::{State, Word};
use crate::vector::{
    Aligned, Lanes, NO_LANE, Vector, Writers, hash, load_planes, pattern, pick_or, store_planes,
};

/// With more retries than this in a block, taking the ops in turn is faster.
const MAX_RETRIES: usize = 24;

type Planes<S> = [Vector<S>; 4];

pub(super) struct Jumper {
    /// The [`Writers`] for the predicted slots. Finding them in a pass of its own hides their latency.
    before_lane: Aligned<[u8; BLOCK]>,
    of_slot: Aligned<[u8; BLOCK]>,
}

impl Jumper {
    #[inline(always)]
    pub fn new() -> Self {
        Self { before_lane: Aligned([0; _]), of_slot: Aligned([0; _]) }
    }

    /// Computes each op's pixel and moves `state` past them, and returns the retries that it took.
    /// If the predictions keep failing it gives up, and leaves `state` alone.
    #[inline(always)]
    pub fn resolve<S: Lanes, const N: usize>(
        &mut self,
        simd: S,
        (found, plan): (&Found, &Plan),
        state: &mut State,
        pixels: &mut OpPixels,
    ) -> Option<usize> {
        for at in found.groups::<S>() {
            let writers = Writers::new(simd, simd.load(&plan.slots.0[at..]));
            simd.store(writers.before_lane, &mut self.before_lane.0[at..]);
            simd.store(writers.of_slot, &mut self.of_slot.0[at..]);
        }

        let mut index = load_planes::<S, 4>(simd, bytemuck::cast_slice(&state.index));
        let [r, g, b, a] = state.previous.to_le_bytes();
        let mut previous = [simd.splat(r), simd.splat(g), simd.splat(b), simd.splat(a)];
        let mut retries = 0;
        for at in found.groups::<S>() {
            let first = found.load(simd, 0, at);
            let mut slots = simd.load(&plan.slots.0[at..]);
            let before_lane = simd.load(&self.before_lane.0[at..]);
            let mut writers = Writers::<S> { before_lane, of_slot: simd.load(&self.of_slot.0[at..]) };
            let planes = loop {
                let planes = follow_parents(simd, first, plan.changes(simd, at), &writers, &index, &previous);
                let true_slots = hash::<S>(planes) & 63;
                if true_slots.simd_eq(slots).all_true() {
                    break planes;
                }
                // The first wrong slot was of a right pixel, so this gets further.
                retries += 1;
                if retries > MAX_RETRIES {
                    return None;
                }
                slots = is_index::<S>(first).select(first, true_slots);
                writers = Writers::new(simd, slots);
            };
            for channel in 0..4 {
                index[channel] = pick_or(simd, planes[channel], writers.of_slot, index[channel]);
                previous[channel] = simd.lookup(planes[channel], simd.splat(63));
            }
            store_planes::<S, N>(simd, planes, &mut pixels.0[at * N..]);
        }
        store_planes::<S, 4>(simd, index, bytemuck::cast_slice_mut(&mut state.index));
        state.previous =
            Word::from_le_bytes([previous[0][0], previous[1][0], previous[2][0], previous[3][0]]);
        Some(retries)
    }
}

/// The pixel of each op, if `writers` is right.
#[inline(always)]
fn follow_parents<S: Lanes>(
    simd: S,
    first: Vector<S>,
    changes: Planes<S>,
    writers: &Writers<S>,
    index: &Planes<S>,
    previous: &Planes<S>,
) -> Planes<S> {
    let (lane, zero) = (simd.load(pattern!(|lane| lane)), simd.splat(0));
    let (is_index, is_whole, is_rgba) =
        (is_index::<S>(first), is_whole_pixel::<S>(first), first.simd_eq(tag::RGBA));
    let lane_before = simd.load(pattern!(|lane| if lane == 0 { NO_LANE as usize } else { lane - 1 }));
    let parents = is_index.select(writers.before_lane, lane_before);
    let is_orphan = parents.cast_signed().simd_lt(0);

    // A root is its own parent and adds nothing, so jumping past it does no harm.
    let is_root = is_orphan | is_whole;
    let mut roots = is_root.select(lane, parents);
    let mut planes = [zero; 4];
    for channel in 0..3 {
        planes[channel] = is_root.select(zero, changes[channel]);
    }
    for _ in 0..6 {
        for sum in &mut planes[..3] {
            *sum += simd.lookup(*sum, roots);
        }
        roots = simd.lookup(roots, roots);
    }
    for channel in 0..3 {
        let source =
            is_index.select(simd.lookup(index[channel], first), is_whole.select(zero, previous[channel]));
        planes[channel] += simd.lookup(source + changes[channel], roots);
    }

    // Alpha has other roots, as an RGB op inherits it. Mostly it is the same for all of them.
    planes[3] = is_index.select(simd.lookup(index[3], first), is_rgba.select(changes[3], previous[3]));
    if planes[3].simd_eq(previous[3]).any_false() {
        let mut roots = (is_orphan | is_rgba).select(lane, parents);
        for _ in 0..6 {
            roots = simd.lookup(roots, roots);
        }
        planes[3] = simd.lookup(planes[3], roots);
    }
    planes
}
