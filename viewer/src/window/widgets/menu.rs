//! The table of commands as menus.

use eframe::egui::menu::SubMenuButton;
use eframe::egui::{AtomExt, Button, RichText, Ui, vec2};

use crate::document::text::{file_name, plain_name};
use crate::window::command::Command;
use crate::window::command::keys::key_name;
use crate::window::command::menus::{Item, line_of};
use crate::window::widgets::Desk;
use crate::window::widgets::theme::Palette;

/// The column that holds a menu entry's mark.
const MARK_WIDTH: f32 = 12.0;

pub fn items(ui: &mut Ui, desk: &mut Desk, list: &[Item]) {
    ui.spacing_mut().item_spacing.y = 1.0;
    ui.spacing_mut().button_padding.x = 6.0;
    ui.set_min_width(190.0);
    for item in list {
        match item {
            Item::Entry(_, command, _) => entry(ui, desk, command),
            Item::Submenu(menu) => submenu(ui, menu.title, |ui| items(ui, desk, menu.items)),
            Item::Group(group) => items(ui, desk, group),
            Item::Recent => {
                let is_empty = desk.state.settings.recent.is_empty();
                ui.add_enabled_ui(!is_empty, |ui| submenu(ui, "Open recent", |ui| recent(ui, desk)));
            }
            Item::Separator => drop(ui.separator()),
        }
    }
}

fn submenu(ui: &mut Ui, title: &str, content: impl FnOnce(&mut Ui)) {
    let (response, _) = SubMenuButton::new(("".atom_size(vec2(MARK_WIDTH, 0.0)), title)).ui(ui, content);
    response.accessible_name(title);
}

/// A command of the table as a line of a menu.
fn entry(ui: &mut Ui, desk: &mut Desk, command: &Command) {
    let Some((label, _, keys)) = line_of(command) else { return };
    let is_on = command.is_on(desk.state);
    let mark =
        RichText::new(if is_on == Some(true) { "●" } else { "" }).size(10.0).color(Palette::of(ui).accent);
    let button = Button::new((mark.atom_size(vec2(MARK_WIDTH, 12.0)), label))
        .shortcut_text(key_name(ui.ctx(), keys).unwrap_or_default());
    let response = ui.add_enabled(command.is_enabled(desk.state), button).accessible_name(label);
    if let Some(is_on) = is_on {
        ui.ctx().accesskit_node_builder(response.id, |node| node.set_toggled(is_on.into()));
    }
    if response.clicked() {
        desk.send(command.clone());
    }
}

fn recent(ui: &mut Ui, desk: &mut Desk) {
    ui.spacing_mut().item_spacing.y = 1.0;
    for path in &desk.state.settings.recent {
        if ui.button(file_name(path)).on_hover_text(plain_name(path)).clicked() {
            desk.send(Command::Open(vec![path.clone()]));
        }
    }
    ui.separator();
    if ui.button("Clear the list").clicked() {
        desk.send(Command::ClearRecent);
    }
}
