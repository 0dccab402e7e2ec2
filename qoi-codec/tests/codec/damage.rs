//! Files that are cut, overlong or corrupt.

use proptest::prelude::*;
use qoi_codec::{Channels, Colorspace, DecodeOptions, Error, FindingKind, Format, Header, VectorLevel};

use crate::scripts::{Mix, Passage, Played, Script, frame, scripts, seeded};
use crate::streams::{levels, sizes};
use crate::{oracle, streams};

/// Checks that every way of reading a file gives one verdict, and returns it.
fn verdict(file: &[u8], level: VectorLevel, piece: usize) -> Result<Vec<u8>, Error> {
    let options = DecodeOptions::new().max_level(level).max_pixels(1 << 24);
    let image = options.decode(file);
    if matches!(image, Err(Error::OverLimit { .. })) {
        return image.map(|image| image.into_pixels());
    }
    assert_eq!(image, options.max_level(VectorLevel::Scalar).decode(file));
    assert_eq!(options.statistics(file).err(), image.as_ref().err().copied());
    assert_eq!(qoi_codec::ops(file).map_or_else(Some, |ops| ops.damage()), image.as_ref().err().copied());
    assert_eq!(options.recover(file).map_or_else(Some, |held| held.error()), image.as_ref().err().copied());

    let is_draft = image.as_ref().is_ok_and(|image| image.format() != Format::Qoi);
    let pixels = image.map(|image| image.into_pixels());
    match streams::decode(options, file.chunks(piece), 1 << 15) {
        Err(Error::PossibleDraft { .. }) => assert!(is_draft || pixels.is_err() || file.ends_with(&[0; 4])),
        streamed => {
            assert!(streamed == pixels, "{:?}, not {:?}", streamed.as_ref().err(), pixels.as_ref().err())
        }
    }
    pixels
}

fn findings(file: &[u8]) -> Vec<(FindingKind, u64)> {
    let statistics = qoi_codec::statistics(file).unwrap();
    statistics.findings().iter().map(|finding| (finding.kind(), finding.offset())).collect()
}

/// A file with no finding.
fn sound_file(ops: usize) -> Played {
    let played =
        Script { channels: Channels::Rgba, passages: vec![Passage { mix: Mix::Sprite, ops, seed: 4 }] }
            .play();
    Played { file: oracle::encode(played.header, &played.pixels), ..played }
}

fn pixels_in(ops: &[u8]) -> u64 {
    oracle::ops(ops).map(|(_, op)| u64::from(op.pixel_count())).sum()
}

#[test]
fn a_file_cut_at_any_byte_is_truncated_and_gives_back_what_it_holds() {
    let Played { header, file, pixels } = sound_file(1200);
    for (level, len) in
        VectorLevel::available().flat_map(|level| (14..file.len() - 8).map(move |len| (level, len)))
    {
        let (cut, held) = (&file[..len], pixels_in(&file[14..len]));
        let error = verdict(cut, level, 1000).unwrap_err();
        assert!(
            matches!(error, Error::Truncated { found, expected, .. } if (found, expected) == (held, header.pixel_count()))
        );

        let recovered = DecodeOptions::new().max_level(level).recover(cut).unwrap();
        let (found, missing) = recovered.image().pixels().split_at(held as usize * 4);
        assert_eq!(recovered.pixels_found(), held);
        assert!(pixels.starts_with(found) && missing.iter().all(|&byte| byte == 0));
    }
}

#[test]
fn a_cut_header_is_truncated() {
    let file = sound_file(1).file;
    for len in 0..14 {
        let result = verdict(&file[..len], VectorLevel::Scalar, 1);
        assert!(matches!(result, Err(Error::TruncatedHeader { len: found, .. }) if found == len));
    }
}

#[test]
fn a_cut_marker_is_a_finding() {
    let Played { file, pixels, .. } = sound_file(700);
    let end = file.len() - 8;
    for (level, len) in
        VectorLevel::available().flat_map(|level| (end..file.len()).map(move |len| (level, len)))
    {
        assert!(verdict(&file[..len], level, 7).unwrap() == pixels);
        assert_eq!(findings(&file[..len]), [(FindingKind::BadEndMarker, end as u64)]);
    }
}

#[test]
fn the_marker_never_stands_in_for_missing_pixels() {
    let Played { header, file, .. } = sound_file(700);
    for (missing, trailer) in (1..=8).flat_map(|missing| [(missing, &b""[..]), (missing, b"more")]) {
        let wider = Header::new(header.width() + missing, 1, Channels::Rgba, Colorspace::Srgb).unwrap();
        let file = [&frame(wider, oracle::body(&file)), trailer].concat();
        for level in VectorLevel::available() {
            let result = verdict(&file, level, 5);
            assert!(matches!(result, Err(Error::Truncated { found, .. }) if found == header.pixel_count()));
        }
    }
}

#[test]
fn a_marker_among_the_ops_does_not_end_the_image() {
    let ops = [&[0x6b; 600][..], &[0, 0, 0, 0, 0, 0, 0, 1], &[0x6b; 600]].concat();
    let header = Header::new(ops.len() as u32, 1, Channels::Rgba, Colorspace::Srgb).unwrap();
    for level in VectorLevel::available() {
        assert_eq!(verdict(&frame(header, &ops), level, 9).unwrap().len(), 4 * ops.len());
    }
}

#[test]
fn a_header_that_promises_too_much_is_truncated() {
    let header = Header::new(20_000, 20_000, Channels::Rgba, Colorspace::Srgb).unwrap();
    let error = qoi_codec::decode(&frame(header, &[0xfd])).unwrap_err();
    assert_eq!(error.to_string(), "truncated: 62 of 400,000,000 pixels");
}

#[test]
fn a_bad_header_names_its_field_and_value() {
    let message = |at: usize, byte| {
        let mut file = frame(Header::new(1, 1, Channels::Rgb, Colorspace::Srgb).unwrap(), &[0xc0]);
        file[at] = byte;
        verdict(&file, VectorLevel::Scalar, 1).unwrap_err().to_string()
    };
    assert_eq!(message(0, b'Q'), "not a QOI file: its magic is \"Qoif\", not \"qoif\"");
    assert_eq!(message(7, 0), "bad header: width is 0");
    assert_eq!(message(11, 0), "bad header: height is 0");
    assert_eq!(message(12, 2), "bad header: channels is 2, not 3 or 4");
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn a_narrower_header_clips_a_run_or_leaves_ops_over(
        script in scripts(1500), level in levels(), piece in sizes(), fewer in 1..100u32,
    ) {
        let Played { header, file, pixels } = script.play();
        let Ok(narrower) = Header::new(header.width().saturating_sub(fewer), 1, header.channels(), Colorspace::Srgb) else {
            return Ok(());
        };
        let (file, mut given) = (frame(narrower, oracle::body(&file)), 0);
        let first_extra = oracle::ops(oracle::body(&file)).find(|(_, op)| {
            given += op.pixel_count();
            given - op.pixel_count() >= narrower.width()
        });
        match (verdict(&file, level, piece), first_extra) {
            (Ok(clipped), None) => {
                prop_assert!(clipped == pixels[..narrower.decoded_len().unwrap()]);
                prop_assert!(findings(&file).contains(&(FindingKind::RunOvershoot, file.len() as u64 - 9)));
            }
            (Err(Error::ExcessOps { offset, .. }), Some((extra, _))) => prop_assert_eq!(offset, extra),
            // Extra ops that start with a zero may look like a marker.
            (_, Some((extra, _))) if file[extra as usize] <= 1 => {}
            (result, extra) => prop_assert!(false, "{:?} with {:?}", result.err(), extra),
        }
    }

    #[test]
    fn every_reader_gives_a_corrupt_file_the_same_verdict(
        script in scripts(1000), level in levels(), piece in sizes(), cut in 0..20usize,
        edits in prop::collection::vec((any::<prop::sample::Index>(), any::<u8>()), 0..4),
        ending in prop::collection::vec(prop_oneof![4 => Just(0), 1 => Just(1), 1 => any::<u8>()], 0..12),
    ) {
        let mut file = script.play().file;
        for (place, byte) in edits {
            *place.get_mut(&mut file) = byte;
        }
        file.truncate(file.len() - cut);
        file.extend(ending);
        let _ = verdict(&file, level, piece);
    }
}
