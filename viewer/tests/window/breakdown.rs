//! The breakdown of a file and of a region, and the ways to take it along.

use std::process::Command;

use eframe::egui::{Event, Key, Modifiers};

use crate::driver::Viewer;
use crate::pictures::{Folder, RED, SIX_OPS, drawn, read, row_of_ops};

#[test]
fn table_accounts_for_every_byte() {
    let (viewer, _folder) = Viewer::on(SIX_OPS);
    for line in [
        "41 bytes file size",
        "20.50 bits per pixel",
        "64.1% of raw size",
        "INDEX: Count 1, 6.2% of pixels, Bytes 1, 2.4% of bytes, Bits/px 8.00",
        "DIFF: Count 1, 6.2% of pixels, Bytes 1, 2.4% of bytes, Bits/px 8.00",
        "LUMA: Count 1, 6.2% of pixels, Bytes 2, 4.9% of bytes, Bits/px 16.00",
        "RUN: Count 2, 62.5% of pixels, Bytes 2, 4.9% of bytes, Bits/px 1.60",
        "RGB: Count 2, 12.5% of pixels, Bytes 8, 19.5% of bytes, Bits/px 32.00",
        "RGBA: Count 1, 6.2% of pixels, Bytes 5, 12.2% of bytes, Bits/px 40.00",
        "header: Bytes 14, 34.1% of bytes",
        "marker: Bytes 8, 19.5% of bytes",
        "Total: Count 8, Bytes 41, Bits/px 20.50",
        "Already as small as QOI gets",
    ] {
        viewer.assert_says(line);
    }
    assert!(viewer.label("Pixels by op: ").contains("RUN 62.5%"));
    assert!(viewer.label("Bytes by op: ").contains("RUN 4.9%"));
}

#[test]
fn figures_of_a_large_file_keep_every_column() {
    // 4000 × 3000 DIFF ops.
    let header = b"qoif\0\0\x0f\xa0\0\0\x0b\xb8\x03\0";
    let (viewer, _folder) =
        Viewer::on([header, &vec![0x7f; 12_000_000][..], &[0, 0, 0, 0, 0, 0, 0, 1]].concat());
    viewer.assert_says(
        "DIFF: Count 12,000,000, 100.0% of pixels, Bytes 12,000,000, >99.9% of bytes, Bits/px 8.00",
    );
    viewer.assert_no_text_overlaps();
}

#[test]
fn wasteful_file_says_what_our_encoder_would_save() {
    let (viewer, _folder) = Viewer::on(row_of_ops(3, b"\xfeabz\xfeabz\xfeabz"));
    viewer.assert_says("Encoding it again would save 7 bytes");
}

#[test]
fn draft_file_is_counted_under_its_own_ops() {
    let draft = b"qoif\0\0\0\x07\0\0\0\x01\x04\0\xfe\x0a\x14\x1e\xbf\x40\xd5\xd5\xff\x14\x20\x10\x80\xe8\xc6\x31\x3f\0\0\0\0";
    let (viewer, _folder) = Viewer::on(draft);
    for text in
        ["QOI draft (14-byte header)", "COLOR: Count 2", "DIFF_24: Count 1", "RUN_8: Count 1", "draft-format"]
    {
        viewer.assert_says(text);
    }
    viewer.assert_silent_on("LUMA");
}

#[test]
fn other_format_shows_its_cost_as_qoi_and_says_so() {
    let folder = Folder::new();
    drawn(10, 1, |_, _| RED).save(folder.path("a.png")).unwrap();
    let viewer = Viewer::open(&folder.path("a.png"));
    // The header, one RGB op, one run and the marker.
    viewer.assert_says("27 bytes as QOI");
    viewer.assert_says("PNG, inspected as QOI");
}

#[test]
fn dragged_region_gets_its_own_breakdown() {
    let (mut viewer, _folder) = Viewer::on(SIX_OPS);
    viewer.click("Select a region");
    viewer.drag(viewer.place_of([0, 0]), viewer.place_of([1, 1]));
    viewer.assert_says("Region 2 × 2 at 0, 0");
    viewer.assert_says("RGB: Count 2, 50.0% of pixels, Bytes 8");
    viewer.assert_says("LUMA: Count 0");
    // Two RGB ops, an INDEX and a fifth of a RUN, over four pixels.
    viewer.assert_says("18.40 bits per pixel");

    viewer.click("Whole file");
    viewer.assert_says("20.50 bits per pixel");
}

#[test]
fn drag_with_shift_selects_and_escape_lets_go() {
    let (mut viewer, _folder) = Viewer::on(SIX_OPS);
    viewer.send([Event::ModifiersChanged(Modifiers::SHIFT)]);
    viewer.drag(viewer.place_of([7, 1]), viewer.place_of([3, 1]));
    viewer.assert_says("Region 5 × 1 at 3, 1");
    viewer.assert_says("1.60 bits per pixel");
    viewer.press(Key::Escape);
    viewer.assert_silent_on("Region 5");
}

#[test]
fn text_json_csv_and_maps_equal_those_of_the_command_line() {
    let (mut viewer, folder) = Viewer::on(SIX_OPS);
    let stats = |arguments: &[&str]| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_qoi"));
        let output =
            command.arg("stats").args(arguments).arg("a.qoi").current_dir(folder.root()).output().unwrap();
        assert!(output.status.success(), "{output:?}");
        output.stdout
    };
    viewer.click("Copy as text");
    assert_eq!(viewer.copied_text().as_bytes(), stats(&[]));

    for entry in ["Breakdown as JSON…", "Breakdown as CSV…", "Op map as PNG…", "Cost map as PNG…"] {
        viewer.menu(&format!("Export analysis > {entry}"));
        viewer.click("Save");
    }
    assert_eq!(folder.bytes("a.json"), stats(&["--json"]));
    assert_eq!(folder.bytes("a.csv"), stats(&["--csv"]));
    stats(&["--op-map", "ops.png", "--cost-map", "cost.png"]);
    assert_eq!(read(&folder.path("a-ops.png")), read(&folder.path("ops.png")));
    assert_eq!(read(&folder.path("a-cost.png")), read(&folder.path("cost.png")));
}
