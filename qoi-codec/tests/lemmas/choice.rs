//! The op chosen for a difference restores the pixel, and no shorter op could.

use qoi_codec::{Op, OpKind, Pixel};

use crate::cases::{ZEROS, add, colours, model_after, pixel, scrambled, short_ops};

/// Every DIFF and LUMA op, with the difference that decoding it makes.
fn relative_ops() -> impl Iterator<Item = (Op, Pixel)> {
    let ops = short_ops().filter(|op| matches!(op, Op::Diff(_) | Op::Luma(_)));
    ops.map(|op| (op, model_after([ZEROS]).apply(op)))
}

#[test]
fn diff_and_luma_add_the_same_to_any_value_of_a_channel_and_keep_alpha() {
    for value in 0..=u8::MAX {
        let previous = add(Pixel::new(value, value, value, value), Pixel::new(0, 85, 170, 17));
        let model = model_after([previous]);
        for (op, difference) in relative_ops() {
            assert_eq!((model.peek(op), difference.a), (add(previous, difference), 0), "{op:?}");
        }
    }
}

#[test]
fn rgb_sets_any_colour_and_keeps_alpha() {
    let mut model = model_after([]);
    for (number, colour @ [r, g, b]) in (0..).zip(colours()) {
        let previous = model.apply(Op::Rgba(scrambled(number)));
        assert_eq!(model.apply(Op::Rgb(colour)), Pixel::new(r, g, b, previous.a));
    }
}

/// Checks every difference that changes alpha by one of these amounts.
fn assert_restored_by_the_shortest_op(alpha_changes: impl Iterator<Item = u8>) {
    // What the decoder can do, with no word from `choose`. By the two lemmas above, only RGBA
    // changes alpha and RGB makes any other difference.
    let mut shortest = vec![4u8; 1 << 24];
    for (op, difference) in relative_ops() {
        let known = &mut shortest[u32::from_le_bytes(difference.into()) as usize];
        *known = (op.to_bytes().len() as u8).min(*known);
    }

    for alpha_change in alpha_changes {
        for blue_change in 0..=u8::MAX {
            let first = u32::from_le_bytes([0, 0, blue_change, alpha_change]);
            // The new alpha is never 0, so the pixel is in no slot.
            let a = scrambled(first).a.max(1).wrapping_sub(alpha_change);
            let previous = Pixel { a, ..scrambled(first) };
            let model = model_after([previous]);
            for difference in first..=first + 0xffff {
                let next = add(previous, pixel(difference));
                let op = model.choose(next);
                assert_eq!(model.peek(op), next, "{op:?} after {previous:?}");
                assert_eq!(op.kind() == OpKind::Run, difference == 0, "{op:?} after {previous:?}");
                let len = shortest.get(difference as usize).map_or(5, |&len| usize::from(len));
                assert_eq!((op.to_bytes().len(), op.pixel_count()), (len, 1), "{op:?} after {previous:?}");
            }
        }
    }
}

#[test]
fn every_difference_in_colour_is_restored_by_the_shortest_op() {
    assert_restored_by_the_shortest_op(0..=0);
}

#[test]
#[ignore = "slow: 2^32 cases"]
fn every_difference_in_colour_and_alpha_is_restored_by_the_shortest_op() {
    assert_restored_by_the_shortest_op(0..=u8::MAX);
}
