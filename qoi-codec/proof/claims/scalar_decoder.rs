//! One turn of the scalar decoder's loops equals the model.

use core::hint::black_box;

use super::decode_loosely;
use crate::Model;
use crate::model::proof::{every_op_is_possible, parse, word};
use crate::proof::{any, any_under, assume, check, claims, hide_hashes, implies};
use crate::state::{OPAQUE, Word};

claims! {
    scalar_decoder_rgb: any_op_is_decoded_as_by_the_model::<3, 0>(),
    scalar_decoder_rgba: any_op_is_decoded_as_by_the_model::<4, 0>(),
    scalar_decoder_opaque: any_op_is_decoded_as_by_the_model::<4, OPAQUE>(),
    scalar_decoder_last_ops: any_op_near_the_end_is_applied_as_by_the_model(),
}

/// Enough for the longest run, and what may be written past it.
const ROOM: usize = 512;

fn any_op_is_decoded_as_by_the_model<const N: usize, const FORCED: Word>() {
    hide_hashes();
    let (mut model, bytes, slot) = (Model::any(), any::<[u8; 5]>("bytes"), any_under(64, "slot"));
    assume(model.is_sound_at(slot) & model.is_sound_at(usize::from(bytes[0] % 64)));

    // Five bytes make the loop go round once.
    let (mut state, mut output) = (model.to_state(0), any::<[u8; ROOM]>("output before"));
    let done = decode_loosely::<N, FORCED>(&mut state, black_box(&bytes), black_box(&mut output));

    let op = parse(&bytes);
    let pixel = (word(model.apply(op)) | FORCED).to_le_bytes();
    check((done.bytes == op.to_bytes().len()) & (done.pixels == op.pixel_count().into()), "one op is taken");
    let (number, channel) = (any_under(64, "pixel of the op"), any_under(N, "channel"));
    check(
        implies((number as u64) < done.pixels, output[number * N + channel] == pixel[channel]),
        "the pixels are the model's",
    );
    check(model.equals_at(slot, &state) & (state.run == 0), "the state is the model's");
    check(model.is_sound_at(slot), "the next turn's assumptions hold");
    every_op_is_possible(Some(op), 4);
}

fn any_op_near_the_end_is_applied_as_by_the_model() {
    hide_hashes();
    let (mut model, op) = (Model::any(), parse(&any::<[u8; 5]>("bytes")));
    let mut state = model.to_state(0);
    state.apply(op);
    model.apply(op);
    check(model.equals_at(any_under(64, "slot"), &state), "the state is the model's");
    check(u32::from(state.run) == op.pixel_count(), "the op's pixels are owed");
    every_op_is_possible(Some(op), 4);
}
