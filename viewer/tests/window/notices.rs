//! The window never says what is not so, and needs no input to say what is.

use std::fs;

use eframe::egui::{Key, Modifiers};

use crate::driver::Viewer;
use crate::pictures::{RED, SIX_OPS, flat};

#[test]
fn broken_rewrite_is_marked_with_no_input_and_is_a_click_away() {
    let (mut viewer, folder) = Viewer::on(SIX_OPS);
    fs::rename(folder.write("a.tmp", &SIX_OPS[..25]), folder.path("a.qoi")).unwrap();
    viewer.leave_alone_until("Showing the last good picture");
    assert!(viewer.canvas().contains_rect(viewer.rect("Truncated: 9 of 16 pixels")));
    assert!(viewer.canvas().contains_rect(viewer.rect("Show the file as it is")));
    viewer.assert_says("Out of date");
    viewer.assert_says("These figures are of the last good version.");
    viewer.assert_silent_on("Live");
    viewer.assert_silent_on("No findings");

    viewer.click("Show the file as it is");
    viewer.assert_says("a.qoi is damaged.");
    viewer.assert_says("Live");
}

#[test]
fn reload_by_key_shows_a_file_that_no_longer_opens_but_keeps_the_picture_of_a_missing_one() {
    let (mut viewer, folder) = Viewer::on(flat(RED));
    fs::remove_file(folder.path("a.qoi")).unwrap();
    viewer.leave_alone_until("The file is missing.");
    assert!(viewer.canvas().contains_rect(viewer.rect("The file is missing.")));
    viewer.press(Key::F5);
    assert_eq!(viewer.color_in_middle(), RED);

    folder.write("a.qoi", "no picture");
    viewer.press(Key::F5);
    viewer.assert_says("Cannot open a.qoi");
}

#[test]
fn error_goes_once_something_later_has_worked() {
    let (mut viewer, _folder) = Viewer::on(SIX_OPS);
    viewer.menu("Edit > Paste");
    viewer.press(Key::Plus);
    viewer.assert_says("The clipboard holds no image");
    viewer.menu("Edit > Copy breakdown");
    viewer.assert_silent_on("The clipboard holds no image");
}

#[test]
fn badge_counts_damage_among_the_findings() {
    let mut file = SIX_OPS[..25].to_vec();
    file[13] = 7;
    let (viewer, _folder) = Viewer::on(file);
    let listed = viewer.labels().iter().filter(|label| label.starts_with("Go to ")).count();
    assert_eq!(listed, 2);
    viewer.assert_says("2 findings");
}

#[test]
fn enter_confirms_export() {
    let (mut viewer, folder) = Viewer::on(SIX_OPS);
    viewer.press_with(Modifiers::COMMAND, Key::E);
    viewer.click("PNG");
    viewer.press(Key::Enter);
    viewer.enter("b");
    assert!(folder.path("b.png").exists());
}
