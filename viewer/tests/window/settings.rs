//! What is remembered from one run to the next.

use eframe::egui::{Key, vec2};
use serde_json::{Value, json};

use crate::driver::Viewer;
use crate::pictures::{Folder, SIX_OPS};

fn launch(folder: &Folder) -> Viewer {
    Viewer::launch(&[folder.write("a.qoi", SIX_OPS)], Some(folder.path("config/settings.json")), 1.0)
}

fn is_light(viewer: &Viewer) -> bool {
    viewer.color_at([640.0, 4.0].into())[0] > 128
}

#[test]
fn choices_panels_and_recent_files_come_back() {
    let folder = Folder::new();
    let mut viewer = launch(&folder);
    viewer.menu("View > Theme > Light");
    viewer.click("Charts");
    viewer.click("Live");
    let edge = viewer.canvas().right_center() + vec2(2.0, 0.0);
    viewer.drag(edge, [800.0, edge.y].into());
    let canvas = viewer.canvas();
    assert!(canvas.right() < 810.0);
    viewer.close();

    let mut viewer = Viewer::launch(&[], Some(folder.path("config/settings.json")), 1.0);
    viewer.click("a.qoi");
    assert!(is_light(&viewer) && viewer.is_on("Charts"));
    assert_eq!(viewer.canvas(), canvas);
    viewer.assert_says("Paused");
}

/// Every later release must read this file as this one does.
#[test]
fn file_of_the_first_release_is_followed_and_written_back_the_same() {
    let first_release = include_str!("settings-0.1.json");
    let folder = Folder::new();
    folder.write("config/settings.json", first_release);
    let mut viewer = launch(&folder);
    assert!(is_light(&viewer) && viewer.is_on("Ops"));
    assert_eq!(viewer.canvas().width(), 1280.0 - 420.0);
    assert_eq!(viewer.color_of([2, 1]), [100, 50, 25], "black behind alpha");
    viewer.assert_says("Paused");
    viewer.click("File");
    viewer.click("Open recent");
    viewer.assert_says("café.qoi");
    viewer.close();

    let mut expected: Value = serde_json::from_str(first_release).unwrap();
    expected["recent"].as_array_mut().unwrap().insert(0, json!(folder.path("a.qoi")));
    assert_eq!(serde_json::from_slice::<Value>(&folder.bytes("config/settings.json")).unwrap(), expected);
}

#[test]
fn damaged_file_gives_the_defaults_says_so_and_is_kept_aside() {
    for damaged in [&br#"{"theme": "light", "live_reload": fal"#[..], b"\0\0\0\0", b"[1, 2]"] {
        let folder = Folder::new();
        folder.write("config/settings.json", damaged);
        let viewer = launch(&folder);
        assert!(!is_light(&viewer) && viewer.is_on("Breakdown") && viewer.says("Live"));
        viewer.assert_says("settings.json is damaged");
        viewer.close();
        assert_eq!(folder.bytes("config/settings.json.damaged"), damaged);
        launch(&folder).assert_silent_on("damaged");
    }
}

#[test]
fn bad_value_is_named_and_costs_only_its_own_setting() {
    let folder = Folder::new();
    folder.write(
        "config/settings.json",
        r#"{"theme": "Light", "inspector_tab": "ops", "window_position": null}"#,
    );
    let viewer = launch(&folder);
    viewer.assert_says("settings.json has no valid value for theme, so the default is used.");
    assert!(!is_light(&viewer) && viewer.is_on("Ops"));
}

#[test]
fn settings_that_cannot_be_written_are_said_and_the_window_goes_on() {
    let folder = Folder::new();
    folder.write("config", "a file where the folder should be");
    let mut viewer = launch(&folder);
    viewer.wait_for("Settings will not be remembered.");
    viewer.press(Key::I);
    viewer.assert_silent_on("Total: ");
}
