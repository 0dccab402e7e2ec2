//! What `check` and `convert` make of a faulty encoder's file, with no reference.

use serde_json::json;

use crate::pictures::*;
use crate::sandbox::Sandbox;

/// Two colours, of which the first has an LF byte, and a last run of 20.
const OPS: [u8; 10] = [0xfe, 90, 20, 10, 0xc2, 0xfe, 200, 100, 50, 0xd3];

fn faulty_files() -> [(&'static str, Vec<u8>); 4] {
    let right = qoi_of_ops(25, &OPS);
    let mut little_endian = right.clone();
    little_endian[4..12].chunks_mut(4).for_each(<[u8]>::reverse);
    [
        ("little-endian-header", little_endian),
        ("text-mode", [&right[..17], b"\r", &right[17..]].concat()),
        ("run-bias", qoi_of_ops(25, &[0xfe, 90, 20, 10, 0xc3, 0xfe, 200, 100, 50, 0xd4])),
        ("unflushed-run", qoi_of_ops(25, &OPS[..9])),
    ]
}

#[test]
fn check_names_the_cause_and_repair_undoes_it() {
    for (cause, file) in faulty_files() {
        let sandbox = Sandbox::with("a.qoi", file);
        sandbox.qoi("check a.qoi").prints(&format!("a.qoi: cause {cause}: ")).prints("--repair");
        let object = &sandbox.qoi("check --json --strict a.qoi").exits(1).json_lines()[0];
        assert_eq!([&object["causes"][0]["kind"], &object["ok"]], [&json!(cause), &json!(false)]);
        sandbox.qoi("convert --repair a.qoi b.qoi").succeeds().says(&format!("repaired cause {cause}"));
        assert_eq!(sandbox.read("b.qoi"), qoi_of_ops(25, &OPS), "{cause}");
    }
}

#[test]
fn doubtful_pixels_are_converted_with_a_warning() {
    let [_, (_, text_mode), ..] = faulty_files();
    for (file, remark) in [
        (text_mode, "cause text-mode"),
        (qoi_of_ops(2, &[0x7f, 0xd0]), "run-overshoot"),
        (qoi_of_ops(2, &[0x7f, 28]), "unportable-index"),
        (qoi_of_ops(1, &[0x7f])[..15].to_vec(), "bad-end-marker"),
    ] {
        Sandbox::with("a.qoi", file)
            .qoi("convert a.qoi a.png")
            .succeeds()
            .says("pixels may be wrong")
            .says(remark);
    }
}

#[test]
fn a_little_endian_header_is_told_with_its_likely_size() {
    let [(_, file), ..] = faulty_files();
    for command in ["convert a.qoi a.png", "check a.qoi", "stats a.qoi"] {
        Sandbox::with("a.qoi", &file).qoi(command).exits(1).says("wrong byte order").says("25×1");
    }
}

#[test]
fn repair_refuses_where_the_cause_is_not_certain() {
    for file in [
        qoi_of_ops(25, &OPS)[..23].to_vec(),
        qoi_of_ops(20, &OPS),
        qoi_of_ops(2, &[0x7f, 28]),
        qoi_of_ops(26, &OPS),
    ] {
        let sandbox = Sandbox::with("a.qoi", file);
        sandbox.qoi("convert --repair a.qoi b.png").exits(1).says("cannot be repaired with certainty");
        assert_eq!(sandbox.files_in(""), ["a.qoi"]);
    }
}

#[test]
fn repair_leaves_a_sound_file_as_it_is() {
    for file in [one_of_each_op(), as_png(&decoded(&one_of_each_op()))] {
        let sandbox = Sandbox::with("a", file);
        sandbox.qoi("convert --repair a b.qoi").succeeds_silently();
        assert_eq!(sandbox.read("b.qoi"), one_of_each_op());
    }
}
