//! What `qoi extract` writes, and where.

use super::wrappers::*;
use crate::pictures::*;
use crate::sandbox::Sandbox;

#[test]
fn outputs_are_named_after_their_input() {
    let sandbox = Sandbox::with("in/a.qoi.gz", gzip(&one_of_each_op()));
    sandbox.write("print.gcode", gcode(&frames(2)));
    sandbox.write("print.bgcode", sample("print.bgcode"));
    sandbox.qoi("extract --to png in/a.qoi.gz print.gcode print.bgcode print.gcode out").succeeds();
    let names =
        ["a-000001.png", "print.bgcode-000001.png", "print.gcode-000001.png", "print.gcode-000002.png"];
    assert_eq!(sandbox.files_in("out"), names);
    assert!(decoded(&sandbox.read("out/print.gcode-000002.png")) == decoded(&frames(2)[1]));
}

#[test]
fn two_inputs_of_one_name_are_both_refused() {
    let sandbox = Sandbox::with("one/a.qoi", one_of_each_op());
    sandbox.write("two/a.qoi", one_of_each_op());
    sandbox.qoi("extract -f one/a.qoi two/a.qoi out").exits(1).says("another input has the same name");
    assert!(!sandbox.path("out").exists());
}

#[test]
fn a_file_is_replaced_only_by_force_and_an_input_never() {
    let images = frames(2);
    let sandbox = Sandbox::with("a", images.concat());
    sandbox.write("out/a-000001.qoi", one_of_each_op());
    sandbox.qoi("extract a out").exits(1).says("use --force");
    assert_eq!(sandbox.extracted(), [one_of_each_op(), images[1].clone()]);
    sandbox.qoi("extract -f a out/a-000001.qoi out").exits(1).says("one of the inputs");
    assert_eq!(sandbox.read("out/a-000001.qoi"), one_of_each_op());
    sandbox.qoi("extract -f a out --image 1").succeeds().says("Extracted 1 image");
    assert_eq!(sandbox.read("out/a-000001.qoi"), images[0]);
}

#[test]
fn the_last_file_is_not_taken_for_a_folder() {
    let sandbox = Sandbox::with("a.gcode", gcode(&frames(1)));
    sandbox.write("b.gcode", gcode(&frames(1)));
    for folder in ["b.gcode", "new.png", "-"] {
        sandbox.qoi(&format!("extract a.gcode {folder}")).exits(2).says("need a folder");
    }
}

#[test]
fn a_folder_conversion_leaves_containers_alone() {
    let sandbox = Sandbox::with("in/a.qoi", one_of_each_op());
    for name in ["print.bgcode", "data.win", "page.2zoq", "qoi-compressed.qoi.gz"] {
        sandbox.write(format!("in/{name}"), sample(name));
    }
    sandbox.qoi("convert in out --to png").succeeds().says("skipped 4 other files");
}
