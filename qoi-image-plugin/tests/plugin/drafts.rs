//! The draft formats, which only a file's end tells from QOI 1.0.

use std::io::Cursor;

use image::metadata::Cicp;
use qoi_codec::{Error, Format};

use crate::pictures::{ByteOrder, encode, encode_draft, rgb_ops_only, short_draft, stripes};
use crate::routes::{assert_every_route_agrees_with_the_codec, cause, read, read_seekable};

#[track_caller]
fn assert_reads_as(format: Format, name: &str, file: &[u8]) {
    assert_eq!(qoi_codec::decode(file).unwrap().format(), format, "{name}");
    assert_every_route_agrees_with_the_codec(name, file);
}

#[test]
fn drafts_of_any_size_decode_from_any_reader() {
    for (width, height) in [(1, 1), (7, 3), (300, 200), (1280, 900)] {
        let long = encode_draft(&stripes(width.into(), height.into()));
        assert_reads_as(Format::Draft14, &format!("{width} wide"), &long);
        for order in [ByteOrder::Big, ByteOrder::Little] {
            let short = short_draft(order, width, height, &long[14..long.len() - 4]);
            assert_reads_as(Format::Draft12, &format!("{width} wide, {order:?}"), &short);
        }
    }
}

#[test]
fn a_cut_draft_is_the_error_that_the_codec_gives() {
    let file = encode_draft(&stripes(300, 200));
    assert!(qoi_codec::decode(&file[..file.len() - 1]).is_err());
    assert_every_route_agrees_with_the_codec("cut", &file[..file.len() - 1]);
}

#[test]
fn a_short_header_whose_length_reads_the_same_both_ways_gets_the_right_size() {
    // With the padding this is 0x00010100 bytes: a two-byte op for each pixel but the last four.
    let ops = [[0xd0, 0x89].repeat(256 * 129 - 260), vec![0xab; 260]].concat();
    for order in [ByteOrder::Big, ByteOrder::Little] {
        let file = short_draft(order, 256, 129, &ops);
        assert_eq!(file[8..12], [0, 1, 1, 0]);
        assert_reads_as(Format::Draft12, &format!("{order:?}"), &file);
    }
}

#[test]
fn a_short_header_whose_first_op_reads_as_a_channel_count_is_still_a_draft() {
    let file = short_draft(ByteOrder::Big, 2, 2, &[4, 0xab, 0xab, 0xab]);
    assert!(qoi_codec::decode_header(&file[..14]).is_ok());
    assert_reads_as(Format::Draft12, "INDEX 4 first", &file);
}

#[test]
fn a_very_wide_image_whose_header_reads_as_a_short_one_is_not_a_draft() {
    for (width, height) in [(0x1_0009, 20), (0x1_ffff, 1)] {
        assert_reads_as(Format::Qoi, &format!("{width} wide"), &encode(&stripes(width, height)));
    }
}

#[test]
fn a_draft_with_the_end_marker_among_its_ops_decodes() {
    // As QOI 1.0, the DIFF_16 is a run of six, and the pixels end among the zeros.
    let file =
        [&b"qoif\0\0\0\x0a\0\0\0\x01\x04\x00\xc5\x88"[..], &[0, 0, 0, 0, 0, 0, 0, 1, 0xab], &[0; 4]].concat();
    assert_reads_as(Format::Draft14, "marker among ops", &file);
}

#[test]
fn a_large_draft_that_passes_for_qoi_until_its_end_needs_a_reader_that_seeks() {
    let picture = rgb_ops_only(600, 400);
    let file = encode(&picture);
    let draft = [&file[..file.len() - 12], &[0xab], &[0; 4]].concat();
    // The last op is now a DIFF_8, which takes a byte of the padding when read as LUMA.
    let expected = qoi_codec::decode(&draft).unwrap();
    assert_eq!(expected.format(), Format::Draft14);

    assert!(read_seekable(Cursor::new(&draft)).unwrap().as_bytes() == expected.pixels());
    let error = read(&draft[..]).map(drop).unwrap_err();
    assert!(matches!(cause(&error), Some(Error::PossibleDraft { .. })), "{error}");
}

#[test]
fn open_reads_the_colourspace_as_the_draft_spells_it() {
    let folder = tempfile::tempdir().unwrap();
    let (path, mut file) = (folder.path().join("draft.qoi"), encode_draft(&stripes(7, 3)));
    for (flag, expected) in [(0, Cicp::SRGB), (1, Cicp::SRGB), (15, Cicp::SRGB_LINEAR)] {
        file[13] = flag;
        std::fs::write(&path, &file).unwrap();
        assert_eq!(qoi_image_plugin::open(&path).unwrap().color_space(), expected, "flag {flag}");
    }
}

#[test]
fn gamemakers_fioq_decodes_from_any_reader_and_by_its_extension() {
    for (width, height) in [(1, 1), (7, 3), (1280, 900)] {
        let draft = encode_draft(&stripes(width.into(), height.into()));
        let mut file = short_draft(ByteOrder::Little, width, height, &draft[14..draft.len() - 4]);
        file[..4].copy_from_slice(b"fioq");
        assert_reads_as(Format::GameMaker, &format!("{width} wide"), &file);
        assert_every_route_agrees_with_the_codec("cut", &file[..12 + (file.len() - 16) / 2]);
    }
    let folder = tempfile::tempdir().unwrap();
    for name in ["a.fioq", "a.qoi"] {
        std::fs::write(folder.path().join(name), b"fioq\x01\0\x01\0\x01\0\0\0\x9e").unwrap();
        assert_eq!(image::open(folder.path().join(name)).unwrap().as_bytes(), [1, 255, 254, 255]);
    }
}
