//! What the window shows in place of a picture.

use std::path::Path;

use eframe::egui::{Button, Direction, Layout, RichText, Ui, vec2};

use crate::document::text::{file_name, plain_name, sentence};
use crate::window::command::Command;
use crate::window::widgets::theme::Palette;
use crate::window::widgets::{Desk, note};

const RECENT_SHOWN: usize = 5;

pub fn show(ui: &mut Ui, desk: &mut Desk) {
    let recent = &desk.state.settings.recent[..desk.state.settings.recent.len().min(RECENT_SHOWN)];
    let height = if recent.is_empty() { 200.0 } else { 250.0 + 26.0 * recent.len() as f32 };
    centered(ui, height, |ui| {
        ui.heading(RichText::new("Open a picture to see where its bytes go").strong());
        ui.add_space(2.0);
        ui.label("Drop a file or a folder here, or paste an image.");
        note(ui, crate::document::FORMATS);
        ways_on(ui, desk);
        ui.add_space(6.0);
        note(ui, "Press ? for the keys");
        if !recent.is_empty() {
            ui.add_space(24.0);
            note(ui, "Recent");
        }
        ui.spacing_mut().item_spacing.y = 2.0;
        for path in recent {
            let name = RichText::new(file_name(path)).color(Palette::of(ui).accent);
            desk.flat_button(ui, name, Command::Open(vec![path.clone()])).on_hover_text(plain_name(path));
        }
    });
}

pub fn show_failure(ui: &mut Ui, desk: &mut Desk, path: &Path, reason: &str) {
    centered(ui, 150.0, |ui| {
        ui.heading(RichText::new(format!("Cannot open {}", file_name(path))).strong());
        ui.add_space(2.0);
        ui.colored_label(Palette::of(ui).error, sentence(reason));
        note(ui, plain_name(path));
        super::cause::show(ui, desk);
        ways_on(ui, desk);
    });
}

pub fn show_opening(ui: &mut Ui, path: &Path) {
    centered(ui, 20.0, |ui| drop(ui.weak(format!("Opening {}…", file_name(path)))));
}

fn centered(ui: &mut Ui, height: f32, content: impl FnOnce(&mut Ui)) {
    ui.add_space(((ui.available_height() - height) * 0.45).max(0.0));
    ui.vertical_centered(|ui| {
        ui.set_max_width(620.0);
        content(ui);
    });
}

fn ways_on(ui: &mut Ui, desk: &mut Desk) {
    let (size, layout) = (vec2(150.0, 32.0), Layout::centered_and_justified(Direction::LeftToRight));
    ui.add_space(16.0);
    ui.horizontal(|ui| {
        ui.add_space((ui.available_width() - ui.spacing().item_spacing.x) / 2.0 - size.x);
        let open = Button::new("Open a file…").min_size(size).fill(Palette::of(ui).selected);
        ui.allocate_ui_with_layout(size, layout, |ui| desk.add(ui, open, Command::ChooseFiles));
        let sample = Button::new("Try the sample").min_size(size);
        ui.allocate_ui_with_layout(size, layout, |ui| desk.add(ui, sample, Command::OpenSample));
    });
}
