//! Walking through a folder.

use eframe::egui::{Key, vec2};

use crate::driver::Viewer;
use crate::pictures::{BLUE, Folder, GREEN, RED, drawn, flat, qoi};

fn three_frames() -> Folder {
    let folder = Folder::new();
    for (name, color) in [("frame10.qoi", BLUE), ("frame9.qoi", GREEN), ("frame1.qoi", RED)] {
        folder.write(name, flat(color));
    }
    folder.write("notes.txt", "no picture");
    folder
}

#[test]
fn keys_walk_the_folder_in_natural_order() {
    let folder = three_frames();
    let mut viewer = Viewer::open(&folder.path("frame9.qoi"));
    for (key, place, color) in [
        (Key::ArrowRight, "3 of 3", BLUE),
        (Key::ArrowRight, "3 of 3", BLUE),
        (Key::Home, "1 of 3", RED),
        (Key::End, "3 of 3", BLUE),
        (Key::ArrowLeft, "2 of 3", GREEN),
    ] {
        viewer.press(key);
        viewer.assert_says(place);
        assert_eq!(viewer.color_in_middle(), color);
    }
    assert_eq!(viewer.title(), "frame9.qoi - QOI Viewer");
}

#[test]
fn folder_opens_at_its_first_picture_and_named_files_keep_their_order() {
    let folder = three_frames();
    assert_eq!(Viewer::open(folder.root()).color_in_middle(), RED);

    let mut viewer = Viewer::launch(&["frame10.qoi", "frame1.qoi"].map(|name| folder.path(name)), None, 1.0);
    viewer.click("Next image");
    viewer.assert_says("2 of 2");
    assert_eq!(viewer.color_in_middle(), RED);
}

#[test]
fn view_is_kept_between_pictures_of_one_size_only() {
    let folder = three_frames();
    folder.write("frame5.qoi", flat(BLUE));
    folder.write("frame9.qoi", qoi(&drawn(300, 200, |_, _| GREEN)));
    let mut viewer = Viewer::open(folder.root());
    let middle = viewer.canvas().center();
    viewer.press(Key::Plus);
    viewer.drag(middle, middle + vec2(100.0, 50.0));
    let view = (viewer.zoom(), viewer.pixel_at(middle));

    viewer.press(Key::ArrowRight);
    assert_eq!(viewer.color_in_middle(), BLUE);
    assert_eq!((viewer.zoom(), viewer.pixel_at(middle)), view);
    viewer.press(Key::ArrowRight);
    assert_eq!(viewer.zoom(), "200%");
    assert!(viewer.picture_rect().center().distance(middle) < 1.0);
}

#[test]
fn walk_goes_on_past_a_file_that_does_not_open() {
    let folder = three_frames();
    folder.write("frame9.qoi", "no picture");
    let mut viewer = Viewer::open(folder.root());
    viewer.press(Key::ArrowRight);
    viewer.assert_says("Cannot open frame9.qoi");
    viewer.press(Key::ArrowRight);
    assert_eq!(viewer.color_in_middle(), BLUE);
}

#[test]
fn files_that_were_added_or_rewritten_meanwhile_are_shown_as_they_are_now() {
    let folder = three_frames();
    let mut viewer = Viewer::open(&folder.path("frame10.qoi"));
    folder.write("frame11.qoi", flat(RED));
    folder.write("frame10.qoi", flat(BLUE));
    viewer.press(Key::ArrowRight);
    viewer.assert_says("4 of 4");

    folder.write("frame10.qoi", qoi(&drawn(9, 9, |_, _| GREEN)));
    viewer.press(Key::ArrowLeft);
    assert_eq!(viewer.color_of([4, 4]), GREEN);
}
