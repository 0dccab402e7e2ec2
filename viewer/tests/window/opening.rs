//! Every way to open a picture, and what is said when that fails.

use std::io::Cursor;
use std::process::Command;
use std::sync::Arc;

use eframe::egui::{Color32, ColorImage, Event, Key, Modifiers};
use image::codecs::jpeg::JpegEncoder;
use image::{DynamicImage, ImageEncoder, ImageFormat};

use crate::driver::Viewer;
use crate::pictures::{BLUE, Folder, GREEN, RED, SIX_OPS, drawn, flat};

#[test]
fn empty_window_says_what_to_do_and_offers_a_sample() {
    let mut viewer = Viewer::empty();
    viewer.assert_says("Drop a file or a folder here");
    viewer.click("Try the sample");
    assert_eq!(viewer.title(), "sunset.qoi - QOI Viewer");
    viewer.assert_says("No findings");
}

#[test]
fn picture_stays_where_it_first_appears() {
    let (opened, folder) = Viewer::on(SIX_OPS);
    let mut dropped = Viewer::empty();
    dropped.drop_file(folder.path("a.qoi"));
    for viewer in [opened, dropped] {
        assert_eq!(viewer.picture_rects_so_far(), [viewer.picture_rect()]);
    }
}

#[test]
fn every_format_is_recognised_by_its_content() {
    use ImageFormat::{Bmp, Gif, Jpeg, Png, Tga, Tiff, WebP};

    let folder = Folder::new();
    let mut viewer = Viewer::empty();
    let formats = [
        (Png, "PNG"),
        (Jpeg, "JPEG"),
        (WebP, "WebP"),
        (Bmp, "BMP"),
        (Gif, "GIF"),
        (Tga, "TGA"),
        (Tiff, "TIFF"),
    ];
    for (grey, (format, name)) in (10..).step_by(30).zip(formats) {
        let mut bytes = Cursor::new(Vec::new());
        DynamicImage::from(drawn(16, 8, |_, _| [grey; 3])).into_rgb8().write_to(&mut bytes, format).unwrap();
        viewer.drop_file(folder.write(format!("{grey}.qoi"), bytes.into_inner()));
        viewer.assert_says(&format!("{name}, inspected as QOI"));
        assert_eq!(viewer.color_of([3, 3]), [grey; 3], "{name}");
    }
}

#[test]
fn exif_orientation_is_applied() {
    /// One entry: orientation 6, a quarter turn clockwise.
    const EXIF: &[u8] = b"II*\0\x08\0\0\0\x01\0\x12\x01\x03\0\x01\0\0\0\x06\0\0\0\0\0\0\0";
    let white_on_the_left =
        DynamicImage::from(drawn(16, 8, |x, _| [if x < 8 { 255 } else { 0 }; 3])).into_rgb8();
    let mut jpeg = Vec::new();
    let mut encoder = JpegEncoder::new_with_quality(&mut jpeg, 100);
    encoder.set_exif_metadata(EXIF.to_vec()).unwrap();
    white_on_the_left.write_with_encoder(encoder).unwrap();

    let (viewer, _folder) = Viewer::on(jpeg);
    viewer.assert_says("8 by 16 pixels");
    assert_eq!([[4, 3], [4, 12]].map(|pixel| viewer.color_of(pixel)), [[255; 3], [0; 3]]);
}

#[test]
fn path_can_be_pasted_or_typed_and_is_then_among_the_recent() {
    let folder = Folder::new();
    let mut viewer = Viewer::empty();
    viewer.send([Event::Paste(format!("\"{}\"", folder.write("red one.qoi", flat(RED)).display()))]);
    assert_eq!(viewer.color_in_middle(), RED);

    folder.write("green.qoi", flat(GREEN));
    viewer.menu("File > Open by path…");
    viewer.enter("green.qoi");
    assert_eq!(viewer.color_in_middle(), GREEN);

    viewer.menu("File > Open recent > red one.qoi");
    assert_eq!((viewer.title().as_str(), viewer.color_in_middle()), ("red one.qoi - QOI Viewer", RED));
}

#[test]
fn pasted_image_opens_and_other_text_leaves_it_there() {
    let mut viewer = Viewer::empty();
    let [r, g, b] = BLUE;
    viewer.send([Event::PasteImage(Arc::new(ColorImage::filled([5, 4], Color32::from_rgb(r, g, b))))]);
    viewer.assert_says("Picture of Pasted image, 5 by 4 pixels");
    viewer.send([Event::Paste("hello".into())]);
    viewer.assert_says("The clipboard holds no image");
    assert_eq!(viewer.color_of([1, 1]), BLUE);
}

#[test]
fn without_a_dialog_the_window_says_so_and_offers_a_field() {
    let folder = Folder::new();
    let mut viewer = Viewer::empty();
    viewer.press_with(Modifiers::COMMAND, Key::O);
    viewer.assert_says("This system has no file dialog");
    viewer.enter(folder.write("a.qoi", flat(RED)).to_str().unwrap());
    assert_eq!(viewer.color_in_middle(), RED);
}

#[cfg(target_os = "linux")]
#[test]
fn any_file_name_opens_and_stays_plain_text() {
    use std::os::unix::ffi::OsStrExt;

    let folder = Folder::new();
    let viewer = Viewer::open(&folder.write(std::ffi::OsStr::from_bytes(b"-caf\xe9\n\x1b"), flat(RED)));
    assert_eq!(viewer.title(), r"-caf\xe9\n\u{1b} - QOI Viewer");
    assert_eq!(viewer.color_in_middle(), RED);
}

#[test]
fn what_cannot_be_opened_is_named_with_its_cause() {
    let folder = Folder::new();
    let with_header =
        |at: usize, bytes: &[u8]| [&SIX_OPS[..at], bytes, &SIX_OPS[at + bytes.len()..]].concat();
    let mut viewer = Viewer::empty();
    for (path, cause) in [
        (folder.path("gone.qoi"), "The file is missing"),
        (folder.write("empty.qoi", ""), "The file is empty"),
        (folder.write("text.qoi", "hello, world"), "Not a QOI, PNG"),
        (folder.write("five.qoi", with_header(12, &[5])), "channels is 5"),
        (folder.write("huge.qoi", with_header(4, &[0xff; 8])), "Over the limit"),
        (folder.write("notes/a.txt", "").with_file_name(""), "This folder holds no images"),
    ] {
        viewer.drop_file(path.clone());
        viewer.assert_says(&format!("Cannot open {}", path.file_name().unwrap().display()));
        viewer.assert_says(cause);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn program_without_a_display_says_so() {
    let output =
        Command::new(env!("CARGO_BIN_EXE_qoi-viewer")).env_clear().env("HOME", Folder::new().root()).output();
    let output = output.unwrap();
    let message = String::from_utf8(output.stderr).unwrap();
    assert!(
        message.starts_with("qoi-viewer: cannot open a window: ") && message.contains("DISPLAY"),
        "{message}"
    );
    assert_eq!(output.status.code(), Some(1));
}

#[test]
fn unknown_option_is_wrong_usage() {
    let output = Command::new(env!("CARGO_BIN_EXE_qoi-viewer")).arg("--frobnicate").output().unwrap();
    assert_eq!(output.status.code(), Some(2));
}
