//! The page of charts.

use eframe::egui::vec2;

use crate::driver::Viewer;
use crate::pictures::SIX_OPS;

#[test]
fn each_chart_says_what_it_shows() {
    let (mut viewer, _folder) = Viewer::on(SIX_OPS);
    viewer.click("Charts");
    viewer.assert_says("Run lengths. 2 runs, 5.0 pixels on average. Highest: 2 runs of length 5");
    viewer.assert_says("Hits per index slot. 1 hit in 1 of the 64 slots. Highest: Slot 9: 1 hit");
    assert!(viewer.label("Bytes per row. 9.5 bytes on average").ends_with("Highest: Row 1: 11.0 bytes"));
}

#[test]
fn bar_of_a_row_reads_out_and_leads_to_that_row() {
    let (mut viewer, _folder) = Viewer::on(SIX_OPS);
    viewer.click("Charts");
    let chart = viewer.rect("Bytes per row. ");
    viewer.point_at(chart.center() - vec2(60.0, 0.0));
    viewer.assert_says("Row 0: 8.0 bytes");
    viewer.click_at(chart.center() + vec2(60.0, 0.0));
    viewer.click("Pixel");
    viewer.assert_says("Pixel 0, 1");
}

#[test]
fn average_of_a_cut_file_leaves_out_its_missing_rows() {
    // 9 bytes of whole ops give 9 pixels, in rows of 8.
    let (mut viewer, _folder) = Viewer::on(&SIX_OPS[..25]);
    viewer.click("Charts");
    viewer.assert_says("Bytes per row. 8.0 bytes on average");
}
