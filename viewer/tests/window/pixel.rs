//! The page about one pixel.

use eframe::egui::{Key, Modifiers, vec2};

use crate::driver::Viewer;
use crate::pictures::{SIX_OPS, row_of_ops};

#[test]
fn hovering_reads_a_pixel_and_a_click_pins_it() {
    let (mut viewer, _folder) = Viewer::on(SIX_OPS);
    viewer.click("Pixel");
    viewer.point_at(viewer.place_of([2, 1]));
    viewer.assert_says("RGBA 200, 100, 50, 128");
    viewer.assert_says("RGBA, 5 bytes at 27");
    viewer.point_away();
    viewer.assert_silent_on("Pixel 2, 1");

    viewer.click_at(viewer.place_of([7, 0]));
    viewer.point_at(viewer.place_of([2, 1]));
    viewer.assert_says("Pixel 7, 0");
    viewer.click("Unpin");
    viewer.assert_silent_on("Pixel 7, 0");
}

#[test]
fn pinned_op_is_taken_apart_into_labelled_bits() {
    let (mut viewer, _folder) = Viewer::on(SIX_OPS);
    viewer.click_at(viewer.place_of([7, 0]));
    viewer.assert_says("RGBA 21, 31, 41, 255");
    viewer.assert_says("Bytes AA 88: tag (10), dg = +10 (101010), dr-dg = 0 (1000), db-dg = 0 (1000)");
    viewer.assert_says("Byte offset: 20  (0x14)");
    viewer.assert_says("Previous pixel: 11, 21, 31, 255");
    viewer.assert_says("Change from it: +10, +10, +10, 0");
}

#[test]
fn one_sentence_says_why_no_cheaper_op_fit() {
    let (mut viewer, _folder) = Viewer::on(SIX_OPS);
    viewer.click_at(viewer.place_of([1, 1]));
    viewer.assert_says("Why no cheaper op fit");
    viewer.assert_says("Green moved by 40; LUMA reaches 31");
}

#[test]
fn or_that_one_would_have() {
    let (mut viewer, _folder) = Viewer::on(row_of_ops(2, &[0xfe, 10, 20, 30, 0xfe, 11, 21, 31]));
    viewer.click_at(viewer.place_of([1, 0]));
    viewer.assert_says("A cheaper op would have fit");
    viewer.assert_says("DIFF would have fit, saving 3 bytes");
}

#[test]
fn index_is_shown_as_the_op_finds_it_with_the_slot_that_it_reads_or_writes() {
    let (mut viewer, _folder) = Viewer::on(SIX_OPS);
    viewer.click_at(viewer.place_of([0, 1]));
    assert_eq!(viewer.labels().iter().filter(|label| label.starts_with("Slot ")).count(), 65);
    assert_eq!(viewer.label("Slot 9: "), "Slot 9: 10, 20, 30, 255");
    assert_eq!(viewer.color_at(viewer.rect("Slot 9: ").center()), [10, 20, 30]);
    viewer.assert_says("R: reads slot 9.");

    viewer.click("Next op");
    viewer.assert_says("Slot 33: 0, 0, 0, 0");
    viewer.assert_says("W: writes slot 33, which was empty.");
    viewer.click("Next op");
    viewer.assert_says("Slot 33: 50, 60, 70, 255");
}

#[test]
fn whole_extent_of_the_op_is_outlined() {
    let (mut viewer, _folder) = Viewer::on(SIX_OPS);
    viewer.click_at(viewer.place_of([3, 0]));
    viewer.assert_says("1 byte for 5 pixels");
    let above = viewer.picture_rect().top() - 0.5;
    let is_outlined = |x| {
        viewer.color_at((viewer.place_of([x, 0]) + vec2(20.0, 0.0)).min([f32::MAX, above].into()))[0] > 200
    };
    assert_eq!((0..8).filter(|&x| is_outlined(x)).collect::<Vec<_>>(), [1, 2, 3, 4, 5]);
}

#[test]
fn right_click_copies_the_value_under_the_pointer() {
    let (mut viewer, _folder) = Viewer::on(SIX_OPS);
    viewer.right_click_at(viewer.place_of([1, 1]));
    viewer.click("Copy pixel value");
    assert_eq!(viewer.copied_text(), "#323C46FF");
}

#[test]
fn keys_move_the_pin_and_its_value_is_copied_exactly() {
    let (mut viewer, _folder) = Viewer::on(SIX_OPS);
    viewer.click_at(viewer.place_of([1, 0]));
    for key in [Key::ArrowRight, Key::ArrowDown, Key::ArrowDown] {
        viewer.press_with(Modifiers::SHIFT, key);
    }
    viewer.assert_says("Pixel 2, 1");
    viewer.click("Copy");
    assert_eq!(viewer.copied_text(), "#C8643280");
}
