//! The export sheet.

use std::process::Command;

use eframe::egui::Key;
use image::{ImageBuffer, Rgb};
use qoi_viewer::document::text::size;

use crate::driver::Viewer;
use crate::pictures::{Folder, RED, SIX_OPS, drawn, qoi, read, translucent};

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

#[test]
fn export_and_copy_take_the_selected_region() {
    let (mut viewer, folder) = Viewer::on(SIX_OPS);
    viewer.press(Key::S);
    viewer.drag(viewer.place_of([6, 0]), viewer.place_of([7, 1]));
    viewer.menu("Edit > Copy image");
    assert_eq!(viewer.copied_image_size(), Some([2, 2]));
    choose(&mut viewer, &[]);
    finish(&mut viewer, "b");
    assert_eq!(
        *read(&folder.path("b.qoi")),
        [11, 21, 31, 255, 21, 31, 41, 255, 200, 100, 50, 128, 200, 100, 50, 128]
    );
    choose(&mut viewer, &["Whole picture"]);
    finish(&mut viewer, "c");
    assert_eq!(folder.bytes("c.qoi"), SIX_OPS);
}

#[test]
fn near_lossless_follows_its_slider_is_previewed_and_has_the_size_that_was_shown() {
    let grainy =
        drawn(64, 64, |x, y| [0, 1, 2].map(|channel| (100 + (x * y + channel * x) * 7919 % 7) as u8));
    let (mut viewer, folder) = Viewer::on(qoi(&grainy));
    choose(&mut viewer, &["QOI near-lossless"]);
    let at_four = viewer.label("· PSNR");
    viewer.set_slider("Max error", 2.0);
    assert_ne!(viewer.label("· PSNR"), at_four);

    viewer.click("Preview");
    viewer.assert_says("Handle between picture and reference");
    let previewed =
        viewer.labels().into_iter().find_map(|label| Some(label.strip_suffix(" file size")?.to_owned()));
    viewer.click("Diff");
    viewer.assert_says("2 largest error");
    viewer.click("Export…");
    assert!(viewer.labels().contains(previewed.as_ref().unwrap()));
    finish(&mut viewer, "b");
    assert_eq!(previewed, Some(size(folder.bytes("b.qoi").len() as u64)));
    assert!(folder.bytes("b.qoi").len() < folder.bytes("a.qoi").len());
}

#[test]
fn colour_profile_is_shown_and_applied_on_request_while_read_outs_give_stored_values() {
    let (folder, mut file) = (Folder::new(), Vec::new());
    let mut encoder = png::Encoder::new(&mut file, 1, 1);
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_source_gamma(png::ScaledFloat::new(1.0));
    encoder.write_header().unwrap().write_image_data(&[128, 0, 255]).unwrap();
    let mut viewer = Viewer::open(&folder.write("linear.png", file));
    assert_eq!(viewer.color_of([0, 0]), [188, 0, 255]);
    viewer.click_at(viewer.place_of([0, 0]));
    viewer.assert_says("RGBA 128, 0, 255, 255");
    for (choices, name, red) in [(&[][..], "a.qoi", 128), (&["Converted to sRGB"], "b.qoi", 188)] {
        choose(&mut viewer, choices);
        finish(&mut viewer, name);
        assert_eq!(read(&folder.path(name))[(0, 0)].0, [red, 0, 255, 255]);
    }
    viewer.click("Shown through");
    assert_eq!(viewer.color_of([0, 0]), [128, 0, 255]);
}
