//! The vector decoder plans each op as the model decodes it.

use super::{Found, Planner};
use crate::model::proof::{every_op_is_possible, parse, slot_of, word};
use crate::op::tag;
use crate::proof::{any, any_under, assume, check, hide_hashes, implies};
use crate::vector::proof::vector_claims;
use crate::vector::{Lanes, MAX_LANES, hash};
use crate::{Model, Op, OpKind, Pixel};

vector_claims! {
    plan_changes: any_lanes_change_leads_to_the_models_pixel,
    plan_slot: an_op_among_runs_gets_the_slot_of_its_source_plus_that_of_its_change,
}

#[inline(always)]
fn any_lanes_change_leads_to_the_models_pixel<S: Lanes>(simd: S) {
    let planes = any::<[[u8; MAX_LANES]; 5]>("planes of ops");
    let mut planner = Planner::new(simd, any("pixel before the ops"), any("guess of alpha"));
    let (changes, _) = planner.plan(simd, &Found::of(&planes), 0);

    let (model, lane) = (Model::any(), any_under(S::LANES, "lane"));
    let op = parse(&planes.map(|plane| plane[lane]));
    let (source, change) = (<[u8; 4]>::from(source(op, &model)), changes.map(|plane| plane[lane]));
    let sum = core::array::from_fn(|channel| source[channel].wrapping_add(change[channel]));
    check(word(Pixel::from(sum)) == word(model.peek(op)), "an op's source plus its change is its pixel");
    every_op_is_possible(Some(op), 4);
}

/// The hash is linear, so the sum of those two slots is the pixel's. A RUN adds nothing to it.
/// The sum over several other ops is too much for the solver.
#[inline(always)]
fn an_op_among_runs_gets_the_slot_of_its_source_plus_that_of_its_change<S: Lanes>(simd: S) {
    hide_hashes();
    let (model, bytes, alpha_guess) = (Model::any(), any::<[u8; 5]>("bytes"), any::<u8>("guess of alpha"));
    let slot_before = slot_of(model.previous()) as u8;
    let first_planner = Planner::new(simd, word(model.previous()), alpha_guess);
    let (mut predicted, mut slot_of_change) = (0, 0);
    for lane in 0..S::LANES {
        let mut planes = [[tag::RUN; MAX_LANES]; 5];
        for (plane, byte) in planes.iter_mut().zip(bytes) {
            plane[lane] = byte;
        }
        let mut planner = first_planner;
        let (changes, slots) = planner.plan(simd, &Found::of(&planes), 0);
        if lane == 0 {
            // `planes.rs` proves this hash. The solver is slow to see it again in another form.
            (predicted, slot_of_change) = (slots[0], usize::from(hash::<S>(changes)[0]));
        }
        let is_right = |at: usize| slots[at] == if at < lane { slot_before } else { predicted };
        check((0..S::LANES).fold(true, |all, at| all & is_right(at)), "every lane predicts alike");
    }

    let op = parse(&bytes);
    let source = source(op, &model);
    // The two ways in which a prediction may fail. The decoder checks it unless it can rule them out.
    assume(implies(op.kind() == OpKind::Rgb, source.a == alpha_guess));
    assume(implies(op.kind() == OpKind::Index, slot_of(source) == usize::from(bytes[0])));
    check(usize::from(predicted) == (slot_of(source) + slot_of_change) % 64, "the slot is predicted");
    every_op_is_possible(Some(op), 4);
}

/// What the op's change is added to.
fn source(op: Op, model: &Model) -> Pixel {
    match op {
        Op::Index(_) => model.peek(op),
        Op::Diff(_) | Op::Luma(_) | Op::Run(_) => model.previous(),
        Op::Rgb(_) => Pixel::new(0, 0, 0, model.previous().a),
        Op::Rgba(_) => Pixel::new(0, 0, 0, 0),
    }
}
