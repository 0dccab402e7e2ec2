//! `qoi diff`.

use serde_json::{Value, json};

use crate::pictures::*;
use crate::sandbox::Sandbox;

/// With `one_of_each_op` as the reference, as QOI and as PNG.
fn against_one_of_each_op(file: impl AsRef<[u8]>) -> Sandbox {
    let sandbox = Sandbox::with("mine.qoi", file);
    sandbox.write("right.qoi", one_of_each_op());
    sandbox.write("right.png", as_png(&decoded(&one_of_each_op())));
    sandbox
}

/// `one_of_each_op` with one byte changed.
fn changed(offset: usize, byte: u8) -> Vec<u8> {
    let mut file = one_of_each_op();
    file[offset] = byte;
    file
}

fn json(sandbox: &Sandbox, arguments: &str, status: i32) -> Value {
    let [object] = &sandbox.qoi(&format!("diff --json {arguments}")).exits(status).json_lines()[..] else {
        panic!()
    };
    object.clone()
}

fn kinds(object: &Value) -> Vec<&str> {
    object["causes"].as_array().unwrap().iter().map(|cause| cause["kind"].as_str().unwrap()).collect()
}

#[test]
fn the_same_pixels_agree_in_any_format() {
    let sandbox = against_one_of_each_op(one_of_each_op());
    let run = sandbox.qoi_reading("diff - right.png", &one_of_each_op()).succeeds_silently();
    assert_eq!(run.text(), "<stdin> and right.png have the same pixels\n");
    sandbox.qoi("diff mine.qoi right.qoi").succeeds_silently().prints("Their ops are the same.");
    assert_eq!(
        json(&sandbox, "right.png mine.qoi", 0),
        json!({
            "file": "right.png", "reference": "mine.qoi", "same": true, "error": null, "size": [10, 1],
            "reference_size": [10, 1], "differing_pixels": 0, "max_error": 0, "psnr": null, "first": null,
            "first_op": null, "byte_change": null, "causes": [],
        })
    );
}

#[test]
fn a_wrong_hash_is_shown_at_its_first_pixel_and_named() {
    let sandbox = against_one_of_each_op(changed(27, 20));
    let run = sandbox.qoi("diff mine.qoi right.png").exits(1);
    assert_eq!(run.stderr, "");
    run.prints(
        "mine.qoi differs from right.png in 1 of 10 pixels (10.0%)\nLargest error 255, PSNR 31.4 dB\n",
    )
    .prints("First wrong pixel: x 9, y 0\n  found       0   0   0   0   from INDEX 20 [14] at byte 27\n")
    .prints("  expected   10  20  30 255   INDEX 9 [09] would be right\n")
    .prints("cause hash: A pixel's slot is");
    let object = json(&sandbox, "mine.qoi right.png", 1);
    assert_eq!(
        object["first"],
        json!({
            "x": 9, "y": 0, "found": [0, 0, 0, 0], "expected": [10, 20, 30, 255], "offset": 27, "op": "index",
            "bytes": [20], "right_op": "index", "right_bytes": [9],
        })
    );
    assert_eq!((kinds(&object), &object["same"]), (vec!["hash"], &json!(false)));
}

#[test]
fn a_mistake_outside_the_table_gets_the_first_wrong_pixel_and_no_guess() {
    let object = json(&against_one_of_each_op(changed(19, 101)), "mine.qoi right.png", 1);
    assert_eq!(
        (&object["first"]["x"], &object["first"]["op"], kinds(&object)),
        (&json!(1), &json!("rgba"), vec![])
    );
}

#[test]
fn the_tolerance_decides_the_exit_status() {
    let sandbox = against_one_of_each_op(changed(19, 102));
    sandbox.qoi("diff --tolerance 1 mine.qoi right.png").exits(1).prints("by more than 1 in 8 of 10 pixels");
    sandbox.qoi("diff --tolerance 2 mine.qoi right.png").succeeds().prints("agree within 2\nLargest error 2");
}

#[test]
fn two_qoi_files_are_compared_op_by_op() {
    let sandbox = against_one_of_each_op(qoi_of_ops(
        10,
        &[&one_of_each_op()[14..27], &[0xff, 10, 20, 30, 255]].concat(),
    ));
    let object = json(&sandbox, "mine.qoi right.qoi", 0);
    assert_eq!(object["first_op"]["reference"], json!({"offset": 27, "op": "index", "bytes": [9]}));
    assert_eq!(
        object["byte_change"],
        json!({"index": -1, "diff": 0, "luma": 0, "run": 0, "rgb": 0, "rgba": 5, "total": 4})
    );
    sandbox
        .qoi("diff mine.qoi right.qoi")
        .prints("First op that differs: number 6\n  file       RGBA 10, 20, 30, 255");
}

#[test]
fn a_file_that_does_not_decode_is_still_diagnosed() {
    let object = json(&against_one_of_each_op(changed(26, 0xc5)), "mine.qoi right.png", 1);
    assert_eq!((kinds(&object), &object["first"]["right_bytes"]), (vec!["run-bias"], &json!([0xc4])));
    assert!(object["error"].as_str().unwrap().contains("past the last pixel"));

    let mut little_endian = one_of_each_op();
    little_endian[4..12].chunks_mut(4).for_each(<[u8]>::reverse);
    let object = json(&against_one_of_each_op(little_endian), "mine.qoi right.png", 1);
    assert_eq!((kinds(&object), &object["first"]), (vec!["little-endian-header"], &Value::Null));
}

#[test]
fn missing_pixels_are_wrong_even_where_they_would_be_blank() {
    let sandbox = Sandbox::with("mine.qoi", qoi_of_ops(21, &[0]));
    sandbox.write("right.qoi", qoi_of_ops(21, &[0, 0xd3]));
    let object = json(&sandbox, "mine.qoi right.qoi", 1);
    assert_eq!((kinds(&object), &object["differing_pixels"]), (vec!["unflushed-run"], &json!(20)));
    assert_eq!((&object["first"]["found"], &object["first"]["right_bytes"]), (&Value::Null, &json!([0xd3])));
}

#[test]
fn other_sizes_differ() {
    let mut swapped = one_of_each_op();
    swapped[4..12].rotate_left(4);
    let sandbox = against_one_of_each_op(swapped);
    sandbox
        .qoi("diff mine.qoi right.png")
        .exits(1)
        .prints("is 1×10, but right.png is 10×1")
        .prints("sides-swapped");
    sandbox.write("other.png", as_png(&sprite(4, 4)));
    let object = json(&sandbox, "mine.qoi other.png", 1);
    assert_eq!((kinds(&object), &object["differing_pixels"]), (vec![], &Value::Null));
}

#[test]
fn a_compressed_file_is_compared_inside_its_wrapping() {
    let sandbox = against_one_of_each_op([]);
    sandbox.qoi("convert right.png a.qoi.zst").succeeds();
    sandbox.qoi("diff a.qoi.zst right.qoi").succeeds_silently().prints("Their ops are the same.");
}

#[test]
fn an_input_that_cannot_be_read_is_named() {
    let sandbox = against_one_of_each_op(one_of_each_op());
    for arguments in ["none.qoi right.png", "mine.qoi none.qoi"] {
        sandbox.qoi(&format!("diff {arguments}")).exits(1).says("error: none.qoi: ");
        assert_eq!(json(&sandbox, arguments, 1)["same"], false);
    }
    sandbox.qoi("diff - -").exits(2);
}
