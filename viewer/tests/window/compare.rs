//! The page that measures formats against each other.

use qoi_viewer::document::text::size;

use crate::driver::Viewer;
use crate::pictures::{Folder, RED, flat, noise, qoi};

fn on_noise(width: u32, height: u32) -> (Viewer, Folder) {
    let (mut viewer, folder) = Viewer::on(qoi(&noise(width, height)));
    viewer.click("Formats");
    (viewer, folder)
}

#[test]
fn each_row_gives_the_size_of_the_file_that_it_saves() {
    let (mut viewer, folder) = on_noise(16, 12);
    viewer.click("Measure");
    for (format, name) in
        [("QOI", "b.qoi"), ("PNG", "b.png"), ("WebP lossless", "b.webp"), ("WebP lossy", "c.webp")]
    {
        viewer.click(&format!("Save as {format}"));
        viewer.enter(name);
        let (row, bytes) = (viewer.label(&format!("{format}: ")), folder.bytes(name).len());
        let start = format!(
            "{format}: Size {}, Bits/px {:.2}, Encode ",
            size(bytes as u64),
            bytes as f64 * 8.0 / 192.0
        );
        assert!(row.starts_with(&start) && row.contains(" ms, Decode "), "{row} is not {start}");
        assert!(row.ends_with(if format == "WebP lossy" { " dB" } else { "PSNR exact" }), "{row}");
    }
}

#[test]
fn slow_measuring_shows_progress_and_can_be_cancelled() {
    // This takes many seconds, and the click comes after a fraction of one.
    let (mut viewer, _folder) = on_noise(2000, 1500);
    viewer.set_slider("Method", 6.0);
    let canvas = viewer.canvas();
    viewer.click_without_waiting("Measure");
    viewer.wait_until("the progress", |viewer| viewer.says("Comparing formats…"));
    assert_eq!(viewer.canvas(), canvas);
    assert!(viewer.rect("Comparing formats…").bottom() <= 720.0);
    viewer.click("Cancel");
    viewer.assert_says("Cancelled");
    viewer.assert_silent_on("WebP lossy: ");
}

#[test]
fn format_that_cannot_hold_the_picture_says_so_in_its_row() {
    let (mut viewer, _folder) = on_noise(16_384, 1);
    viewer.click("Measure");
    viewer.assert_says("PNG: Size");
    viewer.assert_says(" PNG here. It encodes ");
    viewer.assert_says("WebP holds at most 16,383 pixels a side");
}

#[test]
fn figures_do_not_outlast_their_picture() {
    let (mut viewer, folder) = on_noise(16, 12);
    viewer.click("Measure");
    viewer.assert_says("QOI: Size");
    folder.write("a.qoi", flat(RED));
    viewer.wait_for_color(RED);
    viewer.assert_silent_on("QOI: Size");
}
