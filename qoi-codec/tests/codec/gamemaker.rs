//! GameMaker's `fioq`, on files worked out from its layout.

use qoi_codec::analysis::Analysis;
use qoi_codec::{Error, FindingKind, Format};

fn fioq(width: u8, ops: &[u8]) -> Vec<u8> {
    [b"fioq", &[width, 0, 1, 0, ops.len() as u8, 0, 0, 0][..], ops].concat()
}

/// COLOR, DIFF_8, DIFF_16, DIFF_24, an INDEX of the first pixel, and a RUN_8 of two.
const OPS: [u8; 12] =
    [0xfe, 100, 50, 20, 0b10_01_11_10, 0b110_10000, 0x78, 0b1110_0111, 0b1111_1100, 0b0011_0000, 61, 0x41];

#[test]
fn differences_are_twos_complement() {
    let image = qoi_codec::decode(&fioq(7, &OPS)).unwrap();
    let first = [100, 50, 20, 255];
    let expected = [first, [101, 49, 18, 255], [85, 56, 10, 255], [100, 55, 11, 239], first, first, first];
    assert_eq!((image.format(), image.pixels()), (Format::GameMaker, expected.as_flattened()));
}

#[test]
fn nothing_follows_the_last_op() {
    let statistics = qoi_codec::statistics(&fioq(7, &OPS)).unwrap();
    assert_eq!(
        (statistics.header_bytes(), statistics.marker_bytes(), statistics.trailing_bytes()),
        (12, 0, 0)
    );
    assert_eq!(statistics.findings(), []);
    assert_eq!(qoi_codec::statistics(&fioq(1, &[0])).unwrap().file_bytes(), 13);
}

#[test]
fn every_cut_is_an_error_and_keeps_the_pixels_before_it() {
    let file = fioq(7, &OPS);
    for len in 0..file.len() {
        assert!(qoi_codec::decode(&file[..len]).is_err() && qoi_codec::statistics(&file[..len]).is_err());
    }
    let recovered = qoi_codec::recover(&file[..18]).unwrap();
    assert!(matches!(recovered.error(), Some(Error::Truncated { found: 2, expected: 7, .. })));
    assert_eq!(recovered.image().pixels()[4..12], [101, 49, 18, 255, 0, 0, 0, 0]);
}

#[test]
fn further_ops_are_an_error_but_padding_and_an_overshoot_are_findings() {
    assert!(matches!(qoi_codec::decode(&fioq(2, &OPS)), Err(Error::ExcessOps { offset: 17, .. })));
    let finding = |file: Vec<u8>| qoi_codec::statistics(&file).unwrap().findings()[0].kind();
    assert_eq!(finding(fioq(1, &[0x80, 0, 0, 0, 0])), FindingKind::TrailingBytes);
    assert_eq!(finding([fioq(7, &OPS), vec![9; 20]].concat()), FindingKind::TrailingBytes);
    assert_eq!(finding(fioq(6, &OPS)), FindingKind::RunOvershoot);
}

#[test]
fn an_ops_fields_and_explanation_have_the_signed_values() {
    let analysis = Analysis::new(fioq(7, &OPS)).unwrap();
    let detail = |x| analysis.op_at_pixel(x, 0).unwrap();
    let fields = |x| detail(x).fields().map(|field| field.to_string()).collect::<Vec<_>>().join(", ");
    assert_eq!(fields(1), "tag, dr = +1, dg = -1, db = -2");
    assert_eq!(fields(3), "tag, dr = +15, dg = -1, db = +1, da = -16");
    assert!((1..4).all(|x| detail(x).explanation().cheaper_op().is_none()));
    let sentence = detail(2).explanation().to_string();
    assert!(sentence.contains("DIFF_8") && sentence.contains("16"), "{sentence}");
}
