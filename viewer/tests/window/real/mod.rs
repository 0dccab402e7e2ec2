//! The real program in a real window, under Xvfb.

mod bus;
mod clipboard;
mod dialogs;
mod display;
mod launching;
mod left_alone;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use image::RgbaImage;

use self::bus::Bus;
use self::display::{Display, wait_for};
use crate::driver::Viewer;
use crate::pictures::{drawn, qoi, read};

fn real_file(name: &str) -> PathBuf {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/real-files/v1").join(name);
    assert!(path.is_file(), "{} is missing", path.display());
    path
}

/// Opens a copy of `dice.qoi` and waits for its pixels.
fn showing_dice() -> Display {
    let mut display = Display::start();
    let file = display.home.write("my pictures/dice.qoi", fs::read(real_file("dice.qoi")).unwrap());
    display.launch(display.viewer_command(file));
    display.wait_for_picture(&read(&real_file("dice.qoi")));
    display.focus(r"^dice\.qoi - QOI Viewer$");
    display
}

/// Small, so that it is quickly found on screen.
fn stripes() -> RgbaImage {
    drawn(64, 48, |x, _| if x < 32 { [200, 0, 200] } else { [0, 0, 100] })
}

fn shows_stripes(display: &Display) -> bool {
    display.screen().as_raw().as_chunks().0.contains(&[200, 0, 200])
}

/// A sheet dims the picture.
#[track_caller]
fn await_sheet(display: &Display) {
    wait_for("a sheet", || (!shows_stripes(display)).then_some(()));
}

/// Opens [`stripes`] as `a.qoi` in the home folder.
fn showing_stripes(mut display: Display, prepare: impl FnOnce(&mut Command)) -> Display {
    let mut viewer = display.viewer_command(display.home.write("a.qoi", qoi(&stripes())));
    prepare(&mut viewer);
    display.launch(viewer);
    display.focus(r"^a\.qoi - QOI Viewer$");
    wait_for("the picture", || shows_stripes(&display).then_some(()));
    display
}

#[test]
#[ignore = "needs ../shared and a real window: xvfb, xdotool, zenity and Mesa"]
fn file_is_shown_followed_and_saved_through_a_dialog() {
    let mut display = showing_dice();
    let (dice, parrots) = (real_file("dice.qoi"), real_file("kodim23.qoi"));
    let file = display.home.path("my pictures/dice.qoi");
    assert_eq!(display.find(&read(&parrots)), None);

    fs::rename(display.home.write("new.tmp", fs::read(&parrots).unwrap()), &file).unwrap();
    display.wait_for_picture(&read(&parrots));
    fs::write(&file, fs::read(&dice).unwrap()).unwrap();
    display.wait_for_picture(&read(&dice));

    display.keys("ctrl+s");
    display.answer_dialog("^Save as$", "a copy");
    let saved = wait_for("the saved file", || fs::read(file.with_file_name("a copy.qoi")).ok());
    assert!(saved == fs::read(&dice).unwrap());
    assert!(display.quit().success());
}

#[test]
#[ignore = "needs ../shared and a real window: xvfb, xdotool and Mesa"]
fn window_comes_back_at_its_size_and_place() {
    let mut display = showing_dice();
    let window = display.focus("QOI Viewer$");
    let dice = read(&real_file("dice.qoi"));
    let before = display.wait_for_picture(&dice);
    display
        .xdotool(&[
            "windowsize",
            "--sync",
            &window,
            "1240",
            "740",
            "windowmove",
            "--sync",
            &window,
            "30",
            "40",
        ])
        .unwrap();
    let moved = (before.0 + 30 - 20, before.1 + 40 + 10);
    wait_for("the picture to move", || display.find(&dice).filter(|&place| place == moved));
    assert!(display.quit().success());

    display.launch(display.viewer_command("my pictures/dice.qoi"));
    let window = display.focus("QOI Viewer$");
    assert_eq!(display.wait_for_picture(&dice), moved);
    assert!(display.xdotool(&["getwindowgeometry", &window]).unwrap().contains("1240x740"));
}

#[test]
#[ignore = "needs ../shared and a real window: xvfb, xdotool and Mesa"]
fn menu_installs_and_uninstalls_the_desktop_entry() {
    let display = showing_dice();
    let entry = display.home.path(".local/share/applications/qoi-viewer.desktop");
    for (command, is_installed) in
        [("Open QOI files with this viewer", true), ("Stop opening QOI files", false)]
    {
        // A window without a display tells where each label is. It must not carry out the last.
        let mut map = Viewer::empty();
        let mut places = Vec::new();
        for label in ["File", "Desktop"] {
            places.push(map.rect(label).center());
            map.click(label);
        }
        places.push(map.rect(command).center());
        wait_for(command, || {
            display.keys("Escape");
            places.iter().for_each(|place| display.click(place.x as u32, place.y as u32));
            (entry.exists() == is_installed).then_some(())
        });
    }
}

#[test]
#[ignore = "needs a real window: xvfb, xdotool, dbus and Mesa"]
fn file_is_shown_in_the_file_manager_trashed_and_brought_back() {
    let display = Display::start();
    let bus = Bus::start(&display);
    let mut display = showing_stripes(display, |_| ());
    let file = display.home.path("a.qoi");
    let mut map = Viewer::open(&file);
    let menu = map.rect("File").center();
    map.click("File");
    for place in [menu, map.rect("Show in the file manager").center()] {
        display.click(place.x as u32, place.y as u32);
        display.screen_at_rest();
    }
    assert_eq!(bus.shown_items(), [format!("file://{}", file.display())]);

    display.keys("Delete");
    let in_trash = display.home.path(".local/share/Trash/files/a.qoi");
    wait_for("the file to go", || (in_trash.exists() && !file.exists()).then_some(()));
    display.screen_at_rest();
    display.keys("ctrl+z");
    wait_for("the file to return", || (!in_trash.exists()).then_some(()));
    assert!(read(&file) == stripes());
}
