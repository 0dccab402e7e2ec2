//! Saving, by the path field that stands in for a dialog. Nothing may be lost.

use eframe::egui::{Event, Key, Modifiers};

use crate::driver::Viewer;
use crate::pictures::{BLUE, Folder, RED, SIX_OPS, flat, noise, qoi, read, translucent};

fn save_as(viewer: &mut Viewer, name: &str) {
    viewer.press_with(Modifiers::COMMAND, Key::S);
    viewer.enter(name);
}

#[test]
fn saved_pixels_are_exact_in_every_format_whatever_the_view() {
    let (mut viewer, folder) = Viewer::on(qoi(&translucent()));
    for key in [Key::R, Key::L, Key::O] {
        viewer.press(key);
    }
    for name in ["b.qoi", "b.png", "b.webp"] {
        save_as(&mut viewer, name);
        viewer.assert_says(&format!("Saved {name}"));
        assert_eq!(read(&folder.path(name)), translucent(), "{name}");
    }
    assert_eq!(folder.names(), ["a.qoi", "b.png", "b.qoi", "b.webp"]);
}

#[test]
fn channels_and_colourspace_flag_are_kept() {
    let linear_rgb = b"qoif\0\0\0\x01\0\0\0\x01\x03\x01\xfe\x80\x10\x80\0\0\0\0\0\0\0\x01";
    let (mut viewer, folder) = Viewer::on(linear_rgb);
    save_as(&mut viewer, "b.qoi");
    assert_eq!(folder.bytes("b.qoi"), linear_rgb);
}

#[test]
fn missing_extension_is_added() {
    let (mut viewer, folder) = Viewer::on(SIX_OPS);
    save_as(&mut viewer, "plain");
    save_as(&mut viewer, "sprite.v2");
    assert_eq!(folder.names(), ["a.qoi", "plain.qoi", "sprite.v2.qoi"]);
    assert_eq!(folder.bytes("plain.qoi"), SIX_OPS);
}

#[test]
fn extension_of_two_parts_is_one_format() {
    let (mut viewer, folder) = Viewer::on(SIX_OPS);
    for (name, magic) in [("b.qoi.zst", b"\x28\xb5"), ("b.QOI.LZ4", b"\x04\x22"), ("b.qoi.gz", b"\x1f\x8b")] {
        save_as(&mut viewer, name);
        assert!(folder.bytes(name).starts_with(magic), "{name}");
    }
    save_as(&mut viewer, "c.gz");
    viewer.assert_says(
        "c.gz: not saved: the name must end in .qoi, .png, .webp, .qoi.zst, .qoi.lz4 or .qoi.gz",
    );

    let mut viewer = Viewer::open(&folder.path("b.qoi.zst"));
    viewer.press_with(Modifiers::COMMAND, Key::S);
    viewer.click("Save");
    assert_eq!(folder.bytes("b.qoi"), SIX_OPS);
}

#[test]
fn name_of_a_format_that_cannot_be_written_is_refused() {
    let (mut viewer, folder) = Viewer::on(SIX_OPS);
    for name in ["holiday.jpg", "holiday.TIFF", "holiday.avif", "holiday.heic"] {
        save_as(&mut viewer, name);
        viewer.assert_says(&format!("{name}: not saved: the name must end in .qoi, .png"));
    }
    viewer.menu("File > Export analysis > Breakdown as JSON…");
    viewer.enter("b.png");
    viewer.assert_says("b.png: not saved: the name must end in .json");
    assert_eq!(folder.names(), ["a.qoi"]);
}

#[test]
fn what_is_typed_replaces_the_suggested_path() {
    let (mut viewer, _folder) = Viewer::on(flat(RED));
    let elsewhere = Folder::new();
    let (blue, copy) = (elsewhere.write("blue.qoi", flat(BLUE)), elsewhere.path("copy.qoi"));
    for (key, path) in [(Key::L, blue), (Key::S, copy)] {
        viewer.press_with(Modifiers::COMMAND, key);
        viewer.send([Event::Text(path.to_str().unwrap().to_owned())]);
        viewer.press(Key::Enter);
    }
    assert_eq!(elsewhere.bytes("copy.qoi"), flat(BLUE));
}

#[test]
fn file_is_replaced_only_with_consent() {
    let (mut viewer, folder) = Viewer::on(SIX_OPS);
    folder.write("b.qoi", "precious");
    for name in ["b", "b.qoi"] {
        save_as(&mut viewer, name);
        viewer.assert_says("b.qoi already exists.");
        viewer.click("Cancel");
        assert_eq!(folder.bytes("b.qoi"), b"precious");
    }
    save_as(&mut viewer, "b");
    viewer.click("Replace");
    assert_eq!(folder.bytes("b.qoi"), SIX_OPS);
}

#[test]
fn question_says_what_the_new_file_would_lack() {
    let (mut viewer, _folder) = Viewer::on([SIX_OPS, b"notes"].concat());
    save_as(&mut viewer, "a.qoi");
    viewer.assert_says("a.qoi already exists. The new file drops 5 bytes after the end marker.");
}

#[test]
fn failed_save_says_why_until_it_is_dismissed() {
    let (mut viewer, folder) = Viewer::on(SIX_OPS);
    std::fs::create_dir(folder.path("folder.qoi")).unwrap();
    for (name, message) in
        [("gone/b.qoi", "b.qoi: not saved: "), ("folder.qoi", "not saved: this is a folder")]
    {
        save_as(&mut viewer, name);
        viewer.assert_says(message);
        viewer.click("Dismiss");
        viewer.assert_silent_on("not saved");
    }
    assert_eq!(folder.names(), ["a.qoi", "folder.qoi"]);
}

#[cfg(unix)]
#[test]
fn save_follows_a_link_and_keeps_the_permissions() {
    use std::fs;
    use std::os::unix::fs::{PermissionsExt, symlink};

    let (mut viewer, folder) = Viewer::on(SIX_OPS);
    let target = folder.write("real/b.qoi", "old");
    fs::set_permissions(&target, fs::Permissions::from_mode(0o640)).unwrap();
    symlink(&target, folder.path("link.qoi")).unwrap();
    save_as(&mut viewer, "link.qoi");
    viewer.click("Replace");
    assert!(folder.path("link.qoi").is_symlink());
    assert_eq!(folder.bytes("real/b.qoi"), SIX_OPS);
    assert_eq!(target.metadata().unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn save_writes_the_version_that_was_on_screen_when_it_was_asked_for() {
    let (mut viewer, folder) = Viewer::on(flat(RED));
    viewer.click_at(viewer.place_of([1, 1]));
    viewer.menu("File > Save as…");
    folder.write("a.qoi", flat(BLUE));
    viewer.wait_for("RGBA 30, 30, 200, 255");
    viewer.enter("b.qoi");
    assert_eq!(folder.bytes("b.qoi"), flat(RED));
}

#[test]
fn closing_window_sees_its_save_through() {
    let (mut viewer, folder) = Viewer::on(qoi(&noise(600, 400)));
    viewer.press_with(Modifiers::COMMAND, Key::S);
    viewer.type_over("b.webp");
    viewer.click_without_waiting("Save");
    viewer.close();
    assert!(read(&folder.path("b.webp")) == noise(600, 400));
}

/// As Cmd+Q does on macOS.
#[test]
fn program_that_ends_without_asking_the_window_sees_its_save_through() {
    let (mut viewer, folder) = Viewer::on(qoi(&noise(600, 400)));
    viewer.press_with(Modifiers::COMMAND, Key::S);
    viewer.type_over("b.webp");
    viewer.click_without_waiting("Save");
    drop(viewer);
    assert!(read(&folder.path("b.webp")) == noise(600, 400));
}

#[test]
fn last_good_picture_of_a_deleted_file_can_be_saved() {
    let (mut viewer, folder) = Viewer::on(SIX_OPS);
    std::fs::remove_file(folder.path("a.qoi")).unwrap();
    viewer.wait_for("The file is missing");
    save_as(&mut viewer, "a.qoi");
    assert_eq!(folder.bytes("a.qoi"), SIX_OPS);
    viewer.wait_until("the warning to go", |viewer| !viewer.says("The file is missing"));
}
