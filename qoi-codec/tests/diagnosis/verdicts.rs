//! Each mistake on each picture, with the reference and without.

use std::collections::BTreeMap;

use qoi_codec::Op;

use crate::encoder::{Encoder, Picture, Step};
use crate::mistakes::{IN_THE_TABLE, OUTSIDE_THE_TABLE, STYLES, mistake};
use crate::pictures::{corpus, drawn, names, sprite};

/// The variations that must be repaired from the file alone.
const REPAIRED: [(&str, &str); 5] = [
    ("little-endian-header", ""),
    ("text-mode", ""),
    ("run-bias", "up to 61"),
    ("run-bias", "up to 32"),
    ("unflushed-run", ""),
];

/// Of the files that a variation spoils, how many get each result.
#[derive(Debug, Default)]
struct Score {
    spoiled: usize,
    named: usize,
    named_alone: usize,
    repaired: usize,
}

#[derive(Default)]
struct Trial {
    scores: BTreeMap<(&'static str, &'static str), Score>,
    faults: Vec<String>,
}

impl Trial {
    /// `expected` is `None` for a mistake outside the table.
    fn judge(
        &mut self,
        expected: Option<&'static str>,
        variation: &'static str,
        file: &[u8],
        (name, picture): &(String, Picture),
    ) {
        if picture.is_in(file) {
            return;
        }
        let (with, alone) = (picture.diagnose(file), qoi_codec::diagnosis::Diagnosis::new(file, None));
        let key = (expected.unwrap_or("outside"), variation);
        let mut fault = |what: String| self.faults.push(format!("{key:?} on {name}: {what}"));
        let expected = Vec::from_iter(expected);
        // Where only the opening run is blind to alpha, the file is byte for byte that of another start.
        if expected == ["alpha"] && file == Encoder::with(mistake("start-state", "zeros")).encode(picture) {
            return;
        }
        // A lone INDEX of the wrong slot may as well be a damaged byte.
        let reads = || qoi_codec::ops(file).unwrap().filter(|op| matches!(op.op(), Some(Op::Index(_))));
        if expected == ["hash"] && with.causes().is_empty() && reads().count() == 1 {
            return;
        }
        if names(&with) != expected || with.explains_reference() == expected.is_empty() {
            fault(format!("with the reference, {:?}", with.causes()));
        }
        if !alone.causes().is_empty() && names(&alone) != expected {
            fault(format!("alone, {:?}", alone.causes()));
        }
        match alone.repaired() {
            Some(repaired) if !picture.is_in(repaired) => fault("repaired to another picture".into()),
            None if REPAIRED.contains(&key) => fault("not repaired".into()),
            _ => {}
        }
        let score = self.scores.entry(key).or_default();
        score.spoiled += 1;
        score.named += usize::from(!with.causes().is_empty());
        score.named_alone += usize::from(!alone.causes().is_empty());
        score.repaired += usize::from(alone.repaired().is_some());
    }

    fn of(pictures: impl IntoIterator<Item = (String, Picture)>) -> Self {
        let mut trial = Self::default();
        for picture in pictures {
            for &(cause, variation, change) in IN_THE_TABLE {
                trial.judge(Some(cause), variation, &Encoder::with(change).encode(&picture.1), &picture);
            }
            for &(variation, change) in OUTSIDE_THE_TABLE {
                trial.judge(None, variation, &Encoder::with(change).encode(&picture.1), &picture);
            }
        }
        trial
    }

    fn assert_faultless(&self) {
        self.scores.iter().for_each(|(key, score)| println!("{key:?}: {score:?}"));
        assert!(self.faults.is_empty(), "{}", self.faults.join("\n"));
    }
}

#[test]
fn every_mistake_is_named_on_drawn_pictures_and_none_is_guessed() {
    let trial = Trial::of(drawn());
    trial.assert_faultless();
    let outside = OUTSIDE_THE_TABLE.iter().map(|it| ("outside", it.0));
    for key in IN_THE_TABLE.iter().map(|it| (it.0, it.1)).chain(outside) {
        assert!(trial.scores.contains_key(&key), "{key:?} spoils no picture");
    }
}

#[test]
#[ignore = "needs ../shared/corpus"]
fn every_mistake_is_named_on_the_corpus_and_none_is_guessed() {
    Trial::of(corpus(150_000)).assert_faultless();
}

#[test]
fn the_encoders_style_makes_no_difference() {
    let mut trial = Trial::default();
    for (class, picture) in drawn() {
        for (style, restyle) in STYLES {
            let picture = (format!("{class}, {style}"), picture.clone());
            for &(cause, variation, change) in IN_THE_TABLE {
                let mut encoder = Encoder::with(restyle);
                change(&mut encoder);
                // Such runs would fill slots with pixels that no op gave.
                if encoder.blind_to_alpha.contains(&Step::Run) && (encoder.stores_after)(Step::Run) {
                    continue;
                }
                trial.judge(Some(cause), variation, &encoder.encode(&picture.1), &picture);
            }
        }
    }
    trial.assert_faultless();
}

#[test]
fn several_mistakes_are_all_named() {
    let picture = sprite();
    for (mistakes, is_repaired) in [
        (&[("text-mode", ""), ("little-endian-header", ""), ("run-bias", "up to 61")][..], true),
        (&[("little-endian-header", ""), ("unflushed-run", "")], true),
        (&[("little-endian-header", ""), ("hash", "XOR")], false),
        (&[("diff-bias", "reversed"), ("luma-order", ""), ("alpha", "RGB")], false),
        (&[("diff-bias", "none, unmasked"), ("luma-bias", "none, unmasked")], false),
        (
            &[("run-too-long", "64"), ("unflushed-run", ""), ("hash", "no alpha"), ("start-state", "zeros")],
            false,
        ),
        (&[("sides-swapped", ""), ("channel-order", "BGRA"), ("flipped-rows", "")], false),
    ] {
        let file = Encoder::with(|it| mistakes.iter().for_each(|(cause, name)| mistake(cause, name)(it)))
            .encode(&picture);
        assert_eq!(names(&picture.diagnose(&file)), Vec::from_iter(mistakes.iter().map(|it| it.0)));
        let alone = qoi_codec::diagnosis::Diagnosis::new(&file, None);
        assert_eq!(
            alone.repaired().map(|file| picture.is_in(file)),
            is_repaired.then_some(true),
            "{mistakes:?}"
        );
    }
}

#[test]
fn an_index_that_always_hits_is_not_taken_for_one_that_starts_full() {
    let picture = Picture { width: 2, channels: 3, pixels: vec![[10, 20, 30, 255], [255; 4]] };
    let file =
        Encoder::with(|it| (it.index[9], it.index[38]) = ([10, 20, 30, 255], [255; 4])).encode(&picture);
    assert_eq!((&file[14..16], picture.diagnose(&file).causes()), (&[9, 38][..], &[][..]));
}

#[test]
fn a_flat_picture_of_another_colour_is_not_taken_for_another_start() {
    let flat = |level| Picture { width: 10, channels: 3, pixels: vec![[level, level, level, 255]; 100] };
    assert_eq!(flat(0).diagnose(&Encoder::RIGHT.encode(&flat(255))).causes(), []);
}
