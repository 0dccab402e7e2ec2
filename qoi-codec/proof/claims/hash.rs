//! The model's hash and the scalar coders' are the specification's.

use super::Spread;
use crate::Pixel;
use crate::model::proof::{any_pixel, slot_of};
use crate::proof::{any, check, claims, possible};

claims! {
    model_hash: the_hash_is_the_specifications(),
    fast_hash: the_fast_hash_is_the_models(),
}

fn the_hash_is_the_specifications() {
    let pixel = any_pixel("pixel");
    let [r, g, b, a] = <[u8; 4]>::from(pixel).map(usize::from);
    check(slot_of(pixel) == (r * 3 + g * 5 + b * 7 + a * 11) % 64, "the hash is the specification's");
    possible(slot_of(pixel) == 63, "the last slot");
}

fn the_fast_hash_is_the_models() {
    let spread = Spread(any::<u64>("spread pixel") & Spread::CHANNELS);
    check(spread.slot() == by_the_model(spread), "the fast hash is the model's");
    possible(spread.slot() == 63, "the last slot");
}

/// Runs in place of [`Spread::slot`] in a claim that hides the hashes.
#[allow(unsafe_code)]
#[unsafe(export_name = "proof_fast_hash_by_the_model")]
fn by_the_model(spread: Spread) -> usize {
    check(spread.0 & !Spread::CHANNELS == 0, "the fast hash is used only where it is proved");
    slot_of(Pixel::from(spread.word().to_le_bytes()))
}
