//! The one place where the two coders' indexes differ: the decoder stores the pixel of a run that
//! opens the image, and the encoder does not.

use qoi_codec::{Model, Op, OpEncoder, Pixel};

use crate::cases::ZEROS;

/// The two pixels that a state starts with, a rival for the slot of each, and one in a third slot.
const ALPHABET: [Pixel; 5] =
    [Pixel::START, ZEROS, Pixel::new(64, 0, 0, 255), Pixel::new(64, 0, 0, 0), Pixel::new(1, 1, 1, 255)];

#[test]
fn both_coders_start_with_opaque_black_and_an_index_of_zeros() {
    assert_eq!((Model::new().previous(), Model::new().index()), (Pixel::new(0, 0, 0, 255), &[ZEROS; 64]));
    assert_eq!(ALPHABET.map(|pixel| pixel.slot().get()), [53, 0, 53, 0, 4]);
}

/// The two coders, and what lies between them.
#[derive(Clone, PartialEq)]
struct Pair {
    encoder: OpEncoder,
    decoder: Model,
    /// Pixels that went in and have not come out.
    owed: Vec<Pixel>,
    last_op: Option<Op>,
}

impl Pair {
    fn decode(&mut self, ops: impl IntoIterator<Item = Op>) {
        for op in ops {
            let pixel = self.decoder.apply(op);
            assert!(self.owed.drain(..op.pixel_count() as usize).all(|owed| owed == pixel), "{op:?}");
            assert!(!matches!(op, Op::Index(_)) || self.last_op != Some(op), "{op:?} came twice");
            self.last_op = Some(op);
        }
    }
}

/// Visits every state that the pair can reach, so it covers such images of any length.
#[test]
fn every_image_of_five_awkward_colours_comes_back_with_no_index_op_repeated() {
    let mut reached =
        vec![Pair { encoder: OpEncoder::new(), decoder: Model::new(), owed: vec![], last_op: None }];
    let mut visited = 0;
    while let Some(pair) = reached.get(visited).cloned() {
        visited += 1;
        let mut ended = pair.clone();
        ended.decode(pair.encoder.clone().finish());
        assert_eq!(ended.owed, []);

        for pixel in ALPHABET {
            let mut next = pair.clone();
            next.owed.push(pixel);
            let ops = next.encoder.push(pixel);
            next.decode(ops);
            // Only whether it was an INDEX, and which, matters to the next op.
            next.last_op = next.last_op.filter(|op| matches!(op, Op::Index(_)));
            if !reached.contains(&next) {
                reached.push(next);
            }
        }
    }
    assert!(visited > 62 * ALPHABET.len(), "only {visited} states");
}
