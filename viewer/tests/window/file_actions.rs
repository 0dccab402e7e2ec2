//! Renaming a file, moving it to the trash, and copying its path.

use eframe::egui::{Event, Key};

use crate::driver::Viewer;
use crate::pictures::{BLUE, Folder, RED, flat};

fn on_two_files() -> (Viewer, Folder) {
    let folder = Folder::new();
    folder.write("a.qoi", flat(RED));
    folder.write("b.qoi", flat(BLUE));
    (Viewer::open(folder.root()), folder)
}

#[test]
fn typing_a_new_name_keeps_the_extension_and_the_picture() {
    let (mut viewer, folder) = on_two_files();
    viewer.press(Key::F2);
    viewer.send([Event::Text("c".into())]);
    viewer.press(Key::Enter);
    assert_eq!(folder.names(), ["b.qoi", "c.qoi"]);
    viewer.assert_says("Picture of c.qoi");
    viewer.wait_for("2 of 2");
    assert_eq!(viewer.color_in_middle(), RED);
}

#[test]
fn new_name_replaces_no_file_and_leaves_no_folder() {
    let (mut viewer, folder) = on_two_files();
    viewer.press(Key::F2);
    viewer.enter("../c.qoi");
    viewer.assert_says("A name cannot lead to another folder.");
    viewer.enter("b.qoi");
    viewer.assert_says("a.qoi was not renamed: b.qoi already exists.");
    assert_eq!([folder.bytes("a.qoi"), folder.bytes("b.qoi")], [RED, BLUE].map(flat));
}

#[test]
fn right_click_copies_the_path_of_the_picture_or_of_a_thumbnail() {
    let (mut viewer, folder) = on_two_files();
    viewer.right_click_at(viewer.canvas().center());
    viewer.click("Copy path");
    assert_eq!(viewer.copied_text(), folder.path("a.qoi").to_str().unwrap());
    viewer.press(Key::T);
    viewer.right_click_at(viewer.rect("b.qoi: ").center());
    viewer.click("Copy path");
    assert_eq!(viewer.copied_text(), folder.path("b.qoi").to_str().unwrap());
}

#[cfg(target_os = "linux")]
mod in_a_home_of_their_own {
    use std::process::Command;
    use std::{env, thread};

    use eframe::egui::Modifiers;

    use super::*;

    /// Runs `test` in a process that has no way to the person's trash or desktop.
    fn apart(test: impl FnOnce()) {
        if env::var_os("QOI_TEST_IS_APART").is_some() {
            return test();
        }
        let (home, mut again) = (Folder::new(), Command::new(env::current_exe().unwrap()));
        again.args(["--exact", thread::current().name().unwrap()]).env_clear().env("QOI_TEST_IS_APART", "1");
        again.env("DBUS_SESSION_BUS_ADDRESS", format!("unix:path={}", home.path("no-bus").display()));
        let output = again.envs(["HOME", "TMPDIR", "PATH"].map(|name| (name, home.root()))).output().unwrap();
        let report = String::from_utf8_lossy(&output.stdout);
        assert!(report.contains("ok. 1 passed"), "{report}");
    }

    #[test]
    fn delete_goes_on_to_the_next_file_and_each_comes_back() {
        apart(|| {
            let (mut viewer, folder) = on_two_files();
            viewer.press(Key::Delete);
            assert_eq!((folder.names(), viewer.color_in_middle()), (vec!["b.qoi".into()], BLUE));
            viewer.press(Key::Delete);
            viewer.assert_says("Open a picture");
            viewer.click("Undo");
            assert_eq!(viewer.color_in_middle(), BLUE);
            viewer.press_with(Modifiers::COMMAND, Key::Z);
            assert_eq!((folder.bytes("a.qoi"), viewer.color_in_middle()), (flat(RED), RED));
        });
    }

    #[test]
    fn delete_in_the_grid_takes_the_file_under_the_cursor_but_not_while_typing() {
        apart(|| {
            let (mut viewer, folder) = on_two_files();
            viewer.press(Key::T);
            viewer.type_letter(Key::Q);
            viewer.press(Key::Delete);
            assert_eq!(folder.names().len(), 2);
            viewer.press(Key::ArrowRight);
            viewer.press(Key::Delete);
            assert_eq!(folder.names(), ["a.qoi"]);
            assert!(viewer.is_on("a.qoi: "));
        });
    }

    #[test]
    fn system_without_a_file_manager_says_so() {
        apart(|| {
            let (mut viewer, _folder) = on_two_files();
            viewer.menu("File > Show in the file manager");
            viewer.assert_says("a.qoi cannot be shown in the file manager: ");
        });
    }
}
