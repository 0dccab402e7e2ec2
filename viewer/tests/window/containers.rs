//! Files that hold several images, or wrap one.

use base64::Engine;
use eframe::egui::{Key, Modifiers};

use crate::driver::Viewer;
use crate::pictures::{BLUE, Folder, GREEN, RED, SIX_OPS, drawn, flat, qoi, read};

fn gcode(thumbnails: &[&[u8]]) -> String {
    let comment = |bytes: &&[u8]| {
        let text = base64::engine::general_purpose::STANDARD.encode(bytes);
        format!("; thumbnail_QOI begin 1x1 {}\n; {text}\n; thumbnail_QOI end\n", text.len())
    };
    thumbnails.iter().map(comment).collect::<String>() + "G1 X1 Y1\n"
}

#[test]
fn steps_go_through_a_files_images_and_on_to_the_next_file() {
    let folder = Folder::new();
    folder.write("a.qoi", [RED, GREEN, RED].map(flat).concat());
    folder.write("b.qoi", flat(BLUE));
    let mut viewer = Viewer::open(folder.root());
    viewer.assert_says("No findings");
    for (key, place, color) in [
        (Key::ArrowRight, "Image 2 of 3", GREEN),
        (Key::End, "Image 3 of 3", RED),
        (Key::ArrowRight, "2 of 2", BLUE),
        (Key::ArrowLeft, "Image 1 of 3", RED),
    ] {
        viewer.press(key);
        viewer.assert_says(place);
        assert_eq!(viewer.color_in_middle(), color);
    }
    viewer.press_with(Modifiers::COMMAND, Key::ArrowRight);
    assert_eq!(viewer.color_in_middle(), BLUE);
}

#[test]
fn print_opens_at_its_largest_thumbnail_and_follows_a_new_slicing() {
    let (folder, small) = (Folder::new(), qoi(&drawn(9, 9, |_, _| GREEN)));
    let mut viewer = Viewer::open(&folder.write("a.gcode", gcode(&[&small, &flat(RED)])));
    viewer.assert_says("Image 2 of 2");
    viewer.assert_says("QOI in G-code");
    folder.replace("a.gcode", gcode(&[&small, &flat(BLUE), &small]));
    viewer.wait_for("Image 2 of 3");
    viewer.assert_says("Since the last reload");
    assert_eq!(viewer.color_in_middle(), BLUE);
}

#[cfg(target_os = "linux")]
#[test]
fn file_is_not_held_open_between_its_images() {
    let folder = Folder::new();
    let long_print = gcode(&[&flat(RED), &flat(BLUE), &flat(GREEN)]) + &"G1 X1 Y1\n".repeat(300_000);
    let path = folder.write("a.gcode", long_print).canonicalize().unwrap();
    let mut viewer = Viewer::open(&path);
    viewer.assert_says("Image 1 of 3");
    // A neighbour may still be being read.
    let is_open = || {
        let mut descriptors = std::fs::read_dir("/proc/self/fd").unwrap().flatten();
        descriptors.any(|descriptor| descriptor.path().read_link().is_ok_and(|target| target == path))
    };
    viewer.wait_until("the file to be closed", |_| !is_open());
}

#[test]
fn reload_keeps_the_image_that_was_stepped_to() {
    let (mut viewer, folder) = Viewer::on([RED, GREEN].map(flat).concat());
    viewer.press(Key::ArrowRight);
    folder.replace("a.qoi", [RED, BLUE, RED].map(flat).concat());
    viewer.wait_for("Image 2 of 3");
    assert_eq!(viewer.color_in_middle(), BLUE);
}

#[test]
fn cut_stream_gives_its_whole_frames_and_says_what_is_wrong_with_the_rest() {
    let (mut viewer, _folder) = Viewer::on([&flat(RED), &SIX_OPS[..25]].concat());
    assert_eq!(viewer.color_in_middle(), RED);
    viewer.assert_says("Image 2: ");
    viewer.click("Dismiss");
    viewer.assert_silent_on("Image 2: ");
}

#[test]
fn one_frame_is_not_offered_the_name_of_its_whole_stream() {
    let (mut viewer, folder) = Viewer::on([RED, GREEN].map(flat).concat());
    viewer.press(Key::ArrowRight);
    viewer.press_with(Modifiers::COMMAND, Key::S);
    viewer.press(Key::Enter);
    assert_eq!(read(&folder.path("a-2.qoi"))[(0, 0)].0[..3], GREEN);
}

#[test]
fn compressed_export_opens_with_its_size_inside_and_outside() {
    let (mut viewer, folder) = Viewer::on(SIX_OPS);
    viewer.menu("File > Export…");
    viewer.click("QOI + zstd");
    viewer.click("Choose a file…");
    viewer.enter("b");
    viewer.drop_file(folder.path("b.qoi.zst"));
    viewer.assert_says("41 bytes file size");
    viewer.assert_says(&format!(
        "Wrapped in zstd: 41 bytes inside, {} outside",
        folder.bytes("b.qoi.zst").len()
    ));
}
