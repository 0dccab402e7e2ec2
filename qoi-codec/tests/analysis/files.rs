//! The files that the analysis is compared on.

use std::fs;
use std::path::{Path, PathBuf};

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use qoi_codec::Format;

use crate::agreement::assert_analysis_agrees;
use crate::frame::frame;
use crate::{reference, unhex};

/// The files in a folder, named from the workspace's root.
fn files_in(folder: &str) -> Vec<(PathBuf, Vec<u8>)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(folder);
    let entries = folder.read_dir().unwrap_or_else(|error| panic!("{}: {error}", folder.display()));
    let paths = entries.map(|entry| entry.unwrap().path());
    let files: Vec<_> = paths.map(|path| (path.clone(), fs::read(path).unwrap())).collect();
    assert!(!files.is_empty(), "{} is empty", folder.display());
    files
}

/// Also checks the reference reader, whose errors could otherwise hide the same ones in the crate.
#[test]
fn every_vector_agrees_wherever_it_is_cut() {
    for row in include_str!("../codec/vectors.tsv").lines().skip(1) {
        let [name, hex, result, findings] = row.split('\t').collect::<Vec<_>>()[..] else { panic!("{row}") };
        println!("{name}");
        let file = unhex(hex);
        (0..=file.len()).for_each(|len| assert_analysis_agrees(&file[..len]));

        let whole = reference::read(&file).filter(|reading| reading.damage.is_none());
        assert_eq!(whole.is_none(), result.starts_with("error"));
        if let Some(reading) = whole {
            assert_eq!(reading.pixels(reading.channels), unhex(&result.replace(' ', "")));
            let mut expected: Vec<_> = findings.split_whitespace().collect();
            let mut found: Vec<_> = reading.findings.iter().map(|finding| finding.0.name()).collect();
            expected.sort_unstable();
            found.sort_unstable();
            assert_eq!(found, expected);
        }
    }
}

#[test]
fn the_samples_agree_whole_cut_and_as_drafts() {
    for (path, file) in files_in("assets/samples") {
        println!("{}", path.display());
        let image = qoi_codec::decode(&file).unwrap();
        assert_analysis_agrees(&file);
        assert_analysis_agrees(&file[..file.len() / 3]);
        assert_analysis_agrees(&qoi_codec::encode_draft(image.header(), image.pixels()).unwrap());
    }
}

#[test]
#[ignore = "needs ../shared"]
fn real_files_agree_whole_cut_and_with_a_byte_lost() {
    for (path, mut file) in
        ["v1", "draft"].iter().flat_map(|kind| files_in(&format!("../shared/real-files/{kind}")))
    {
        println!("{}", path.display());
        assert_analysis_agrees(&file);
        assert_analysis_agrees(&file[..file.len() / 3]);
        file.remove(file.len() / 2);
        assert_analysis_agrees(&file);
    }
}

/// Random bytes are mostly ops that no encoder would write. The others make those ops wasteful in
/// every way, and put the marker's bytes among them.
fn odd_stream() -> impl Strategy<Value = Vec<u8>> {
    let small = || prop_oneof![0..3u8, 0..40u8, Just(255)];
    let piece = prop_oneof![
        4 => any::<u8>().prop_map(|byte| vec![byte]),
        2 => prop::sample::select(&[0, 1, 53, 0x40, 0x5f, 0x6a, 0xaa, 0xc0, 0xfc, 0xf0]).prop_map(|byte| vec![byte]),
        2 => (0xfe..=0xffu8, small(), small(), small(), small()).prop_map(|bytes| <[u8; 5]>::from(bytes).to_vec()),
        1 => (0..10usize).prop_map(|zeros| vec![0; zeros]),
    ];
    prop_oneof![vec(piece.clone(), 0..12), vec(piece, 0..900)].prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1500,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn odd_streams_agree_in_every_format(
        format in prop::sample::select(&[Format::Qoi, Format::Qoi, Format::Draft12, Format::Draft14]),
        knobs: [u8; 4],
        bytes in odd_stream(),
    ) {
        assert_analysis_agrees(&frame(format, knobs, &bytes));
    }
}
