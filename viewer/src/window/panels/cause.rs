//! The mistake that an encoder made, where one is known.

use eframe::egui::{Frame, RichText, Stroke, Ui, vec2};

use crate::window::command::Command;
use crate::window::widgets::Desk;
use crate::window::widgets::theme::Palette;

pub fn show(ui: &mut Ui, desk: &mut Desk) {
    let Some(diagnosis) = desk.state.comparison.diagnosis() else { return };
    let palette = Palette::of(ui);
    ui.add_space(6.0);
    let frame = Frame::new().fill(palette.card).stroke(Stroke::new(1.0, palette.warning.gamma_multiply(0.7)));
    frame.corner_radius(6).inner_margin(vec2(10.0, 8.0)).show(ui, |ui| {
        ui.set_width(ui.available_width());
        ui.spacing_mut().item_spacing.y = 3.0;
        for cause in diagnosis.causes() {
            ui.label(RichText::new(format!("Cause: {}", cause.kind().name())).small().color(palette.warning));
            ui.label(RichText::new(cause.to_string()).strong());
        }
        if Command::ShowAsMeant.is_enabled(desk.state) {
            ui.add_space(2.0);
            desk.button(ui, "Show as it was meant", Command::ShowAsMeant);
        }
    });
}
