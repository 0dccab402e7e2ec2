//! One turn of the scalar encoder's loop equals the model.

use core::hint::black_box;

use super::encode_stretch;
use crate::OpEncoder;
use crate::model::proof::{any_pixel, begins_with, every_op_is_possible};
use crate::proof::{any, any_under, assume, check, claims, hide_hashes, implies};

claims! {
    scalar_encoder_rgb: any_pixel_is_encoded_as_by_the_model::<3, false>(),
    scalar_encoder_rgb_regular: any_pixel_is_encoded_as_by_the_model::<3, true>(),
    scalar_encoder_rgba: any_pixel_is_encoded_as_by_the_model::<4, false>(),
    scalar_encoder_rgba_regular: any_pixel_is_encoded_as_by_the_model::<4, true>(),
}

fn any_pixel_is_encoded_as_by_the_model<const N: usize, const IS_REGULAR: bool>() {
    hide_hashes();
    let (mut encoder, pixel) = (OpEncoder::any(), any_pixel("pixel"));
    let (model, owed) = encoder.parts();
    assume(implies(N == 3, (model.previous().a == 255) & (pixel.a == 255)));

    let (mut state, mut bytes) = (model.to_state(owed), any::<[u8; 16]>("output before"));
    let input = [core::array::from_fn(|channel| <[u8; 4]>::from(pixel)[channel])];
    let len = encode_stretch::<N, IS_REGULAR>(&mut state, black_box(&input), black_box(&mut bytes));

    let (mut at, mut last) = (0, None);
    for op in encoder.push(pixel) {
        check(begins_with(&bytes[at..], op), "the bytes are the model's");
        (at, last) = (at + op.to_bytes().len(), Some(op));
    }
    check(len == at, "the length is the model's");
    let (model, owed) = encoder.parts();
    check(model.equals_at(any_under(64, "slot"), &state) & (state.run == owed), "the state is the model's");
    check((owed < 62) & implies(N == 3, model.previous().a == 255), "the next turn's assumptions hold");
    every_op_is_possible(last, N);
}
