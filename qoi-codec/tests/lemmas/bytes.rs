//! Every op survives its byte form, which is the specification's.

use qoi_codec::{Diff, Luma, Op, Pixel, RunLength, Slot};

use crate::cases::{colours, for_every_pixel, short_ops};

/// The op has these bytes, is read back from them, and is not read from fewer.
#[inline(always)]
fn assert_byte_form(op: Op, bytes: &[u8]) {
    assert_eq!(&*op.to_bytes(), bytes);
    assert_eq!(Op::parse(bytes), Some(op));
    assert!((0..bytes.len()).all(|len| Op::parse(&bytes[..len]).is_none()), "{op:?}");
}

#[test]
fn every_index_and_run_op_survives_its_bytes() {
    for number in 0..=u8::MAX {
        assert_eq!(Slot::new(number).is_some(), number < 64);
        assert_eq!(RunLength::new(number).is_some(), (1..=62).contains(&number));
        if let Some(slot) = Slot::new(number) {
            assert_byte_form(Op::Index(slot), &[number]);
        }
        if let Some(length) = RunLength::new(number) {
            assert_byte_form(Op::Run(length), &[192 + number - 1]);
        }
    }
}

#[test]
fn every_diff_luma_and_rgb_op_survives_its_bytes() {
    let (mut diffs, mut lumas) = (0, 0);
    for colour @ [r, g, b] in colours() {
        assert_byte_form(Op::Rgb(colour), &[254, r, g, b]);
        let change = colour.map(u8::cast_signed);
        let [dr, dg, db] = change.map(i32::from);
        if let Some(diff) = Diff::new(change) {
            assert_byte_form(Op::Diff(diff), &[(64 + 16 * (dr + 2) + 4 * (dg + 2) + db + 2) as u8]);
            diffs += 1;
        }
        if let Some(luma) = Luma::new(change) {
            let bytes = [128 + dg + 32, 16 * (dr - dg + 8) + db - dg + 8];
            assert_byte_form(Op::Luma(luma), &bytes.map(|byte| byte as u8));
            lumas += 1;
        }
    }
    assert_eq!((diffs, lumas), (1 << 6, 1 << 14), "each byte form has one op");
}

#[test]
#[ignore = "slow: 2^32 cases"]
fn every_rgba_op_survives_its_bytes() {
    for_every_pixel(|pixel @ Pixel { r, g, b, a }| assert_byte_form(Op::Rgba(pixel), &[255, r, g, b, a]));
}

#[test]
fn the_first_byte_decides_where_an_op_ends() {
    assert_eq!(short_ops().count(), 64 + 64 + (1 << 14) + 62);
    for [first, second] in (0..=u16::MAX).map(u16::to_be_bytes) {
        let stream = [first, second, !second, first, second, 255];
        let len = match first {
            128..192 => 2,
            254 => 4,
            255 => 5,
            _ => 1,
        };
        assert_byte_form(Op::parse(&stream).unwrap(), &stream[..len]);
    }
}
