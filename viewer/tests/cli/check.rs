//! `qoi check`.

use serde_json::json;

use crate::pictures::*;
use crate::sandbox::Sandbox;

#[test]
fn a_sound_file_passes_even_strictly() {
    let run = Sandbox::with("a.qoi", one_of_each_op()).qoi("check --strict a.qoi").succeeds_silently();
    assert_eq!(run.text(), "a.qoi: ok\n");
}

#[test]
fn findings_have_offsets_and_fail_only_strictly() {
    let sandbox = Sandbox::with("a.qoi", [&qoi_of_ops(3, &[0xfe, 10, 20, 30, 9, 9])[..], b"more"].concat());
    for (flag, status) in [("", 0), ("--strict", 1)] {
        let run = sandbox.qoi(&format!("check {flag} a.qoi")).exits(status);
        run.prints("a.qoi: repeated-index at byte 19: ").prints("a.qoi: trailing-bytes at byte 28: ");
    }
}

#[test]
fn a_file_that_does_not_decode_fails_and_the_rest_are_still_checked() {
    let sandbox = Sandbox::with("cut.qoi", &one_of_each_op()[..24]);
    sandbox.write("png.qoi", as_png(&sprite(4, 4)));
    sandbox.write("good.qoi", one_of_each_op());
    let run = sandbox.qoi("check cut.qoi png.qoi good.qoi").exits(1).prints("good.qoi: ok");
    run.says("cut.qoi: truncated: 3 of 10 pixels").says("png.qoi: ").says("magic");
}

#[test]
fn a_folder_stands_for_its_qoi_files_in_natural_order() {
    let sandbox = Sandbox::with("in/a.png", "not looked at");
    sandbox.qoi("check in").exits(1).says("no .qoi file in this folder");
    sandbox.write("in/10.qoi", one_of_each_op());
    sandbox.write("in/9.QOI", one_of_each_op());
    assert_eq!(
        sandbox.qoi("check in").succeeds_silently().text().replace('\\', "/"),
        "in/9.QOI: ok\nin/10.qoi: ok\n"
    );
}

#[test]
fn json_has_a_line_for_every_file() {
    let sandbox = Sandbox::with("good.qoi", one_of_each_op());
    sandbox.write("cut.qoi", &one_of_each_op()[..24]);
    sandbox.write("odd.qoi", [&one_of_each_op()[..], b"!"].concat());
    let lines = sandbox.qoi("check --json good.qoi cut.qoi odd.qoi none.qoi").exits(1).json_lines();
    assert_eq!(
        lines[0],
        json!({"file": "good.qoi", "ok": true, "error": null, "findings": [], "causes": [], "repairable": false})
    );
    assert_eq!((&lines[1]["error"], &lines[1]["causes"]), (&json!("truncated: 3 of 10 pixels"), &json!([])));
    assert_eq!(lines[2]["findings"][0]["kind"], "trailing-bytes");
    assert_eq!(Vec::from_iter(lines.iter().map(|line| &line["ok"])), [true, false, true, false]);
}

#[test]
fn a_compressed_file_is_checked_with_its_wrapping() {
    let sandbox = Sandbox::with("a.qoi", one_of_each_op());
    sandbox.qoi("convert a.qoi a.qoi.gz").succeeds();
    sandbox.qoi("check --strict a.qoi.gz").succeeds_silently();
    let mut file = sandbox.read("a.qoi.gz");
    *file.iter_mut().nth_back(5).unwrap() ^= 1;
    sandbox.write("a.qoi.gz", file);
    sandbox.qoi("check a.qoi.gz").exits(1).says("checksum");
}
