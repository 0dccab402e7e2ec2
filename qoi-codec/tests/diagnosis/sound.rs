//! A sound file is never blamed.

use qoi_codec::diagnosis::{Diagnosis, Reference};

use crate::encoder::{Encoder, Picture};
use crate::mistakes::STYLES;
use crate::pictures::{corpus, drawn, shared_files};

#[track_caller]
fn assert_blameless(name: &str, file: &[u8]) {
    let image = qoi_codec::decode(file).unwrap();
    for reference in [None, Some(Reference::new(image.header(), image.pixels()).unwrap())] {
        let diagnosis = Diagnosis::new(file, reference);
        assert_eq!((diagnosis.causes(), diagnosis.repaired()), (&[][..], None), "{name}");
    }
}

fn assert_no_encoding_is_blamed(pictures: impl IntoIterator<Item = (String, Picture)>) {
    for (name, picture) in pictures {
        for (style, restyle) in STYLES {
            let file = Encoder::with(restyle).encode(&picture);
            assert!(picture.is_in(&file), "{name}, {style}");
            assert_blameless(&format!("{name}, {style}"), &file);
        }
        assert_blameless(
            &name,
            &qoi_codec::encode_draft(picture.header(), picture.pixels.as_flattened()).unwrap(),
        );
    }
}

#[test]
fn no_encoding_of_a_drawn_picture_is_blamed() {
    assert_no_encoding_is_blamed(drawn());
}

#[test]
#[ignore = "needs ../shared/corpus"]
fn no_encoding_of_the_corpus_is_blamed() {
    assert_no_encoding_is_blamed(corpus(usize::MAX));
}

#[test]
#[ignore = "needs ../shared/real-files"]
fn no_file_of_another_encoder_is_blamed() {
    for path in shared_files("real-files") {
        assert_blameless(&path.display().to_string(), &std::fs::read(&path).unwrap());
    }
}

#[test]
fn no_vector_that_decodes_is_blamed() {
    for row in include_str!("../codec/vectors.tsv").lines().skip(1).filter(|row| !row.contains("\terror")) {
        let [name, hex, ..] = row.split('\t').collect::<Vec<_>>()[..] else { panic!("{row}") };
        let file = (0..hex.len()).step_by(2).map(|at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap());
        assert_blameless(name, &Vec::from_iter(file));
    }
}

#[test]
fn dropping_alpha_with_the_fourth_channel_is_no_mistake() {
    let picture = crate::pictures::sprite();
    let encoder = Encoder::with(|it| it.pixel = |[r, g, b, _]| [r, g, b, 255]);
    assert_eq!(picture.diagnose(&encoder.encode(&Picture { channels: 3, ..picture.clone() })).causes(), []);
}
