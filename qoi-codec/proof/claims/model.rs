//! The round trip on the model, by induction over the pixels, and what else holds of its ops.

use core::hint::black_box;

use super::{Model, OpEncoder};
use crate::op::op_len;
use crate::proof::{any, any_under, assume, check, claims, hide_hashes, implies, possible};
use crate::state::{State, Word};
use crate::{Op, OpKind, Pixel, RunLength, Slot};

claims! {
    round_trip_base: the_coders_start_in_step(),
    round_trip_step: any_pixel_keeps_the_coders_in_step(),
    round_trip_finish: the_end_gives_the_pixels_owed(),
    op_bytes: any_bytes_mean_what_the_specification_says(),
    no_repeated_index: no_index_op_follows_itself(),
    shortest_op: no_shorter_op_gives_the_pixel(),
}

const ZEROS: Word = 0;
const BLACK: Word = 0xff00_0000;
const SLOT_OF_BLACK: usize = 53;

fn the_coders_start_in_step() {
    let (encoder, decoder) = black_box((OpEncoder::new(), Model::new()));
    let slot = any_under(64, "slot");
    check(are_in_step(&encoder, &decoder) & agree_on(slot, &encoder, &decoder), "the coders start in step");
    check(encoder.run == 0, "no pixel is owed at the start");
    check(word(decoder.previous) == BLACK, "the first previous pixel is opaque black");
    check((decoder.held(slot) == ZEROS) & (encoder.model.held(slot) == ZEROS), "the index starts as zeros");
    possible(true, "the start");
}

fn any_pixel_keeps_the_coders_in_step() {
    let (mut encoder, mut decoder) = any_coders_in_step();
    let (pixel, slot) = (any_pixel("pixel"), any_under(64, "slot"));
    assume(agree_on(slot, &encoder, &decoder) & agree_on(slot_of(pixel), &encoder, &decoder));

    // The decoder has yet to give `owed` copies of `previous`, and then `pixel`.
    let (previous, owed) = (word(decoder.previous), u32::from(encoder.run));
    let (mut given, mut last) = (0, None);
    for op in encoder.push(pixel) {
        let op = through_bytes(op);
        let (decoded, end) = (word(decoder.apply(op)), given + op.pixel_count());
        check(
            implies(given < owed, decoded == previous) & implies(end > owed, decoded == word(pixel)),
            "the decoder gives the pixels in order",
        );
        (given, last) = (end, Some(op));
    }
    check(given + u32::from(encoder.run) == owed + 1, "each pixel is given or owed");
    check(
        (word(decoder.previous) == word(pixel)) & implies(given < owed, word(pixel) == previous),
        "the pixels owed equal the previous one",
    );
    check(implies((word(pixel) == previous) & (owed < 61), given == 0), "a run is not cut short");
    check(are_in_step(&encoder, &decoder) & agree_on(slot, &encoder, &decoder), "the coders stay in step");

    every_op_is_possible(last, 4);
    possible(last.is_none(), "a repeat that is owed");
    possible(encoder.model.held(slot) != decoder.held(slot), "indexes that differ");
}

fn the_end_gives_the_pixels_owed() {
    let (encoder, mut decoder) = any_coders_in_step();
    let (previous, owed) = (word(decoder.previous), u32::from(encoder.run));
    let mut given = 0;
    if let Some(op) = encoder.finish().map(through_bytes) {
        check(word(decoder.apply(op)) == previous, "the last op repeats the previous pixel");
        given = op.pixel_count();
    }
    check(given == owed, "the end gives the pixels owed");
    possible(owed == 0, "nothing owed");
    possible(owed == 61, "the most owed");
}

/// A mistake that both coders shared would survive the round trip. This is the specification again,
/// in its own numbers.
fn any_bytes_mean_what_the_specification_says() {
    hide_hashes();
    let (mut decoder, bytes) = (Model::any(), any::<[u8; 5]>("bytes"));
    let ([first, second, third, fourth, fifth], Pixel { r, g, b, a }) = (bytes, decoder.previous);
    let moved = |channel: u8, by: u8, bias: u8| channel.wrapping_add(by).wrapping_sub(bias);
    let low = first & 63;
    let (len, count, expected) = match first {
        0..64 => (1, 1, decoder.held(low.into()).to_le_bytes()),
        64..128 => (1, 1, [moved(r, low >> 4, 2), moved(g, low >> 2 & 3, 2), moved(b, low & 3, 2), a]),
        128..192 => {
            let (red, blue) = (low + (second >> 4), low + (second & 15));
            (2, 1, [moved(r, red, 32 + 8), moved(g, low, 32), moved(b, blue, 32 + 8), a])
        }
        192..254 => (1, low + 1, [r, g, b, a]),
        254 => (4, 1, [second, third, fourth, a]),
        255 => (5, 1, [second, third, fourth, fifth]),
    };
    let (op, expected) = (parse(&bytes), Pixel::from(expected));
    check(begins_with(&bytes, op) & (op.to_bytes().len() == len), "an op is written as it is read");
    let available = any_under(6, "bytes available");
    check(Op::parse(&bytes[..available]) == (available >= len).then_some(op), "an op needs just its bytes");

    let slot = any_under(64, "slot");
    let held = if slot == slot_of(expected) { word(expected) } else { decoder.held(slot) };
    let decoded = word(decoder.apply(op));
    check((decoded == word(expected)) & (op.pixel_count() == count.into()), "an op gives its pixels");
    check((word(decoder.previous) == decoded) & (decoder.held(slot) == held), "an op writes to one slot");
    check(
        (Slot::new(first).is_some() == (first < 64))
            & (RunLength::new(first).is_some() == matches!(first, 1..=62)),
        "a slot or run can be made only if it has a byte",
    );
    every_op_is_possible(Some(op), 4);
}

/// By induction: while the last op is an INDEX, its slot holds the previous pixel.
fn no_index_op_follows_itself() {
    hide_hashes();
    let (mut encoder, slot) = (OpEncoder::any(), any_under(64, "slot"));
    let holds_previous = |encoder: &OpEncoder| encoder.model.held(slot) == word(encoder.model.previous);
    let was_last = any::<u8>("whether its INDEX came last") != 0;
    assume(implies(was_last, holds_previous(&encoder)));

    let mut is_last = was_last;
    for op in encoder.push(any_pixel("pixel")) {
        let is_this = op == Op::Index(Slot::wrapping(slot as u8));
        check(!(is_last & is_this), "no INDEX follows itself");
        is_last = is_this;
    }
    check(implies(is_last, holds_previous(&encoder)), "the last INDEX names the previous pixel");
    possible(was_last & is_last, "the same INDEX after a run");
    possible(was_last & !is_last, "another op after an INDEX");
}

fn no_shorter_op_gives_the_pixel() {
    let (encoder, decoder) = any_coders_in_step();
    let (pixel, bytes) = (any_pixel("pixel"), any::<[u8; 5]>("rival op"));
    let (rival, slot) = (parse(&bytes), usize::from(bytes[0] % 64));
    assume(agree_on(slot, &encoder, &decoder) & decoder.is_sound_at(slot));
    assume(word(decoder.peek(rival)) == word(pixel));

    let chosen = encoder.model.choose(pixel);
    let is_shorter = op_len(bytes[0]) < chosen.to_bytes().len();
    let is_index = rival.kind() == OpKind::Index;
    let is_from_opening_run = is_index & (word(pixel) == BLACK) & (encoder.model.held(slot) == ZEROS);
    let is_from_unwritten_slot = is_index & (word(pixel) == ZEROS) & (slot != 0);
    check(implies(is_shorter, is_from_opening_run | is_from_unwritten_slot), "no shorter op gives the pixel");

    every_op_is_possible(Some(chosen), 4);
    possible(is_shorter & is_from_opening_run, "black from the opening run");
    possible(is_shorter & is_from_unwritten_slot, "zeros from a slot never written");
}

/// The part of the induction's invariant that is not about each slot.
fn are_in_step(encoder: &OpEncoder, decoder: &Model) -> bool {
    let (previous, slot) = (word(decoder.previous), slot_of(decoder.previous));
    let is_stored = (encoder.model.held(slot) == previous) & (decoder.held(slot) == previous);
    let is_opening_run = (previous == BLACK) & (encoder.model.held(SLOT_OF_BLACK) == ZEROS);
    (word(encoder.model.previous) == previous) & (encoder.run < 62) & (is_stored | is_opening_run)
}

/// The part that is. A claim assumes it of the slots that it needs, and proves it of any.
fn agree_on(slot: usize, encoder: &OpEncoder, decoder: &Model) -> bool {
    let (ours, theirs) = (encoder.model.held(slot), decoder.held(slot));
    (ours == theirs) | ((slot == SLOT_OF_BLACK) & (ours == ZEROS) & (theirs == BLACK))
}

fn any_coders_in_step() -> (OpEncoder, Model) {
    hide_hashes();
    let (encoder, decoder) = (OpEncoder::any(), Model::any());
    assume(are_in_step(&encoder, &decoder));
    (encoder, decoder)
}

/// Writes the op, and reads it back with any bytes after it.
fn through_bytes(op: Op) -> Op {
    let (bytes, mut stream) = (op.to_bytes(), any::<[u8; 5]>("later bytes"));
    stream[..bytes.len()].copy_from_slice(&bytes);
    let read = parse(&stream);
    check(read.to_bytes().len() == bytes.len(), "the next op is read from where it was written");
    read
}

pub(crate) fn parse(bytes: &[u8]) -> Op {
    Op::parse(bytes).expect("any five bytes start with an op")
}

pub(crate) fn begins_with(bytes: &[u8], op: Op) -> bool {
    op.to_bytes().iter().enumerate().fold(true, |same, (at, &byte)| same & (bytes[at] == byte))
}

pub(crate) fn every_op_is_possible(op: Option<Op>, channels: usize) {
    possible(matches!(op, Some(Op::Run(_))), "RUN");
    every_change_is_possible(op, channels);
}

/// Three channels have no use for RGBA.
pub(crate) fn every_change_is_possible(op: Option<Op>, channels: usize) {
    let kind = op.map(Op::kind);
    possible(kind == Some(OpKind::Index), "INDEX");
    possible(kind == Some(OpKind::Diff), "DIFF");
    possible(kind == Some(OpKind::Luma), "LUMA");
    possible(kind == Some(OpKind::Rgb), "RGB");
    if channels == 4 {
        possible(kind == Some(OpKind::Rgba), "RGBA");
    }
}

pub(crate) fn any_pixel(name: &str) -> Pixel {
    any::<[u8; 4]>(name).into()
}

pub(crate) fn word(pixel: Pixel) -> Word {
    Word::from_le_bytes(pixel.into())
}

pub(crate) fn slot_of(pixel: Pixel) -> usize {
    pixel.slot().get().into()
}

impl Model {
    pub(crate) fn any() -> Self {
        Self { previous: any_pixel("previous pixel"), index: any::<[[u8; 4]; 64]>("index").map(Pixel::from) }
    }

    pub(crate) fn held(&self, slot: usize) -> Word {
        word(self.index[slot])
    }

    /// Whether the slot holds zeros or a pixel that hashes there. This is so at the start, and stays
    /// so because an op writes only its own pixel to its own slot.
    pub(crate) fn is_sound_at(&self, slot: usize) -> bool {
        (self.held(slot) == ZEROS) | (slot_of(self.index[slot]) == slot)
    }

    pub(crate) fn to_state(&self, run: u8) -> State {
        State { index: self.index.map(word), previous: word(self.previous), run }
    }

    pub(crate) fn equals_at(&self, slot: usize, state: &State) -> bool {
        (state.previous == word(self.previous)) & (state.index[slot] == self.held(slot))
    }
}

impl OpEncoder {
    pub(crate) fn any() -> Self {
        Self { model: Model::any(), run: any_under(62, "repeats owed") as u8 }
    }

    pub(crate) fn parts(&self) -> (&Model, u8) {
        (&self.model, self.run)
    }
}
