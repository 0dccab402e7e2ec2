//! The list of every op, and its links with the picture.

use eframe::egui::{Key, pos2};

use crate::driver::Viewer;
use crate::pictures::SIX_OPS;

const ROWS: [&str; 8] = [
    "RGB at byte 14, pixel 0, 0: FE 0A 14 1E",
    "RUN at byte 18, pixel 1, 0: C4",
    "DIFF at byte 19, pixel 6, 0: 7F",
    "LUMA at byte 20, pixel 7, 0: AA 88",
    "INDEX at byte 22, pixel 0, 1: 09",
    "RGB at byte 23, pixel 1, 1: FE 32 3C 46",
    "RGBA at byte 27, pixel 2, 1: FF C8 64 32 80",
    "RUN at byte 32, pixel 3, 1: C4",
];

fn rows(viewer: &Viewer) -> Vec<String> {
    viewer.labels().into_iter().filter(|label| label.contains(" at byte ")).collect()
}

#[track_caller]
fn chosen_row(viewer: &Viewer) -> String {
    rows(viewer).into_iter().find(|row| viewer.is_on(row)).expect("a chosen row")
}

fn on_six_ops() -> (Viewer, crate::pictures::Folder) {
    let (mut viewer, folder) = Viewer::on(SIX_OPS);
    viewer.click("Ops");
    (viewer, folder)
}

#[test]
fn list_holds_the_whole_stream_in_order() {
    assert_eq!(rows(&on_six_ops().0), ROWS);
}

#[test]
fn list_and_picture_are_linked_both_ways() {
    let (mut viewer, _folder) = on_six_ops();
    viewer.click_at(viewer.place_of([5, 1]));
    assert_eq!(chosen_row(&viewer), ROWS[7]);
    viewer.click(ROWS[3]);
    viewer.click("Pixel");
    viewer.assert_says("Pixel 7, 0");
}

#[test]
fn keys_step_through_the_ops_and_stop_at_the_ends() {
    let (mut viewer, _folder) = on_six_ops();
    let steps =
        [(Key::ArrowDown, 0), (Key::ArrowUp, 0), (Key::ArrowDown, 1), (Key::PageDown, 7), (Key::ArrowUp, 6)];
    for (key, row) in steps {
        viewer.press(key);
        assert_eq!(chosen_row(&viewer), ROWS[row]);
    }
}

#[test]
fn field_leads_to_a_pixel_or_to_any_byte_of_an_op() {
    let (mut viewer, _folder) = on_six_ops();
    for (place, row) in [("4, 0", 1), ("25", 5), ("0x15", 3)] {
        viewer.go_to(place);
        assert_eq!(chosen_row(&viewer), ROWS[row]);
    }
}

#[test]
fn field_says_what_is_wrong_with_a_place() {
    let (mut viewer, _folder) = on_six_ops();
    for (place, answer) in [
        ("8, 0", "Pixel 8, 0 is outside the picture, which is 8 × 2."),
        ("41", "The file's last byte is at offset 40."),
        ("3", "Byte 3 is in the header."),
        ("36", "Byte 36 is after the last op."),
        ("red", "Type a pixel as 12, 40"),
    ] {
        viewer.go_to(place);
        viewer.assert_says(answer);
    }
    assert_eq!(viewer.color_of([0, 0]), [10, 20, 30], "the typed R chose the red channel");
}

#[test]
fn list_of_millions_scrolls_row_by_row_at_its_far_end() {
    // 2000 × 2000 DIFF ops.
    let header = b"qoif\0\0\x07\xd0\0\0\x07\xd0\x03\0";
    let (mut viewer, _folder) =
        Viewer::on([header, &vec![0x7f; 4_000_000][..], &[0, 0, 0, 0, 0, 0, 0, 1]].concat());
    viewer.click("Ops");
    let bar = viewer.rect("Place in the op list");
    viewer.drag(pos2(bar.center().x, bar.top() + 5.0), bar.center_bottom());
    assert_eq!(rows(&viewer).last().unwrap(), "DIFF at byte 4000013, pixel 1999, 1999: 7F");

    let before = rows(&viewer);
    viewer.turn_wheel(viewer.rect(&before[3]).center(), viewer.rect(&before[3]).height());
    assert_eq!(rows(&viewer)[1], before[0]);

    viewer.go_to("2000014");
    assert_eq!(chosen_row(&viewer), "DIFF at byte 2000014, pixel 0, 1000: 7F");
}
