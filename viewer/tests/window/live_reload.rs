//! Following a file that another program writes.

use std::fs::{self, File};
use std::io::Write;
use std::path::Path;

use eframe::egui::{Key, vec2};

use crate::driver::Viewer;
use crate::pictures::{BLUE, Folder, GREEN, RED, drawn, flat, qoi};

/// Opens a red file, zooms, pans and pins. `rewrite` must end on blue, and all three must be kept.
fn ends_on_blue(path: &Path, rewrite: impl FnOnce(&mut Viewer)) {
    let mut viewer = Viewer::open(path);
    let middle = viewer.canvas().center();
    assert_eq!(viewer.color_in_middle(), RED);
    viewer.click_at(viewer.place_of([40, 10]));
    viewer.press(Key::Plus);
    viewer.drag(middle, middle + vec2(60.0, 30.0));
    let view = (viewer.zoom(), viewer.picture_rect(), viewer.pixel_at(middle));
    viewer.assert_says("Live");

    rewrite(&mut viewer);
    viewer.wait_for("RGBA 30, 30, 200, 255");
    viewer.wait_until("the warning to go", |viewer| !viewer.says("last good picture"));
    viewer.assert_says("Pixel 40, 10");
    assert_eq!(viewer.color_in_middle(), BLUE);
    assert_eq!((viewer.zoom(), viewer.picture_rect(), viewer.pixel_at(middle)), view);
}

#[test]
fn write_in_place() {
    let folder = Folder::new();
    ends_on_blue(&folder.write("a.qoi", flat(RED)), |_| drop(folder.write("a.qoi", flat(BLUE))));
}

#[test]
fn slow_write_leaves_the_last_good_picture_until_it_is_whole() {
    let folder = Folder::new();
    let path = folder.write("a.qoi", flat(RED));
    ends_on_blue(&path, |viewer| {
        let (mut file, bytes) = (File::create(&path).unwrap(), flat(BLUE));
        viewer.wait_for("The file is empty. Showing the last good picture.");
        file.write_all(&bytes[..50]).unwrap();
        viewer.wait_for("of 3,072 pixels. Showing the last good picture.");
        assert_eq!(viewer.color_in_middle(), RED);
        file.write_all(&bytes[50..]).unwrap();
    });
}

#[test]
fn write_then_rename_time_after_time() {
    let folder = Folder::new();
    let path = folder.write("a.qoi", flat(RED));
    ends_on_blue(&path, |viewer| {
        fs::rename(folder.write("a.tmp", flat(GREEN)), &path).unwrap();
        viewer.wait_for("RGBA 30, 200, 30, 255");
        fs::rename(folder.write("a.tmp", flat(BLUE)), &path).unwrap();
    });
}

#[test]
fn delete_then_create() {
    let folder = Folder::new();
    let path = folder.write("a.qoi", flat(RED));
    ends_on_blue(&path, |viewer| {
        fs::remove_file(&path).unwrap();
        viewer.wait_for("The file is missing. Showing the last good picture.");
        assert_eq!(viewer.color_in_middle(), RED);
        folder.write("a.qoi", flat(BLUE));
    });
}

#[cfg(unix)]
#[test]
fn write_to_the_target_of_a_link() {
    let folder = Folder::new();
    std::os::unix::fs::symlink(folder.write("elsewhere/b.qoi", flat(RED)), folder.path("a.qoi")).unwrap();
    ends_on_blue(&folder.path("a.qoi"), |_| drop(folder.write("elsewhere/b.qoi", flat(BLUE))));
}

#[test]
fn folder_removed_and_rebuilt() {
    let folder = Folder::new();
    ends_on_blue(&folder.write("build/out/a.qoi", flat(RED)), |viewer| {
        fs::remove_dir_all(folder.path("build")).unwrap();
        viewer.wait_for("The file is missing.");
        folder.write("build/out/a.qoi", flat(BLUE));
    });
}

#[test]
fn burst_of_100_writes() {
    let folder = Folder::new();
    ends_on_blue(&folder.write("a.qoi", flat(RED)), |_| {
        for blue in 101..=200 {
            folder.write("a.qoi", flat([30, 30, blue]));
        }
    });
}

#[test]
fn file_that_did_not_open_is_shown_once_it_is_written() {
    let folder = Folder::new();
    let mut viewer = Viewer::open(&folder.path("a.qoi"));
    viewer.assert_says("The file is missing");
    folder.write("a.qoi", flat(BLUE));
    viewer.wait_for("Picture of a.qoi");
    viewer.wait_for_color(BLUE);
}

#[test]
fn paused_window_keeps_its_picture_until_asked() {
    let (mut viewer, folder) = Viewer::on(flat(RED));
    viewer.click("Live");
    folder.write("a.qoi", flat(GREEN));
    viewer.press(Key::Plus);
    assert_eq!(viewer.color_in_middle(), RED);
    viewer.press(Key::F5);
    assert_eq!(viewer.color_in_middle(), GREEN);

    folder.write("a.qoi", flat(BLUE));
    viewer.click("Paused");
    viewer.wait_for_color(BLUE);
}

#[test]
fn reload_shows_the_change_per_op_and_highlights_the_changed_pixels() {
    let (mut viewer, folder) = Viewer::on(qoi(&drawn(8, 2, |_, _| RED)));
    viewer.assert_silent_on("Since the last reload");
    let changed = qoi(&drawn(8, 2, |x, y| if (x, y) == (3, 1) { BLUE } else { RED }));
    fs::rename(folder.write("a.tmp", changed), folder.path("a.qoi")).unwrap();
    viewer.wait_for("Since the last reload");
    // RGB and RUN became RGB, RUN, RGB, INDEX and RUN.
    for row in ["RGB: +4", "RUN: +1", "INDEX: +1", "LUMA: 0", "+6 bytes"] {
        viewer.assert_says(row);
    }

    viewer.click("Highlight changed pixels");
    viewer.assert_says("1 pixel changed in the last reload");
    let pixels = (0..16).map(|position| [position % 8, position / 8]);
    assert_eq!(pixels.filter(|&pixel| viewer.color_of(pixel)[0] > 150).collect::<Vec<_>>(), [[3, 1]]);
}

#[test]
fn reload_to_a_smaller_picture_lets_go_of_what_lies_outside() {
    let (mut viewer, folder) = Viewer::on(flat(RED));
    viewer.click_at(viewer.place_of([60, 40]));
    viewer.click("Op map");
    fs::rename(folder.write("a.tmp", qoi(&drawn(8, 2, |_, _| BLUE))), folder.path("a.qoi")).unwrap();
    viewer.wait_for("8 by 2 pixels");
    viewer.assert_silent_on("Pixel 60, 40");
    viewer.click("Breakdown");
    viewer.assert_says("The picture has another size.");
}
