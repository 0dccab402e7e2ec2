//! X11's clipboard, with xclip as the other program.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use image::RgbaImage;

use super::display::{Display, ERROR, GOOD, wait_for};
use super::{await_sheet, showing_stripes, shows_stripes, stripes};
use crate::pictures::{qoi, read, translucent};

/// It gives up, where a broken transfer would have it wait for ever.
fn xclip(display: &Display, kind: &str) -> Command {
    let mut command = display.command("timeout");
    command.args(["60", "xclip", "-selection", "clipboard", "-target", kind]).stderr(Stdio::null());
    command
}

fn fetch(display: &Display, kind: &str) -> Vec<u8> {
    xclip(display, kind).arg("-out").output().unwrap().stdout
}

fn await_kind(display: &Display, kind: &str) {
    wait_for(kind, || String::from_utf8_lossy(&fetch(display, "TARGETS")).contains(kind).then_some(()));
}

fn offer(display: &Display, kind: &str, file: &Path) {
    assert!(xclip(display, kind).arg(file).stdout(Stdio::null()).status().expect("xclip").success());
    await_kind(display, kind);
}

/// Has the viewer copy, and pastes that.
fn copied_image(display: &Display) -> Vec<u8> {
    offer(display, "text/x-other", &display.home.write("other", "no image"));
    display.keys("ctrl+c");
    await_kind(display, "image/png");
    fetch(display, "image/png")
}

fn decoded(png: &[u8]) -> RgbaImage {
    image::load_from_memory(png).unwrap().into_rgba8()
}

#[test]
#[ignore = "needs a real window: xvfb, xdotool, xclip and Mesa"]
fn clipboard_carries_exact_pixels_both_ways_and_copied_files() {
    let display = showing_stripes(Display::start(), |_| ());
    translucent().save(display.home.path("a.png")).unwrap();
    offer(&display, "image/png", &display.home.path("a.png"));
    display.keys("ctrl+v");
    display.focus("^Pasted image");
    assert_eq!(decoded(&copied_image(&display)), translucent());
    wait_for("\"Copied\"", || display.has_notice(GOOD).then_some(()));
    assert_eq!(fetch(&display, "UTF8_STRING"), b"", "an image is not text");

    let file = display.home.write("b c.qoi", qoi(&translucent()));
    let address = format!("file://{}\r\n", file.display()).replace(' ', "%20");
    offer(&display, "text/uri-list", &display.home.write("list", address));
    display.keys("ctrl+v");
    display.focus(r"^b c\.qoi");
}

#[test]
#[ignore = "needs a real window: xvfb, xdotool, xclip and Mesa"]
fn image_larger_than_any_request_goes_both_ways_and_leaves_the_other_program_working() {
    const LARGEST_REQUEST: usize = 16 << 20;
    let mut state = 1_u64;
    let image = RgbaImage::from_fn(2100, 2100, |_, _| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        ((state >> 32) as u32).to_le_bytes().into()
    });

    let display = showing_stripes(Display::start(), |_| ());
    let file = display.home.write("noise.qoi", qoi(&image));
    offer(&display, "image/qoi", &file);
    display.keys("ctrl+v");
    display.focus("^Pasted image");
    assert!(fetch(&display, "image/qoi") == fs::read(file).unwrap());

    let png = copied_image(&display);
    assert!(png.len() > LARGEST_REQUEST && decoded(&png) == image);
    assert!(fetch(&display, "image/png") == png, "it can be pasted twice");
}

#[test]
#[ignore = "needs a real window: xvfb, xdotool, xclip and Mesa"]
fn jpeg_is_pasted_and_a_broken_image_is_refused() {
    let display = showing_stripes(Display::start(), |_| ());
    offer(&display, "image/png", &display.home.write("broken.png", b"\x89PNG\r\n\x1a\n"));
    display.keys("ctrl+v");
    wait_for("the error", || display.has_notice(ERROR).then_some(()));

    let jpeg = display.home.path("b.jpg");
    image::RgbImage::new(30, 20).save(&jpeg).unwrap();
    offer(&display, "image/jpeg", &jpeg);
    display.keys("ctrl+v");
    display.focus("^Pasted image");
    assert_eq!(decoded(&copied_image(&display)), read(&jpeg));
}

#[test]
#[ignore = "needs a real window: xvfb, xdotool, xclip and Mesa"]
fn text_is_copied_and_a_field_takes_and_gives_it() {
    let mut display = showing_stripes(Display::start(), |_| ());
    display.click(100, 360);
    display.screen_at_rest();
    display.keys("ctrl+shift+c");
    await_kind(&display, "UTF8_STRING");
    assert_eq!(fetch(&display, "UTF8_STRING"), b"#C800C8FF");

    let other = display.home.write("é.qoi", qoi(&stripes()));
    offer(&display, "UTF8_STRING", &display.home.write("text", other.to_str().unwrap()));
    display.keys("ctrl+l");
    await_sheet(&display);
    display.keys("ctrl+v Return");
    wait_for("the other file", || display.xdotool(&["search", "--name", r"^a\.qoi"]).is_none().then_some(()));

    wait_for("the picture", || shows_stripes(&display).then_some(()));
    display.keys("ctrl+l");
    await_sheet(&display);
    display.keys("ctrl+c");
    let folder = format!("{}/", display.home.root().display());
    wait_for("the field's text", || (fetch(&display, "UTF8_STRING") == folder.as_bytes()).then_some(()));
}
