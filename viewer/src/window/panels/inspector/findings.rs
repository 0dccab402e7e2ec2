//! What is wrong or unusual about the file, each a click from its place.

use eframe::egui::{Color32, Link, RichText, Ui};

use crate::document::text::{grouped, sentence};
use crate::window::command::Command;
use crate::window::state::session::Inspection;
use crate::window::widgets::theme::Palette;
use crate::window::widgets::{Desk, note, section};

pub fn show(ui: &mut Ui, desk: &mut Desk, inspection: &Inspection) {
    let (analysis, palette) = (&inspection.analysis, Palette::of(ui));
    let findings = analysis.statistics().findings();
    if inspection.report.as_qoi_line().is_some() {
        return;
    }
    if inspection.finding_count() == 0 {
        if desk.state.picture().is_some_and(|picture| picture.trouble().is_none()) {
            note(ui, "No findings: the file follows the specification.");
        }
        return;
    }
    section(ui, "Findings");
    if let Some(cause) = analysis.damage() {
        let pixel = desk.state.picture().and_then(|picture| picture.place_of_damage());
        let place = format!("after pixel {}", grouped(analysis.pixels_found()));
        entry(ui, desk, ("damaged", palette.error), &place, &cause.to_string(), pixel);
    }
    for finding in findings {
        let place = format!("at byte {}", grouped(finding.offset()));
        let pixel = inspection.pixel_near_offset(finding.offset());
        entry(ui, desk, (finding.kind().name(), palette.warning), &place, &finding.to_string(), pixel);
    }
}

fn entry(
    ui: &mut Ui,
    desk: &mut Desk,
    kind: (&str, Color32),
    place: &str,
    message: &str,
    pixel: Option<[u32; 2]>,
) {
    let (name, color) = kind;
    ui.vertical(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        ui.spacing_mut().interact_size.y = 18.0;
        ui.horizontal(|ui| {
            ui.colored_label(color, name);
            let link = ui.add_enabled(pixel.is_some(), Link::new(RichText::new(place).underline()));
            ui.ctx().accesskit_node_builder(link.id, |node| node.set_label(format!("Go to {name} {place}")));
            desk.commands.extend(pixel.filter(|_| link.clicked()).map(Command::Pick));
        });
        note(ui, sentence(message));
    });
}
