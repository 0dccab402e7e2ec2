//! The folder as thumbnails.

use std::fs::{self, File};
use std::time::{Duration, SystemTime};

use eframe::egui::{Key, vec2};

use crate::driver::Viewer;
use crate::pictures::{BLUE, Folder, GREEN, RED, SIX_OPS, drawn, flat, noise, qoi};

fn on_grid(folder: &Folder) -> Viewer {
    let mut viewer = Viewer::open(folder.root());
    viewer.type_letter(Key::T);
    viewer
}

/// The names in the grid, in its order.
fn names(viewer: &Viewer) -> Vec<String> {
    viewer.labels().iter().filter_map(|label| Some(label.split_once(".qoi: ")?.0.to_owned())).collect()
}

fn color_of(viewer: &Viewer, name: &str) -> [u8; 3] {
    viewer.color_at(viewer.rect(name).center() - vec2(0.0, 20.0))
}

fn three_files() -> Folder {
    let folder = Folder::new();
    folder.write("big.qoi", qoi(&drawn(600, 400, |_, _| RED)));
    folder.write("dense.qoi", qoi(&noise(8, 8)));
    let newest = folder.write("new.qoi", flat(BLUE));
    File::options()
        .write(true)
        .open(newest)
        .unwrap()
        .set_modified(SystemTime::now() + Duration::from_secs(60))
        .unwrap();
    folder
}

#[test]
fn each_file_has_its_picture_size_and_bits_per_pixel_or_a_mark() {
    let folder = three_files();
    folder.write("six.qoi", SIX_OPS);
    folder.write("cut.qoi", &SIX_OPS[..25]);
    folder.write("text.qoi", "no picture");
    let viewer = on_grid(&folder);
    assert_eq!(["big.qoi: ", "new.qoi: "].map(|name| color_of(&viewer, name)), [RED, BLUE]);
    assert_eq!(viewer.label("six.qoi: "), "six.qoi: 41 bytes · 20.50 bits/px");
    assert_eq!(viewer.label("cut.qoi: "), "cut.qoi: 25 bytes, damaged");
    assert_eq!(viewer.label("text.qoi: "), "text.qoi: 10 bytes, damaged");
    viewer.assert_no_text_overlaps();
}

#[test]
fn one_click_puts_the_newest_largest_or_dearest_first() {
    let folder = three_files();
    let mut viewer = on_grid(&folder);
    for (order, first) in [("Bits per pixel", "dense"), ("Size", "big"), ("Date", "new"), ("Name", "big")] {
        viewer.click(order);
        assert_eq!(names(&viewer)[0], first, "{order}");
        assert!(viewer.is_on(&format!("{first}.qoi: ")), "{order}");
    }
}

#[test]
fn typing_filters_and_enter_opens() {
    let folder = three_files();
    let mut viewer = on_grid(&folder);
    assert_eq!(names(&viewer), ["big", "dense", "new"]);
    viewer.type_letter(Key::E);
    assert_eq!(names(&viewer), ["dense", "new"]);
    viewer.assert_says("2 of 3 files");
    viewer.press(Key::Escape);
    assert_eq!(names(&viewer).len(), 3);
    viewer.type_letter(Key::W);
    viewer.press(Key::Enter);
    assert_eq!(viewer.color_in_middle(), BLUE);
    viewer.assert_says("3 of 3");
}

#[test]
fn arrows_and_a_double_click_choose_and_escape_goes_back() {
    let folder = three_files();
    let mut viewer = on_grid(&folder);
    viewer.press(Key::ArrowRight);
    assert!(viewer.is_on("dense.qoi: "));
    viewer.press(Key::Escape);
    viewer.assert_says("Picture of big.qoi");
    viewer.click("Grid");
    viewer.double_click_at(viewer.rect("new.qoi: ").center());
    viewer.assert_says("Picture of new.qoi");
}

#[test]
fn files_that_appear_change_or_go_are_followed_in_the_grid_and_the_counter() {
    let folder = three_files();
    let mut viewer = Viewer::open(folder.root());
    folder.replace("added.qoi", flat(RED));
    viewer.leave_alone_until("2 of 4");
    viewer.press(Key::T);
    folder.replace("added.qoi", qoi(&drawn(9, 9, |_, _| GREEN)));
    viewer.wait_until("the new thumbnail", |viewer| color_of(viewer, "added.qoi: ") == GREEN);
    for name in ["big.qoi", "new.qoi"] {
        fs::remove_file(folder.path(name)).unwrap();
    }
    viewer.leave_alone_until("2 files");
    assert_eq!(names(&viewer), ["added", "dense"]);
}

#[test]
fn only_what_is_near_the_view_is_held() {
    let (folder, icon) = (Folder::new(), qoi(&drawn(16, 16, |_, _| GREEN)));
    for number in 0..1000 {
        folder.write(format!("{number}.qoi"), &icon);
    }
    let mut viewer = on_grid(&folder);
    viewer.press(Key::End);
    assert_eq!(color_of(&viewer, "999.qoi: "), GREEN);
    assert!(viewer.texture_bytes() <= 80 * 16 * 16 * 4, "{}", viewer.texture_bytes());
    viewer.click("Size");
    assert_eq!(names(&viewer)[0], "0");
}

#[test]
fn large_file_does_not_hold_up_the_small_ones_after_it() {
    let folder = Folder::new();
    folder.write("a.qoi", flat(RED));
    folder.write("b.qoi", crate::huge::file(6000, 6000));
    folder.write("c.qoi", flat(BLUE));
    let mut viewer = Viewer::open(folder.root());
    viewer.press_without_waiting(Key::T);
    viewer.wait_until("the small file", |viewer| color_of(viewer, "c.qoi: ") == BLUE);
    assert_ne!(color_of(&viewer, "b.qoi: "), GREEN);
    viewer.settle();
    assert_eq!(color_of(&viewer, "b.qoi: "), GREEN);
}
