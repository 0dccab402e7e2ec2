//! Holding a picture against a reference, and naming an encoder's mistake.

use eframe::egui::{Key, Modifiers, vec2};

use crate::driver::Viewer;
use crate::pictures::{BLUE, Folder, GREEN, RED, SIX_OPS, drawn, flat, qoi, row_of_ops};

/// Red, but for blue pixels in these columns of its second row.
fn spotted(columns: &[u32]) -> Vec<u8> {
    qoi(&drawn(16, 8, |x, y| if y == 1 && columns.contains(&x) { BLUE } else { RED }))
}

fn against(file: impl AsRef<[u8]>, reference: impl AsRef<[u8]>) -> (Viewer, Folder) {
    let folder = Folder::new();
    (Viewer::with_reference(folder.write("a.qoi", file), folder.write("right/b.qoi", reference)), folder)
}

/// [`SIX_OPS`] from an encoder that stores a run's length, and not its length minus 1.
fn with_wrong_run_bias() -> Vec<u8> {
    let mut file = SIX_OPS.to_vec();
    (file[18], file[32]) = (0xc5, 0xc5);
    file
}

#[test]
fn count_of_wrong_pixels_follows_both_files() {
    let (mut viewer, folder) = against(spotted(&[3, 9]), spotted(&[]));
    for text in ["2 wrong pixels", "170 largest error", "Go to pixel 3, 1", "Expected: 200, 30, 30, 255"] {
        viewer.assert_says(text);
    }
    viewer.assert_no_text_overlaps();
    folder.replace("a.qoi", spotted(&[9]));
    viewer.leave_alone_until("1 wrong pixel");
    folder.replace("right/b.qoi", spotted(&[9]));
    viewer.leave_alone_until("Every pixel agrees.");
}

#[test]
fn key_flips_with_the_view_kept_and_the_split_has_a_handle() {
    let (mut viewer, _folder) = against(flat(RED), flat(GREEN));
    viewer.press(Key::Plus);
    let (view, middle) = (viewer.picture_rect(), viewer.canvas().center());
    for color in [GREEN, RED] {
        viewer.press(Key::X);
        assert_eq!((viewer.color_in_middle(), viewer.picture_rect()), (color, view));
    }
    viewer.press_with(Modifiers::SHIFT, Key::X);
    let sides = |viewer: &Viewer| [-53.0, 53.0].map(|x| viewer.color_at(middle + vec2(x, 101.0)));
    assert_eq!(sides(&viewer), [RED, GREEN]);
    viewer.drag(middle, middle + vec2(150.0, 0.0));
    assert_eq!((sides(&viewer), viewer.picture_rect()), ([RED, RED], view));
}

#[test]
fn key_jumps_from_one_wrong_pixel_to_the_next_and_the_map_marks_them() {
    let (mut viewer, _folder) = against(spotted(&[3, 9]), spotted(&[]));
    for pixel in ["Pixel 3, 1", "Pixel 9, 1", "Pixel 3, 1"] {
        viewer.press(Key::N);
        for text in [pixel, "RGBA 30, 30, 200, 255", "Expected 200, 30, 30, 255"] {
            viewer.assert_says(text);
        }
    }
    viewer.assert_no_text_overlaps();
    viewer.press(Key::D);
    assert_eq!((0..16).filter(|&x| viewer.color_of([x, 1])[0] > 150).collect::<Vec<_>>(), [3, 9]);
}

#[test]
fn reference_is_set_by_menu_or_by_a_drop_on_its_page_and_removed() {
    let (mut viewer, folder) = Viewer::on(flat(RED));
    folder.write("b.qoi", qoi(&drawn(9, 9, |_, _| RED)));
    viewer.menu("Compare > Choose a reference…");
    viewer.enter("b.qoi");
    viewer.assert_says("The sizes differ: 64 × 48, against 9 × 9.");
    viewer.click("Remove");
    viewer.drop_file(folder.write("c.qoi", "no picture"));
    viewer.assert_says("Against c.qoi");
    viewer.assert_says("its magic bytes are");
    viewer.assert_says("Picture of a.qoi");
}

#[test]
fn cause_is_named_without_a_reference_and_the_picture_shown_as_it_was_meant() {
    let (mut viewer, _folder) = Viewer::on(with_wrong_run_bias());
    viewer.assert_says("Cause: run-bias");
    assert_eq!(viewer.color_of([6, 0]), [10, 20, 30]);
    viewer.click("Show as it was meant");
    assert_eq!(viewer.color_of([6, 0]), [11, 21, 31]);
    viewer.click("Back");
    viewer.assert_says("Picture of a.qoi");
}

#[test]
fn cause_stands_on_the_failure_screen() {
    let mut file = SIX_OPS.to_vec();
    file[4..8].reverse();
    file[8..12].reverse();
    let (mut viewer, _folder) = Viewer::on(file);
    viewer.assert_says("Cannot open a.qoi");
    viewer.assert_says("Cause: little-endian-header");
    viewer.click("Show as it was meant");
    viewer.assert_says("8 by 2 pixels");
}

#[test]
fn broken_output_is_shown_with_its_cause_while_there_is_a_reference() {
    let (mut viewer, folder) = against(SIX_OPS, SIX_OPS);
    folder.replace("a.qoi", [&SIX_OPS[..32], &SIX_OPS[33..]].concat());
    viewer.leave_alone_until("Cause: unflushed-run");
}

#[test]
fn only_a_chosen_reference_gets_a_sound_file_blamed() {
    let picture =
        |swap: bool| {
            qoi(&drawn(16, 16, |x, y| {
                if swap { [y as u8 * 9, 7, x as u8 * 5] } else { [x as u8 * 5, 7, y as u8 * 9] }
            }))
        };
    let (mut viewer, folder) = Viewer::on(picture(false));
    folder.replace("a.qoi", picture(true));
    viewer.wait_for("Since the last reload");
    viewer.assert_silent_on("Cause: ");
    viewer.press(Key::X);
    assert_eq!(viewer.color_of([1, 2]), [5, 7, 18]);
    against(picture(true), picture(false)).0.assert_says("Cause: channel-order");
}

#[test]
fn doubt_about_the_pixels_is_marked_with_the_inspector_closed() {
    let (mut viewer, _folder) = Viewer::on(row_of_ops(3, &[0xfe, 1, 2, 3, 0xd0]));
    viewer.press(Key::I);
    viewer.click("Pixels in doubt");
    viewer.assert_says("run-overshoot");
    Viewer::on(SIX_OPS).0.assert_silent_on("in doubt");
}

#[test]
fn pixel_page_shows_the_bias_of_each_field_and_the_arithmetic_of_the_hash() {
    let (mut viewer, _folder) = Viewer::on(SIX_OPS);
    viewer.click_at(viewer.place_of([7, 0]));
    viewer.assert_says("42 - 32 = +10");
    viewer.assert_says("(3×21 + 5×31 + 7×41 + 11×255) % 64");
}

#[test]
fn export_after_a_preview_is_still_of_the_picture_that_was_meant() {
    let (mut viewer, folder) = Viewer::on(with_wrong_run_bias());
    viewer.click("Show as it was meant");
    viewer.menu("File > Export…");
    for label in ["QOI near-lossless", "Preview", "Export…", "QOI", "Choose a file…"] {
        viewer.click(label);
    }
    viewer.enter("b");
    assert_eq!(folder.bytes("b.qoi"), SIX_OPS);
}
