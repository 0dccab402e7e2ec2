//! What each cause says.

use qoi_codec::Error;

use crate::encoder::Encoder;
use crate::mistakes::mistake;
use crate::pictures::sprite;

#[test]
fn a_sentence_says_what_this_file_does() {
    let picture = sprite();
    for (cause, variation, ending) in [
        ("little-endian-header", "", "This file stores 150×40 little-endian."),
        ("sides-swapped", "", "This file has 40×150 for 150×40."),
        ("run-bias", "up to 62", "A RUN stores its length minus 1. This file stores the length itself."),
        ("run-bias", "plus 1", "This file stores the length plus 1."),
        ("run-too-long", "63", "This file has a run of 63."),
        ("unflushed-run", "", "This file lacks its last RUN, of 15."),
        ("hash", "no alpha", "This file's hash leaves alpha out."),
        ("hash", "XOR", "r ^ g ^ b ^ a."),
        ("hash", "plus 1", "which puts (0, 0, 0, 0) in slot 1 instead of 0."),
        ("start-state", "zeros", "This file starts from (0, 0, 0, 0)."),
        ("start-state", "black index", "(0, 0, 0, 255) in slot 53 before any op has put it there."),
        ("diff-bias", "reversed", "This file stores -dr + 2, -dg + 2 and -db + 2."),
        ("diff-bias", "none, unmasked", "This file stores dr, dg and db."),
        ("luma-bias", "dg - dr", "This file stores dg + 32, dg - dr + 8 and dg - db + 8."),
        ("alpha", "RGB", "This file writes RGB, which keeps alpha."),
        ("channel-order", "ARGB", "This file has them as ARGB."),
    ] {
        let file = Encoder::with(mistake(cause, variation)).encode(&picture);
        let sentence = picture.diagnose(&file).causes()[0].to_string();
        assert!(sentence.ends_with(ending), "{sentence}");
    }
}

#[test]
fn a_little_endian_header_keeps_its_errors_and_they_give_the_likely_size() {
    let file = Encoder::with(mistake("little-endian-header", "")).encode(&sprite());
    let errors = [qoi_codec::decode(&file).unwrap_err(), qoi_codec::statistics(&file).unwrap_err()];
    assert!(matches!(errors, [Error::OverLimit { .. }, Error::Truncated { .. }]));
    for error in errors.map(|error| error.to_string()) {
        assert!(error.contains("wrong byte order") && error.ends_with("150×40"), "{error}");
    }
    let huge = qoi_codec::decode(b"qoif\0\0\x75\x30\0\0\x75\x30\x04\0").unwrap_err();
    assert!(huge.to_string().starts_with("over the limit: 900,000,000 pixels"));
}
