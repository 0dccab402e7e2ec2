//! Every run state splits correctly. The state is a count of 0 to 61 repeats not yet written.

use qoi_codec::{Op, OpEncoder, Pixel, RunLength};

use crate::cases::model_after;

fn run(pixels: u8) -> Option<Op> {
    RunLength::new(pixels).map(Op::Run)
}

/// Pixels after which a run may start: none, or ones that end in each other kind of op.
fn openings() -> [Vec<Pixel>; 6] {
    let [diff, luma, rgb, rgba] =
        [[1, 1, 1, 255], [20, 20, 20, 255], [200, 9, 9, 255], [1, 2, 3, 4]].map(Pixel::from);
    [vec![], vec![diff], vec![luma], vec![rgb], vec![rgba], vec![rgb, rgba, rgb]]
}

#[test]
fn in_every_run_state_a_repeat_a_change_and_the_end_each_write_the_pixels_owed() {
    for opening in openings() {
        let model = model_after(opening.iter().copied());
        let mut start = OpEncoder::new();
        opening.iter().for_each(|&pixel| start.push(pixel).for_each(drop));

        let mut encoder = start.clone();
        for owed in 0..62 {
            assert_eq!(encoder.clone().finish(), run(owed));

            for &other in openings().iter().flatten().filter(|&&other| other != model.previous()) {
                let (mut interrupted, mut without_run) = (encoder.clone(), start.clone());
                let expected: Vec<Op> = run(owed).into_iter().chain(without_run.push(other)).collect();
                assert_eq!(interrupted.push(other).collect::<Vec<_>>(), expected);
                assert_eq!(interrupted, without_run, "a run of {owed} left a trace");
            }

            let ops: Vec<Op> = encoder.push(model.previous()).collect();
            assert_eq!(ops, Vec::from_iter(run(62).filter(|_| owed == 61)));
        }
        assert_eq!(encoder, start, "there are no other states, so this covers runs of any length");
    }
}

#[test]
fn every_run_op_gives_its_length_of_the_previous_pixel_and_changes_no_state_after_another_op() {
    for opening in openings() {
        let before = model_after(opening.iter().copied());
        for length in 1..=62 {
            let (op, mut after) = (run(length).unwrap(), before.clone());
            assert_eq!((after.apply(op), op.pixel_count()), (before.previous(), length.into()));
            assert_eq!(after == before, !opening.is_empty());
        }
    }
}
