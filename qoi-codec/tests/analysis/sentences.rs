//! What is said about the last op of a few short streams.

use qoi_codec::analysis::{Analysis, OpDetail};
use qoi_codec::{Format, OpKind};

use crate::frame::frame;
use crate::unhex;

fn about_the_last_op<T>(format: Format, ops: &str, question: impl Fn(OpDetail<'_>) -> T) -> T {
    let analysis = Analysis::new(frame(format, [0, 0, 0, 1], &unhex(&ops.replace(' ', "")))).unwrap();
    assert_eq!((analysis.statistics().format(), analysis.damage()), (format, None));
    question(analysis.op(analysis.op_count() - 1).unwrap())
}

#[track_caller]
fn assert_explained(format: Format, cases: &[(&str, Option<OpKind>, &str)]) {
    for &(ops, cheaper, sentence) in cases {
        let explanation = about_the_last_op(format, ops, |op| op.explanation());
        assert_eq!((explanation.cheaper_op(), &*explanation.to_string()), (cheaper, sentence), "{ops}");
    }
}

#[test]
fn a_needed_op_is_explained_by_what_stopped_the_next_cheaper_one() {
    assert_explained(
        Format::Qoi,
        &[
            ("c0", None, "the previous pixel repeats once; no op is shorter"),
            ("fd c2", None, "the previous pixel repeats 3 times; no op is shorter"),
            ("7f 7f 04", None, "slot 4 held this colour; no op is shorter"),
            ("fe808080 72", None, "red, green and blue moved by 1, -2 and 0; no op is shorter"),
            ("6a", None, "nothing moved; no op is shorter"),
            ("a0a8", None, "red moved by 2; DIFF reaches 1, and slot 59 held another colour"),
            ("fe282828", None, "green moved by 40; LUMA reaches 31, and slot 13 held another colour"),
            (
                "fe808080 fe5f5f5f",
                None,
                "green moved by -33; LUMA reaches -32, and slot 6 held another colour",
            ),
            (
                "fe0a0a01",
                None,
                "blue moved by -9 relative to green; LUMA reaches -8, and slot 12 held another colour",
            ),
        ],
    );
}

#[test]
fn a_change_that_wraps_around_is_not_told_as_a_small_one() {
    assert_explained(
        Format::Qoi,
        &[
            ("ff01000000", None, "alpha went from 255 to 0; RGB keeps alpha, and slot 3 held another colour"),
            (
                "fec8c8c8",
                None,
                "green moved by -56 with wrap-around; LUMA reaches -32, and slot 45 held another colour",
            ),
            ("55", None, "red, green and blue moved by -1, -1 and -1 with wrap-around; no op is shorter"),
        ],
    );
}

#[test]
fn a_wasteful_op_names_the_cheapest_that_fit() {
    assert_explained(
        Format::Qoi,
        &[
            ("fe000000", Some(OpKind::Run), "RUN would have fit, saving 3 bytes"),
            ("fe804020 7f fe804020", Some(OpKind::Index), "INDEX would have fit, saving 3 bytes"),
            ("a188", Some(OpKind::Diff), "DIFF would have fit, saving 1 byte"),
            ("fe0a0a0a", Some(OpKind::Luma), "LUMA would have fit, saving 2 bytes"),
            ("ff804020ff", Some(OpKind::Rgb), "RGB would have fit, saving 1 byte"),
            (
                "de de",
                Some(OpKind::Run),
                "one RUN of 62 would have held this op and the one before, saving 1 byte",
            ),
        ],
    );
}

#[test]
fn a_slot_that_only_the_opening_run_filled_is_not_recommended() {
    let sentence = "red moved by -90 relative to green; LUMA reaches -8, and only the opening run put this \
                    colour in slot 53, which not every decoder does";
    assert_explained(Format::Qoi, &[("c0 fe5a0000 fe000000", None, sentence)]);
}

#[test]
fn an_op_with_a_finding_is_not_explained_as_sound() {
    assert_explained(
        Format::Qoi,
        &[
            ("7f 1c", None, "no op has filled slot 28, so it gives the zeros that it started with"),
            (
                "c0 7f 35",
                None,
                "only the opening run put this colour in slot 53, which not every decoder does",
            ),
            ("7f 7f 04 04", None, "the op before read slot 4 too, so the specification asks for a RUN"),
        ],
    );
    let analysis = Analysis::new(b"qoif\0\0\0\x03\0\0\0\x01\x03\0\x7f\xc9\0\0\0\0\0\0\0\x01").unwrap();
    let explanation = analysis.op(1).unwrap().explanation();
    assert_eq!(explanation.to_string(), "this run has 10 pixels, but the image ends after 2");
}

#[test]
fn the_working_shows_each_bias_and_the_hash() {
    for (format, op, fields, hash) in [
        (Format::Qoi, "fe0a141e", "", "(3×10 + 5×20 + 7×30 + 11×255) % 64 = 3145 % 64 = 9"),
        (Format::Qoi, "c4", "4 + 1 = 5", "(3×0 + 5×0 + 7×0 + 11×255) % 64 = 2805 % 64 = 53"),
        (
            Format::Qoi,
            "aa85",
            "42 - 32 = +10, 8 - 8 = 0, 5 - 8 = -3",
            "(3×10 + 5×10 + 7×7 + 11×255) % 64 = 2934 % 64 = 54",
        ),
        (Format::Draft12, "a5", "2 - 1 = +1, 1 - 1 = 0, 1 - 1 = 0", "(1 ^ 0 ^ 0 ^ 255) % 64 = 254 % 64 = 62"),
    ] {
        let working = about_the_last_op(format, op, |op| {
            let fields = op.fields().filter_map(|field| Some(field.working()?.to_string()));
            [Vec::from_iter(fields).join(", "), op.hash_working().to_string()]
        });
        assert_eq!(working, [fields, hash]);
    }
}

#[test]
fn a_draft_is_explained_by_its_own_ops_and_biases() {
    assert_explained(
        Format::Draft14,
        &[
            ("6007", None, "the previous pixel repeats 40 times; RUN_8 reaches 32"),
            ("d288", None, "red moved by 2; DIFF_8 reaches 1, and slot 61 held another colour"),
            ("fe101112", None, "red moved by 16; DIFF_24 reaches 15, and slot 44 held another colour"),
            ("fe500000", Some(OpKind::Color), "COLOR would have fit, saving 2 bytes"),
            (
                "6007 40",
                Some(OpKind::Run16),
                "one RUN_16 of 41 would have held this op and the one before, saving 1 byte",
            ),
        ],
    );
    assert_explained(
        Format::Draft12,
        &[("f802", Some(OpKind::Diff8), "DIFF_8 would have fit, saving 1 byte")],
    );
}

#[test]
fn fields_display_with_the_names_of_the_specification() {
    for (format, op, expected) in [
        (Format::Qoi, "2a", "tag, index = 42"),
        (Format::Qoi, "72", "tag, dr = +1, dg = -2, db = 0"),
        (Format::Qoi, "aaa5", "tag, dg = +10, dr-dg = +2, db-dg = -3"),
        (Format::Qoi, "fd", "tag, run = 62"),
        (Format::Qoi, "ff01020304", "tag, red = 1, green = 2, blue = 3, alpha = 4"),
        (Format::Draft12, "e84210", "tag, dr = +1, dg = +1, db = +1, da = +1"),
        (Format::Draft14, "f50709", "tag, has_r = 0, has_g = 1, has_b = 0, has_a = 1, green = 7, alpha = 9"),
    ] {
        let fields =
            about_the_last_op(format, op, |op| Vec::from_iter(op.fields().map(|field| field.to_string())));
        assert_eq!(fields.join(", "), expected);
    }
}
