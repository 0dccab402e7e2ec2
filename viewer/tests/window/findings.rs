//! Odd and damaged files.

use crate::driver::Viewer;
use crate::pictures::{SIX_OPS, row_of_ops};

#[test]
fn sound_file_has_no_findings() {
    Viewer::on(SIX_OPS).0.assert_says("No findings");
}

#[test]
fn each_finding_is_a_click_from_its_place() {
    let mut file = row_of_ops(5, &[0xfe, 10, 20, 30, 0xfe, 40, 50, 60, 0x09, 0x09, 0x7f]);
    file.extend(b"more");
    let (mut viewer, _folder) = Viewer::on(file);
    viewer.assert_says("2 findings");
    for (finding, pixel) in
        [("repeated-index at byte 23", "Pixel 3, 0"), ("trailing-bytes at byte 33", "Pixel 4, 0")]
    {
        viewer.click("Breakdown");
        viewer.click(&format!("Go to {finding}"));
        viewer.assert_says(pixel);
    }
}

#[test]
fn cut_file_shows_what_it_holds_marks_the_rest_and_names_the_cause() {
    let (mut viewer, _folder) = Viewer::on(&SIX_OPS[..25]);
    viewer.assert_says("a.qoi is damaged. Truncated: 9 of 16 pixels.");
    viewer.assert_says("56.2% of pixels found");
    assert_eq!([[7, 0], [0, 1]].map(|pixel| viewer.color_of(pixel)), [[21, 31, 41], [10, 20, 30]]);
    assert!(viewer.painted_text().contains(&"7 pixels missing".to_owned()));

    viewer.click("Show where");
    viewer.assert_says("Pixel 1, 1");
    viewer.assert_says("The file does not hold this pixel.");
}

#[test]
fn every_page_and_map_bears_a_file_that_is_cut_anywhere() {
    for length in [14, 16, 18, 21, 32, 33, 37] {
        let (mut viewer, _folder) = Viewer::on(&SIX_OPS[..length]);
        viewer.assert_says(&format!("{length} bytes file size"));
        viewer.click_at(viewer.place_of([4, 1]));
        for label in ["Op map", "Ops", "Cost map", "Charts", "Pixel"] {
            viewer.click(label);
        }
        assert_eq!(viewer.says("The file does not hold this pixel."), length < 33);
    }
}
