//! `qoi check`.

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
