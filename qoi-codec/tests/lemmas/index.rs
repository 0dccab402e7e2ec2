//! What the index holds, and when the encoder uses it.

use qoi_codec::{Model, Op, OpKind, Pixel};

use crate::cases::{add, for_every_pixel, model_after, scrambled, short_ops};

/// A state in which every slot has been written.
fn full_model() -> Model {
    let model = model_after((1..1000).map(scrambled));
    assert!((0..).zip(model.index()).all(|(slot, pixel)| pixel.slot().get() == slot));
    model
}

#[test]
fn every_op_makes_its_pixel_the_previous_one_and_writes_it_to_its_slot_alone() {
    let long_ops =
        (0..1000).map(scrambled).flat_map(|p @ Pixel { r, g, b, .. }| [Op::Rgb([r, g, b]), Op::Rgba(p)]);
    let states = [Model::new(), full_model()];
    for op in short_ops().chain(long_ops) {
        for before in &states {
            let (mut after, mut index) = (before.clone(), *before.index());
            let pixel = after.apply(op);
            index[usize::from(pixel.slot().get())] = pixel;
            assert_eq!((pixel, after.previous(), after.index()), (before.peek(op), pixel, &index), "{op:?}");
        }
    }
}

#[test]
#[ignore = "slow: 2^32 cases"]
fn index_is_chosen_for_no_pixel_but_those_that_their_slots_hold() {
    let (model, mut hits) = (full_model(), 0);
    for_every_pixel(|pixel| {
        if let Op::Index(slot) = model.choose(pixel) {
            assert_eq!((slot, model.index()[usize::from(slot.get())]), (pixel.slot(), pixel));
            hits += 1;
        }
    });
    assert_eq!(hits, 63, "all but the previous pixel");
}

/// With the lemma above: the only pixel that could repeat an INDEX op gets a RUN.
#[test]
#[ignore = "slow: 2^32 cases"]
fn every_pixel_comes_back_by_index_and_is_then_repeated_by_run() {
    let mut model = Model::new();
    for_every_pixel(|pixel| {
        model.apply(Op::Rgba(pixel));
        model.apply(Op::Rgba(add(pixel, Pixel::new(1, 0, 0, 0))));
        let op = model.choose(pixel);
        assert_eq!((op, model.apply(op)), (Op::Index(pixel.slot()), pixel));
        assert_eq!(model.choose(pixel).kind(), OpKind::Run, "{pixel:?}");
    });
}
