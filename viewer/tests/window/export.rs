//! The export sheet.

use std::process::Command;

use image::{ImageBuffer, Rgb};

use crate::driver::Viewer;
use crate::pictures::{Folder, RED, drawn, qoi, read, translucent};

fn choose(viewer: &mut Viewer, choices: &[&str]) {
    viewer.menu("File > Export…");
    for choice in choices {
        viewer.click(choice);
    }
}

fn finish(viewer: &mut Viewer, name: &str) {
    viewer.click("Choose a file…");
    viewer.enter(name);
}

#[test]
fn lossless_formats_keep_every_pixel() {
    let (mut viewer, folder) = Viewer::on(qoi(&translucent()));
    for (format, name) in [("QOI", "b.qoi"), ("PNG", "b.png"), ("WebP lossless", "b.webp")] {
        choose(&mut viewer, &[format]);
        viewer.assert_says("Every pixel is kept exactly.");
        finish(&mut viewer, "b");
        assert_eq!(read(&folder.path(name)), translucent(), "{format}");
    }
}

#[test]
fn channels_and_flag_of_qoi_can_be_chosen_and_dropped_alpha_is_said() {
    let (mut viewer, folder) = Viewer::on(qoi(&translucent()));
    choose(&mut viewer, &["RGB", "Linear"]);
    viewer.assert_says("Drops alpha.");
    finish(&mut viewer, "b");
    viewer.assert_says("It drops alpha.");
    assert_eq!(folder.bytes("b.qoi")[12..14], [3, 1]);
    assert_eq!(read(&folder.path("b.qoi"))[(0, 0)].0, [200, 1, 99, 255]);
}

#[test]
fn lossy_webp_is_the_file_that_the_command_line_writes() {
    let (mut viewer, folder) =
        Viewer::on(qoi(&drawn(64, 64, |x, y| [(x * y) as u8, (x * 4) as u8, (y * 9) as u8])));
    choose(&mut viewer, &["WebP lossy"]);
    viewer.assert_says("Lossy: the pixels will change.");
    viewer.set_slider("Quality", 31.0);
    viewer.set_slider("Method", 2.0);
    finish(&mut viewer, "b");

    let mut convert = Command::new(env!("CARGO_BIN_EXE_qoi"));
    convert.args("convert a.qoi c.webp --quality 31 --method 2".split(' ')).current_dir(folder.root());
    assert!(convert.output().unwrap().status.success());
    assert_eq!(folder.bytes("b.webp"), folder.bytes("c.webp"));
    viewer.drop_file(folder.path("b.webp"));
    viewer.assert_says("Picture of b.webp, 64 by 64 pixels");
}

#[test]
fn dropped_depth_is_said() {
    let folder = Folder::new();
    ImageBuffer::from_pixel(2, 2, Rgb([1000_u16, 2000, 3000])).save(folder.path("deep.png")).unwrap();
    let mut viewer = Viewer::open(&folder.path("deep.png"));
    choose(&mut viewer, &[]);
    viewer.assert_says("Drops 16-bit depth");
    viewer.assert_silent_on("kept exactly");
}

#[test]
fn size_that_the_format_cannot_hold_is_refused() {
    let (mut viewer, _folder) = Viewer::on(qoi(&drawn(16_384, 1, |_, _| RED)));
    choose(&mut viewer, &["WebP lossless"]);
    viewer.assert_says("WebP holds at most 16,383 pixels a side");
    assert!(!viewer.is_enabled("Choose a file…"));
}
