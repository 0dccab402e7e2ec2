//! The page that accounts for every byte of the file.

use eframe::egui::Ui;

use super::{diff, findings, op_table};
use crate::document::text::{percent, size};
use crate::window::command::Command;
use crate::window::command::menus::REPORTS;
use crate::window::state::session::Inspection;
use crate::window::widgets::theme::Palette;
use crate::window::widgets::{Desk, menu, note};

pub fn show(ui: &mut Ui, desk: &mut Desk, inspection: &Inspection) {
    let (report, total) = (&inspection.report, inspection.report.breakdown().total());
    let as_qoi = report.as_qoi_line();
    let bits = total.bits_per_pixel.map_or_else(|| "none".to_owned(), |bits| format!("{bits:.2}"));
    let analysis = &inspection.analysis;
    // A ratio to the raw size would flatter a file that lacks pixels.
    let share = match analysis.damage() {
        Some(_) => (
            percent(analysis.pixels_found() as f64 / analysis.header().pixel_count() as f64),
            "of pixels found",
        ),
        None => (percent(report.ratio_to_raw()), "of raw size"),
    };
    let bytes = (size(total.bytes), if as_qoi.is_some() { "as QOI" } else { "file size" });
    op_table::headline(ui, [bytes, (bits, "bits per pixel"), share]);
    if let Some(line) = as_qoi {
        ui.colored_label(Palette::of(ui).accent, line + ".");
    }
    if let Some(line) = report.wrapping_line() {
        ui.colored_label(Palette::of(ui).accent, line + ".");
    }
    op_table::show(ui, desk, &report.breakdown().lines(), total);
    ui.horizontal(|ui| {
        desk.button(ui, "Select a region", Command::ToggleSelecting);
        desk.button(ui, "Copy as text", Command::CopyBreakdown);
        ui.menu_button("Export analysis", |ui| menu::items(ui, desk, REPORTS));
    });
    if let Some(line) = report.saving_line() {
        ui.add_space(2.0);
        note(ui, line + ".");
    }
    findings::show(ui, desk, inspection);
    diff::since_reload(ui, desk);
    ui.add_space(6.0);
}
