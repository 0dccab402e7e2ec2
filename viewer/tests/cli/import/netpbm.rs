//! PBM, PGM, PPM and PAM, as people's own programs write them.

use super::to_qoi;
use crate::pictures::decoded;

#[test]
fn every_kind_is_read() {
    let files: [(&[u8], [u8; 4]); 8] = [
        (b"P1 1 1 1", [0, 0, 0, 255]),
        (b"P2\n# a comment\n1 1\n15\n5\n", [85, 85, 85, 255]),
        (b"P3\r\n1 1\r\n255\r\n1 2 3\r\n", [1, 2, 3, 255]),
        (b"P4\n1 1\n\x00", [255; 4]),
        (b"P5 1 1 255 \n", [10, 10, 10, 255]),
        (b"P6\n1 1\n255\n\n\x20\x03\n", [10, 32, 3, 255]),
        (b"P6\r\n1 1\r\n255\r\n\x01\x02\x03", [1, 2, 3, 255]),
        (
            b"P7\nWIDTH 1\nHEIGHT 1\nDEPTH 4\nMAXVAL 255\nTUPLTYPE RGB_ALPHA\nENDHDR\n\x01\x02\x03\x04",
            [1, 2, 3, 4],
        ),
    ];
    for (file, pixel) in files {
        assert_eq!(*decoded(&to_qoi(file).succeeds_silently().stdout), pixel, "{}", file.escape_ascii());
    }
}

#[test]
fn deep_samples_are_read_without_a_tuple_type() {
    let run = to_qoi(b"P7\nWIDTH 1\nHEIGHT 1\nDEPTH 2\nMAXVAL 1023\nENDHDR\n\x03\xff\x02\x00");
    assert_eq!(*decoded(&run.succeeds().says("dropped 10-bit depth").stdout), [255, 255, 255, 128]);
}

#[test]
fn a_size_that_disagrees_with_the_header_is_said() {
    to_qoi(b"P6\n2 1\n255\n\x01\x02\x03").exits(1).says("cut short");
    to_qoi(b"P6\n1 1\n255\n\x01\x02\x03\xff").succeeds().says("more data than its pixels need");
    to_qoi(b"P6\r\n1 1\r\n255\r\n\x01\r\n\x03").exits(1).says("text mode");
    to_qoi(&b"P5\n1 1\n255\n\x01".repeat(3)).succeeds().says("dropped 2 further frames");
}
