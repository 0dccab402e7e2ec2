//! Playing a folder, or a file of frames.

use eframe::egui::Key;

use crate::driver::Viewer;
use crate::pictures::{BLUE, Folder, GREEN, RED, flat};

/// Plays until five frames have shown, and pauses.
fn frames_played(viewer: &mut Viewer) -> Vec<[u8; 3]> {
    viewer.menu("Go > Frame rate > 24 a second");
    viewer.press(Key::Period);
    let mut frames = vec![viewer.color_in_middle()];
    viewer.press_without_waiting(Key::K);
    frames.push(viewer.color_in_middle());
    viewer.wait_until("five frames", |viewer| {
        frames.push(viewer.color_in_middle());
        frames.dedup();
        frames.len() == 5
    });
    viewer.assert_says("30 a second");
    viewer.assert_says("The figures come when you pause.");
    viewer.press(Key::K);
    viewer.assert_says("Total: ");
    frames
}

#[test]
fn folder_plays_every_frame_round_and_round() {
    let folder = Folder::new();
    for (name, color) in [("1.qoi", RED), ("2.qoi", GREEN), ("10.qoi", BLUE)] {
        folder.write(name, flat(color));
    }
    assert_eq!(frames_played(&mut Viewer::open(folder.root())), [RED, GREEN, BLUE, RED, GREEN]);
}

#[test]
fn file_of_frames_plays_within_itself() {
    let folder = Folder::new();
    folder.write("a.qoi", [RED, GREEN].map(flat).concat());
    folder.write("b.qoi", flat(BLUE));
    assert_eq!(frames_played(&mut Viewer::open(folder.root())), [RED, GREEN, RED, GREEN, RED]);
}

#[test]
fn lone_picture_cannot_be_played() {
    let (mut viewer, _folder) = Viewer::on(flat(RED));
    viewer.click("Go");
    assert!(!viewer.is_enabled("Play"));
}
