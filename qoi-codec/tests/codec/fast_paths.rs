//! Every vector level against the model.

use proptest::prelude::*;
use qoi_codec::{Channels, Colorspace, DecodeOptions, EncodeOptions, Format, Header, VectorLevel};

use crate::oracle;
use crate::scripts::{Mix, Passage, Played, Script, frame, scripts, seeded};

/// Pixels or ops in a block of either pipeline.
const BLOCK: usize = 1024;

fn assert_encodes_as_the_model(header: Header, pixels: &[u8]) -> Vec<u8> {
    let expected = oracle::encode(header, pixels);
    for level in VectorLevel::available() {
        let file = EncodeOptions::new().max_level(level).encode(header, pixels).unwrap();
        assert!(file == expected, "{level:?} encodes {header:?} wrongly");
    }
    expected
}

fn assert_decodes_to(file: &[u8], header: Header, pixels: &[u8]) {
    for channels in [Channels::Rgb, Channels::Rgba] {
        let expected = oracle::convert(pixels, header.channels(), channels);
        for level in VectorLevel::available() {
            let image = DecodeOptions::new().max_level(level).channels(channels).decode(file).unwrap();
            assert_eq!(image.header(), header.with_channels(channels));
            assert!(image.pixels() == expected, "{level:?} decodes {header:?} to {channels:?} wrongly");
        }
    }
}

fn assert_counts_as_the_model(file: &[u8], channels: Channels) {
    let totals: Vec<_> = Format::Qoi.op_kinds().iter().map(|&kind| oracle::totals(file, kind)).collect();
    let findings = oracle::op_findings(file, channels);
    for level in VectorLevel::available() {
        let statistics = DecodeOptions::new().max_level(level).statistics(file).unwrap();
        let counted: Vec<_> = statistics.ops().map(|(_, op)| (op.count, op.pixels, op.bytes)).collect();
        assert_eq!(counted, totals, "{level:?}");
        let found: Vec<_> =
            statistics.findings().iter().map(|finding| (finding.kind(), finding.offset())).collect();
        assert_eq!(found, findings, "{level:?}");
    }
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn images_encode_as_in_the_model_and_decode_back(script in scripts(2500)) {
        let Played { header, pixels, .. } = script.play();
        assert_decodes_to(&assert_encodes_as_the_model(header, &pixels), header, &pixels);
    }

    #[test]
    fn streams_that_no_encoder_would_write_decode_as_in_the_model(script in scripts(5000)) {
        let Played { header, file, pixels } = script.play();
        assert_decodes_to(&file, header, &pixels);
    }

    #[test]
    fn statistics_equal_a_count_on_the_model(script in scripts(2500)) {
        let Played { header, file, pixels } = script.play();
        assert_counts_as_the_model(&file, header.channels());
        assert_counts_as_the_model(&qoi_codec::encode(header, &pixels).unwrap(), header.channels());
    }
}

fn lengths_around_blocks() -> impl Iterator<Item = usize> {
    (1..200).chain([BLOCK / 2, BLOCK, 2 * BLOCK].into_iter().flat_map(|edge| edge - 70..edge + 70))
}

#[test]
fn every_number_of_ops_around_the_block_sizes_decodes() {
    for (ops, mix) in lengths_around_blocks().flat_map(|ops| Mix::ALL.map(|mix| (ops, mix))) {
        let channels = [Channels::Rgb, Channels::Rgba][ops % 2];
        let Played { header, file, pixels } =
            Script { channels, passages: vec![Passage { mix, ops, seed: ops as u16 }] }.play();
        assert_decodes_to(&file, header, &pixels);
        assert_counts_as_the_model(&file, channels);
    }
}

#[test]
fn every_number_of_pixels_around_the_block_sizes_encodes() {
    for (mix, channels) in Mix::ALL.into_iter().flat_map(|mix| [(mix, Channels::Rgb), (mix, Channels::Rgba)])
    {
        let pixels =
            Script { channels, passages: vec![Passage { mix, ops: 9 * BLOCK, seed: 1 }] }.play().pixels;
        for width in lengths_around_blocks().chain(8 * BLOCK - 70..8 * BLOCK + 70) {
            let header = Header::new(width as u32, 1, channels, Colorspace::Srgb).unwrap();
            assert_encodes_as_the_model(header, &pixels[..width * channels.count()]);
        }
    }
}

#[test]
fn a_leading_run_of_any_length_stays_out_of_the_encoders_index() {
    for run in (0..600).chain([8 * BLOCK, 20_000]) {
        let pixels = [[0, 0, 0].repeat(run), vec![90, 10, 200], vec![0; 3 * 200]].concat();
        let header = Header::new(run as u32 + 201, 1, Channels::Rgb, Colorspace::Srgb).unwrap();
        let file = assert_encodes_as_the_model(header, &pixels);
        assert_eq!(qoi_codec::statistics(&file).unwrap().op(qoi_codec::OpKind::Index).count, 0);
    }
}

#[test]
fn a_leading_run_enters_the_decoders_index() {
    // RUN, then an INDEX of opaque black's slot and of an empty one, over and over.
    let ops = [&[0xc0][..], &[53, 0].repeat(BLOCK)].concat();
    let header = Header::new(ops.len() as u32, 1, Channels::Rgba, Colorspace::Srgb).unwrap();
    let pixels = [vec![0, 0, 0, 255], [0, 0, 0, 255, 0, 0, 0, 0].repeat(BLOCK)].concat();
    assert_decodes_to(&frame(header, &ops), header, &pixels);
}

#[test]
fn a_repeated_index_is_found_wherever_it_falls() {
    for before in lengths_around_blocks() {
        let ops = [[0x6b].repeat(before), vec![0, 0], [0x6b].repeat(100)].concat();
        let header = Header::new(ops.len() as u32, 1, Channels::Rgba, Colorspace::Srgb).unwrap();
        assert_counts_as_the_model(&frame(header, &ops), Channels::Rgba);
    }
}

#[test]
fn the_decoder_goes_back_to_vectors_after_noise() {
    let passages = [(Mix::Noise, 70_000), (Mix::Flat, 3000), (Mix::WildIndex, 70_000), (Mix::Photo, 90_000)];
    let passages = passages.map(|(mix, ops)| Passage { mix, ops, seed: 2 }).into();
    let Played { header, file, pixels } = Script { channels: Channels::Rgba, passages }.play();
    assert_decodes_to(&file, header, &pixels);
}
