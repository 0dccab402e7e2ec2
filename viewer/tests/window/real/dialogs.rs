//! File dialogs: zenity's, a portal's, and ones that fail.

use std::collections::HashMap;
use std::fs;
use std::os::unix::fs::PermissionsExt;

use zbus::zvariant::{OwnedValue, Value};

use super::bus::Bus;
use super::display::{Display, wait_for};
use super::{await_sheet, showing_stripes, shows_stripes, stripes};
use crate::pictures::{qoi, read};

#[track_caller]
fn await_saved(display: &Display, name: &str) {
    let path = display.home.path(name);
    wait_for(name, || path.exists().then_some(()));
    assert!(read(&path) == stripes());
}

#[track_caller]
fn save_by_the_field(display: &Display) {
    await_sheet(display);
    display.enter("typed.png");
    await_saved(display, "typed.png");
}

fn with_portal() -> (Display, Bus) {
    let display = Display::start();
    let bus = Bus::start(&display);
    (showing_stripes(display, |_| ()), bus)
}

#[test]
#[ignore = "needs a real window: xvfb, xdotool, zenity and Mesa"]
fn file_opens_through_a_dialog() {
    let display = showing_stripes(Display::start(), |_| ());
    let other = display.home.write("other/b.qoi", qoi(&stripes()));
    display.keys("ctrl+o");
    display.answer_dialog("^Open an image$", other.to_str().unwrap());
    display.focus(r"^b\.qoi");
}

#[test]
#[ignore = "needs a real window: xvfb, xdotool, x11-utils, zenity and Mesa"]
fn dialog_belongs_to_the_window_gives_way_to_the_next_and_ends_with_the_viewer() {
    let mut display = showing_stripes(Display::start(), |_| ());
    let await_end = |display: &Display, title| {
        wait_for(title, || display.xdotool(&["search", "--name", title]).is_none().then_some(()));
    };
    let window: u32 = display.focus("QOI Viewer$").parse().unwrap();
    display.keys("ctrl+s");
    let saving = display.focus("^Save as$");
    wait_for("the dialog's parent", || {
        let parent =
            display.command("xprop").args(["-id", &saving, "WM_TRANSIENT_FOR"]).output().expect("xprop");
        String::from_utf8_lossy(&parent.stdout).contains(&format!("{window:#x}")).then_some(())
    });

    display.focus("QOI Viewer$");
    display.keys("ctrl+o");
    display.focus("^Open an image$");
    await_end(&display, "^Save as$");

    display.viewer().kill().unwrap();
    await_end(&display, "^Open an image$");
}

#[test]
#[ignore = "needs a real window: xvfb, xdotool and Mesa"]
fn system_without_a_dialog_gets_the_path_field() {
    let display = showing_stripes(Display::start(), |viewer| {
        viewer.env("PATH", "/nonexistent");
    });
    display.keys("ctrl+s");
    save_by_the_field(&display);
}

#[test]
#[ignore = "needs a real window: xvfb, xdotool and Mesa"]
fn zenity_that_fails_is_followed_by_the_path_field() {
    let display = Display::start();
    let zenity = display.home.write("bin/zenity", "#!/bin/sh\necho 'cannot open display' >&2\nexit 1\n");
    fs::set_permissions(&zenity, fs::Permissions::from_mode(0o755)).unwrap();
    let display = showing_stripes(display, |viewer| {
        viewer.env("PATH", zenity.parent().unwrap());
    });
    display.keys("ctrl+s");
    save_by_the_field(&display);
}

/// GTK's portal answers 2 to Esc as well.
#[test]
#[ignore = "needs a real window: xvfb, xdotool, dbus and Mesa"]
fn portal_s_failure_is_followed_by_the_path_field_unless_a_dialog_was_seen() {
    let (mut display, bus) = with_portal();
    display.keys("ctrl+s");
    bus.show_dialog("SaveFile");
    let root = display.xdotool(&["search", "--maxdepth", "0", "--name", ""]).unwrap();
    display.xdotool(&["windowfocus", &root]).unwrap();
    display.screen_at_rest();
    bus.answer_dialog(2, HashMap::new());
    display.screen_at_rest();
    assert!(shows_stripes(&display));

    display.focus("QOI Viewer$");
    display.keys("ctrl+s");
    bus.show_dialog("SaveFile");
    bus.answer_dialog(2, HashMap::new());
    save_by_the_field(&display);
}

#[test]
#[ignore = "needs a real window: xvfb, xdotool, dbus and Mesa"]
fn portal_s_dialog_belongs_to_the_window_and_its_format_is_used() {
    type Filter = (String, Vec<(u32, String)>);

    let (mut display, bus) = with_portal();
    let window: u32 = display.focus("QOI Viewer$").parse().unwrap();
    let precious = display.home.write("kept.png", "precious");
    let mut save_as_png = |name: &str| {
        display.keys("ctrl+s");
        let (parent, mut options) = bus.show_dialog("SaveFile");
        assert_eq!(parent, format!("x11:{window:x}"));
        let filters: Vec<Filter> = options.remove("filters").map(OwnedValue::try_into).unwrap().unwrap();
        let png = filters.into_iter().find(|(name, _)| name == "PNG").unwrap();
        let addresses = vec![format!("file://{}", display.home.path(name).display())];
        bus.answer_dialog(
            0,
            HashMap::from([("uris", Value::new(addresses)), ("current_filter", Value::new(png))]),
        );
        display.screen_at_rest();
    };
    for name in ["holiday", "a.qoi", "named.webp", "photo.jpg", "kept"] {
        save_as_png(name);
    }
    // The dialog asked about "kept", and not about "kept.png".
    await_sheet(&display);
    assert_eq!(fs::read(precious).unwrap(), b"precious");
    for name in ["holiday.png", "a.png", "named.webp"] {
        await_saved(&display, name);
    }
    assert!(!display.home.names().iter().any(|name| name.starts_with("photo") || name == "holiday.qoi"));
}

#[test]
#[ignore = "needs a real window: xvfb, xdotool, dbus and Mesa"]
fn portal_s_dialog_gives_way_to_the_next() {
    let (display, bus) = with_portal();
    display.keys("ctrl+s");
    bus.show_dialog("SaveFile");
    display.keys("ctrl+o");
    bus.await_replaced_dialog();
}
