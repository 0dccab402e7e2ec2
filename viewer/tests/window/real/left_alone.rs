//! Whatever changes the window asks for the frames that it needs. Only a real window shows a missing one.

use std::fs;

use super::display::{Display, WARNING, wait_for};
use super::{showing_stripes, stripes};
use crate::pictures::{BLUE, SIX_OPS, flat, noise, qoi};

/// Whether the window came to rest by itself as it does after further frames. A key with no meaning gives those.
fn is_complete(display: &mut Display) -> bool {
    let alone = display.screen_at_rest();
    display.keys("F9 F9");
    alone == display.screen_at_rest()
}

type Event<'a> = (&'a str, &'a dyn Fn(&Display));

/// Does each thing in turn, and then names those that left the window short of a frame.
#[track_caller]
fn assert_each_completes(mut display: Display, events: &[Event<'_>]) {
    assert!(is_complete(&mut display), "after the launch");
    let mut incomplete = Vec::new();
    for (name, event) in events {
        let before = display.screen();
        event(&display);
        wait_for(name, || (display.screen() != before).then_some(()));
        if !is_complete(&mut display) {
            incomplete.push(name);
        }
    }
    assert!(incomplete.is_empty(), "frames are missing after {incomplete:?}");
}

#[test]
#[ignore = "needs a real window: xvfb, xdotool and Mesa"]
fn damaged_or_deleted_file_shows_its_notice_on_the_canvas() {
    let mut display = showing_stripes(Display::start(), |_| ());
    let (file, whole) = (display.home.path("a.qoi"), qoi(&stripes()));
    let troubles: [&dyn Fn() -> _; 2] = [&|| fs::write(&file, &whole[..40]), &|| fs::remove_file(&file)];
    for trouble in troubles {
        display.screen_at_rest();
        trouble().unwrap();
        wait_for("the notice", || display.has_notice(WARNING).then_some(()));
        fs::write(&file, &whole).unwrap();
        wait_for("the notice to go", || (!display.has_notice(WARNING)).then_some(()));
    }
}

#[test]
#[ignore = "needs a real window: xvfb, xdotool and Mesa"]
fn changes_on_disk_are_drawn_in_full() {
    let write = |display: &Display, name, bytes: &[u8]| drop(display.home.write(name, bytes));
    assert_each_completes(
        showing_stripes(Display::start(), |_| ()),
        &[
            ("new pixels", &|display| write(display, "a.qoi", &flat(BLUE))),
            ("a new size", &|display| write(display, "a.qoi", &qoi(&noise(1500, 900)))),
            ("a finding", &|display| write(display, "a.qoi", &[SIX_OPS, b"notes"].concat())),
            ("damage", &|display| write(display, "a.qoi", &SIX_OPS[..25])),
            ("another trouble", &|display| write(display, "a.qoi", b"no image at all")),
            ("deletion", &|display| fs::remove_file(display.home.path("a.qoi")).unwrap()),
            ("its return", &|display| write(display, "a.qoi", SIX_OPS)),
        ],
    );
}

#[test]
#[ignore = "needs a real window: xvfb, xdotool and Mesa"]
fn keys_and_the_work_that_they_start_are_drawn_in_full() {
    let display = Display::start();
    display.home.write("b.qoi", &qoi(&noise(300, 200))[..9000]);
    display.home.write("c.qoi", "no image");
    let key = |keys| move |display: &Display| display.keys(keys);
    assert_each_completes(
        showing_stripes(display, |_| ()),
        &[
            ("a failed paste", &key("ctrl+v")),
            ("the cost map", &key("c")),
            ("a pin", &key("Down")),
            ("the inspector's closing", &key("i")),
            ("a damaged neighbour", &key("Right")),
            ("an unreadable neighbour", &key("Right")),
            ("the first image", &key("Home")),
            ("the grid", &key("t")),
            ("a new file in the grid", &|display| drop(display.home.write("d.qoi", flat(BLUE)))),
            ("leaving the grid", &key("Escape")),
            ("the keys", &key("question")),
            ("their closing", &key("Escape")),
            ("Export", &key("ctrl+e")),
        ],
    );
}
