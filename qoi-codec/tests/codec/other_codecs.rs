//! Files from other encoders, and our files in other decoders.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use proptest::prelude::*;
use proptest::test_runner::TestRunner;
use qoi_codec::{Channels, DecodeOptions, EncodeOptions, Error, Format, VectorLevel};
use sha2::{Digest, Sha256};

use crate::picture::{Picture, png_files};
use crate::qoi_h::QoiH;
use crate::scripts::{Played, scripts, seeded};
use crate::{oracle, streams};

fn shared(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared").join(name)
}

fn corpus() -> impl Iterator<Item = (PathBuf, Picture)> {
    let paths = png_files(&shared("corpus"));
    assert!(!paths.is_empty());
    paths.into_iter().map(|path| (path.clone(), Picture::read_png(&path)))
}

#[test]
#[ignore = "needs ../shared"]
fn real_files_decode_to_their_hashes() {
    let table = fs::read_to_string(shared("real-files/expected.tsv")).unwrap();
    assert!(table.lines().count() > 1);
    for line in table.lines().skip(1) {
        let [name, width, height, hash] = line.split('\t').collect::<Vec<_>>()[..] else { panic!("{line}") };
        let file = fs::read(shared("real-files").join(name)).unwrap();
        for level in VectorLevel::available() {
            let options = DecodeOptions::new().max_level(level).channels(Channels::Rgba);
            let image = options.decode(&file).expect(name);
            assert_eq!(
                [image.header().width(), image.header().height()].map(|side| side.to_string()),
                [width, height]
            );
            assert_eq!(format!("{:x}", Sha256::digest(image.pixels())), hash, "{name} at {level:?}");
            assert_eq!(image.format() != Format::Qoi, name.starts_with("draft/"), "{name}");
            match streams::decode(options, file.chunks(8192), 1 << 16) {
                Ok(pixels) => assert!(pixels == image.pixels(), "{name}"),
                Err(error) => assert!(
                    name.starts_with("draft/") && matches!(error, Error::PossibleDraft { .. }),
                    "{name}: {error}"
                ),
            }
        }
    }
}

#[test]
#[ignore = "needs ../shared"]
fn our_drafts_are_the_draft_encoders_bytes() {
    for name in ["dice", "rgb", "testcard_rgba"] {
        let file = fs::read(shared(&format!("real-files/draft/{name}-header14.qoi"))).unwrap();
        let image = qoi_codec::decode(&file).unwrap();
        assert!(
            qoi_codec::encode_draft(image.header(), image.pixels()).unwrap()[14..] == file[14..],
            "{name}"
        );
    }
}

#[test]
#[ignore = "needs ../shared, a C compiler and qoi.h"]
fn the_corpus_encodes_to_the_bytes_of_qoi_h_and_back() {
    let reference = QoiH::build().unwrap();
    for (_, Picture { name, header, pixels }) in corpus() {
        let file = reference.encode(header, &pixels);
        assert!(*reference.decode(&file) == pixels, "{name}");
        for level in VectorLevel::available() {
            assert!(
                EncodeOptions::new().max_level(level).encode(header, &pixels).unwrap() == *file,
                "{name} at {level:?}"
            );
            assert!(
                DecodeOptions::new().max_level(level).decode(&file).unwrap().pixels() == pixels,
                "{name} at {level:?}"
            );
        }
        assert_eq!(qoi_codec::statistics(&file).unwrap().findings(), [], "{name}");
    }
}

#[test]
#[ignore = "needs a C compiler and qoi.h"]
fn the_model_agrees_with_qoi_h() {
    let reference = QoiH::build().unwrap();
    let test = |script: crate::scripts::Script| {
        let Played { header, file, pixels } = script.play();
        prop_assert!(*reference.decode(&file) == pixels);
        prop_assert!(*reference.encode(header, &pixels) == oracle::encode(header, &pixels));
        Ok(())
    };
    TestRunner::new(seeded(2000)).run(&scripts(600), test).unwrap();
}

#[test]
#[ignore = "needs ../shared and ffmpeg"]
fn ffmpeg_and_we_read_each_others_files() {
    let folder = tempfile::tempdir().unwrap();
    let [ours, theirs, raw] = ["ours.qoi", "theirs.qoi", "pixels.raw"].map(|name| folder.path().join(name));
    for (png, Picture { name, header, pixels }) in corpus() {
        fs::write(&ours, qoi_codec::encode(header, &pixels).unwrap()).unwrap();
        let form = if header.channels() == Channels::Rgb { "rgb24" } else { "rgba" };
        let mut ffmpeg = Command::new("ffmpeg");
        ffmpeg.args(["-nostdin", "-y", "-v", "error", "-i"]).arg(&ours).arg("-i").arg(&png);
        ffmpeg.args(["-map", "0", "-pix_fmt", form, "-f", "rawvideo"]).arg(&raw);
        ffmpeg.args(["-map", "1", "-pix_fmt", form, "-update", "1"]).arg(&theirs);
        assert!(ffmpeg.status().expect("ffmpeg").success(), "{name}");
        assert!(fs::read(&raw).unwrap() == pixels, "ffmpeg misreads {name}");
        assert!(
            qoi_codec::decode(&fs::read(&theirs).unwrap()).unwrap().pixels() == pixels,
            "we misread {name}"
        );
    }
}
