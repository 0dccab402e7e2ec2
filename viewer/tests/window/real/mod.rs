//! The real program in a real window, under Xvfb.

mod display;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use self::display::{Display, wait_for};
use crate::driver::Viewer;
use crate::pictures::{qoi, read, translucent};

fn real_file(name: &str) -> PathBuf {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/real-files/v1").join(name);
    assert!(path.is_file(), "{} is missing", path.display());
    path
}

/// Opens a copy of `dice.qoi` and waits for its pixels.
fn showing_dice(prepare: impl FnOnce(&mut Command)) -> Display {
    let mut display = Display::start();
    let file = display.home.write("my pictures/dice.qoi", fs::read(real_file("dice.qoi")).unwrap());
    let mut viewer = display.viewer_command(file);
    prepare(&mut viewer);
    display.launch(viewer);
    display.wait_for_picture(&read(&real_file("dice.qoi")));
    display.focus(r"^dice\.qoi - QOI Viewer$");
    display
}

#[test]
#[ignore = "needs ../shared and a real window: xvfb, xdotool, zenity and Mesa"]
fn file_is_shown_followed_and_saved_through_a_dialog() {
    let mut display = showing_dice(|_| ());
    let (dice, parrots) = (real_file("dice.qoi"), real_file("kodim23.qoi"));
    let file = display.home.path("my pictures/dice.qoi");
    assert_eq!(display.find(&read(&parrots)), None);

    fs::rename(display.home.write("new.tmp", fs::read(&parrots).unwrap()), &file).unwrap();
    display.wait_for_picture(&read(&parrots));
    fs::write(&file, fs::read(&dice).unwrap()).unwrap();
    display.wait_for_picture(&read(&dice));

    display.keys("ctrl+s");
    display.answer_dialog("a copy");
    let saved = wait_for("the saved file", || fs::read(file.with_file_name("a copy.qoi")).ok());
    assert!(saved == fs::read(&dice).unwrap());
    assert!(display.quit().success());
}

#[test]
#[ignore = "needs ../shared and a real window: xvfb, xdotool, zenity and Mesa"]
fn file_opens_through_a_dialog() {
    let display = showing_dice(|_| ());
    let parrots = display.home.write("parrots.qoi", fs::read(real_file("kodim23.qoi")).unwrap());
    display.keys("ctrl+o");
    display.answer_dialog(parrots.to_str().unwrap());
    display.wait_for_picture(&read(&parrots));
}

#[test]
#[ignore = "needs ../shared and a real window: xvfb, xdotool and Mesa"]
fn system_without_a_dialog_gets_the_path_field() {
    let display = showing_dice(|viewer| {
        viewer.env("PATH", "/nonexistent");
    });
    let dice = read(&real_file("dice.qoi"));
    display.keys("ctrl+s");
    wait_for("the field to cover the picture", || display.find(&dice).is_none().then_some(()));
    display.enter("typed.png");
    let saved = display.home.path("my pictures/typed.png");
    wait_for("the saved file", || saved.exists().then_some(()));
    assert!(read(&saved) == dice);
}

#[test]
#[ignore = "needs ../shared and a real window: xvfb, xdotool, xclip and Mesa"]
fn clipboard_carries_exact_pixels_both_ways_and_copied_files() {
    let display = showing_dice(|_| ());
    let xclip = |kind: &str| {
        let mut command = display.command("xclip");
        command.args(["-selection", "clipboard", "-target", kind]).stderr(Stdio::null());
        command
    };
    let offer = |kind, file: &Path| {
        assert!(xclip(kind).arg(file).stdout(Stdio::null()).status().expect("xclip").success());
        let is_offered = || xclip(kind).arg("-out").output().unwrap().stdout == fs::read(file).unwrap();
        wait_for("the clipboard", || is_offered().then_some(()));
    };

    translucent().save(display.home.path("a.png")).unwrap();
    offer("image/png", &display.home.path("a.png"));
    display.keys("ctrl+v");
    display.focus("^Pasted image");

    offer("text/plain", &display.home.write("text", "no image"));
    display.keys("ctrl+c");
    let png = || xclip("image/png").arg("-out").output().unwrap().stdout;
    let copied = wait_for("the copied image", || image::load_from_memory(&png()).ok());
    assert_eq!(copied.into_rgba8(), translucent());

    let file = display.home.write("b c.qoi", qoi(&translucent()));
    let address = format!("file://{}\r\n", file.display()).replace(' ', "%20");
    offer("text/uri-list", &display.home.write("list", address));
    display.keys("ctrl+v");
    display.focus(r"^b c\.qoi");
}

#[test]
#[ignore = "needs ../shared and a real window: xvfb, xdotool and Mesa"]
fn window_comes_back_at_its_size_and_place() {
    let mut display = showing_dice(|_| ());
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
    let display = showing_dice(|_| ());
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
