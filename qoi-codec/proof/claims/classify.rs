//! The vector encoder chooses the model's op in every lane.

use core::hint::select_unpredictable;
use core::mem::{replace, swap};

use super::Block;
use super::classify::classify;
use crate::model::proof::{any_pixel, begins_with, every_change_is_possible, slot_of, word};
use crate::proof::{any, assume, check, hide_hashes, implies, possible};
use crate::vector::proof::vector_claims;
use crate::vector::{Lanes, MAX_LANES};
use crate::{Model, Pixel};

vector_claims! {
    classify_ops_rgb: a_change_in_any_lane_gets_the_models_op::<_, 3>,
    classify_ops_rgba: a_change_in_any_lane_gets_the_models_op::<_, 4>,
    classify_runs_rgb: a_run_inside_a_group_gets_one_op::<_, 3>,
    classify_runs_rgba: a_run_inside_a_group_gets_one_op::<_, 4>,
}

#[inline(always)]
fn a_change_in_any_lane_gets_the_models_op<S: Lanes, const N: usize>(simd: S) {
    hide_hashes();
    let (mut block, model, pixel) = (any_block(), Model::any(), any_pixel("pixel"));
    assume((word(pixel) != word(model.previous())) & implies(N == 3, pixel.a & model.previous().a == 255));
    // What the passes before this one are for.
    let (slot, hit) = (slot_of(pixel) as u8, u8::from(model.held(slot_of(pixel)) == word(pixel)));

    // The same pixel goes to each lane in turn, so the solver does the arithmetic once.
    let (mut bytes, mut len) = ([0; 5], 0);
    for lane in 0..S::LANES {
        let others = replace_lane(&mut block, lane, ([model.previous(), pixel], slot, hit));
        let (ops, _) = classify::<S, N>(simd, &block, 0);
        replace_lane(&mut block, lane, others);
        let found = (ops.bytes.map(|plane| plane[lane]), ops.len[lane]);
        if lane == 0 {
            (bytes, len) = found;
        }
        let is_alike = (0..5).fold(found.1 == len, |all, at| all & (found.0[at] == bytes[at]));
        check(is_alike, "every lane chooses alike");
    }

    let op = model.choose(pixel);
    check((usize::from(len) == op.to_bytes().len()) & begins_with(&bytes, op), "the op is the model's");
    every_change_is_possible(Some(op), N);
}

/// The runs at either end of a group go on outside it, and are left to the caller.
#[inline(always)]
fn a_run_inside_a_group_gets_one_op<S: Lanes, const N: usize>(simd: S) {
    let block = any_block();
    let (ops, changes) = classify::<S, N>(simd, &block, 0);
    let (mut repeats, mut has_changed, mut longest) = (0u8, false, 0);
    for lane in 0..S::LANES {
        let differs = |plane: &[u8]| plane[MAX_LANES + lane] != plane[MAX_LANES + lane - 1];
        let is_change = block.planes.0[..N].iter().fold(false, |any, plane| any | differs(plane));
        check((changes >> lane & 1 == 1) == is_change, "the changes are marked");

        repeats = select_unpredictable(is_change, 0, repeats.wrapping_add(1));
        has_changed = (has_changed & (lane % S::WINDOW > 0)) | is_change;
        let precedes_change = (changes >> lane & 2 != 0) & ((lane + 1) % S::WINDOW > 0);
        let ends_a_run = !is_change & has_changed & precedes_change;
        check(
            implies(!is_change, ops.len[lane] == u8::from(ends_a_run))
                & implies(ends_a_run, ops.bytes[0][lane] == repeats.wrapping_add(191)),
            "a run has one op, in its last lane",
        );
        longest = longest.max(select_unpredictable(ends_a_run, repeats, 0));
    }
    possible(usize::from(longest) == S::WINDOW - 2, "the longest run inside a group");
}

fn any_block() -> Block {
    let mut block = Block::new();
    for (plane, name) in block.planes.0.iter_mut().zip(["red", "green", "blue", "alpha"]) {
        plane[..2 * MAX_LANES].copy_from_slice(&any::<[u8; 2 * MAX_LANES]>(name));
    }
    block.slots.0[..MAX_LANES].copy_from_slice(&any::<[u8; MAX_LANES]>("slots"));
    block.hits.0[..MAX_LANES].copy_from_slice(&any::<[u8; MAX_LANES]>("hits"));
    block
}

/// The pixel before a lane and its own, its slot, and whether the index held it.
type Lane = ([Pixel; 2], u8, u8);

fn replace_lane(block: &mut Block, lane: usize, (pixels, slot, hit): Lane) -> Lane {
    let mut pixels = pixels.map(<[u8; 4]>::from);
    for (at, pixel) in (MAX_LANES + lane - 1..).zip(&mut pixels) {
        for (plane, channel) in block.planes.0.iter_mut().zip(pixel) {
            swap(&mut plane[at], channel);
        }
    }
    (pixels.map(Pixel::from), replace(&mut block.slots.0[lane], slot), replace(&mut block.hits.0[lane], hit))
}
