//! What a new window makes of its desktop.

use std::process::Stdio;

use super::bus::Bus;
use super::display::{Display, wait_for};
use super::{showing_stripes, stripes};
use crate::pictures::qoi;

#[test]
#[ignore = "needs a real window: xvfb, xdotool, dbus and Mesa"]
fn system_theme_follows_the_desktop() {
    let display = Display::start();
    let bus = Bus::start(&display);
    let display = showing_stripes(display, |_| ());
    let await_theme = |is_light| {
        wait_for("the theme", || {
            let (screen, menu_bar_and_canvas) = (display.screen(), [(600, 3), (3, 300)]);
            menu_bar_and_canvas.iter().all(|&place| (screen[place][0] > 128) == is_light).then_some(())
        });
    };
    bus.tell_color_scheme(2);
    await_theme(true);
    for (scheme, is_light) in [(1, false), (0, true)] {
        bus.change_color_scheme(scheme);
        await_theme(is_light);
    }
}

#[test]
#[ignore = "needs a real window: xvfb, xdotool and Mesa"]
fn second_window_opens_beside_the_first() {
    let display = Display::start();
    display.home.write(".config/qoi-viewer/settings.json", r#"{"window_position": [10, 20]}"#);
    let mut display = showing_stripes(display, |_| ());
    display.launch(display.viewer_command(display.home.write("b.qoi", qoi(&stripes()))));
    for (title, corner) in [(r"^a\.qoi", "Position: 10,20 "), (r"^b\.qoi", "Position: 42,52 ")] {
        let geometry = display.xdotool(&["getwindowgeometry", &display.focus(title)]).unwrap();
        assert!(geometry.contains(corner), "{geometry}");
    }
}

#[test]
#[ignore = "needs a real window: xvfb, xdotool, dbus and Mesa"]
fn lack_of_opengl_is_told_in_plain_words_also_without_a_terminal() {
    let display = Display::start();
    let bus = Bus::start(&display);
    let too_old = [("MESA_GL_VERSION_OVERRIDE", "1.4"), ("MESA_GLES_VERSION_OVERRIDE", "1.0")];
    let no_driver = [("LIBGL_DRIVERS_PATH", "/nonexistent"), ("GALLIUM_DRIVER", "none")];
    for variables in [too_old, no_driver] {
        let viewer = display.viewer_command("a.qoi").envs(variables).stderr(Stdio::piped()).spawn().unwrap();
        assert!(bus.notification().starts_with("The viewer needs OpenGL 2.0"));
        let output = viewer.wait_with_output().unwrap();
        let said = String::from_utf8(output.stderr).unwrap();
        assert_eq!(output.status.code(), Some(1));
        assert!(said.contains("qoi-viewer: cannot open a window: the viewer needs OpenGL 2.0"), "{said}");
    }
}
