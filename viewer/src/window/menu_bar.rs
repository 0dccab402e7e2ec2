//! The bar along the top: menus, the choice of map, and the switches that matter at a glance.

use eframe::egui::{
    Align, AtomExt, Button, Frame, Layout, Margin, MenuBar, Panel, RichText, Stroke, Style, Ui,
    menu::SubMenuButton, vec2,
};

use super::command::Command;
use super::command_table::{Item, MENUS, key_name, line_of};
use super::legend;
use super::state::Overlay;
use super::theme::Palette;
use super::widgets::Desk;
use crate::document::text::plain_name;

/// The column that holds a menu entry's mark.
const MARK_WIDTH: f32 = 12.0;

/// Returns whether the bar had room for the legend.
pub fn show(ui: &mut Ui, desk: &mut Desk) -> bool {
    let mut has_legend = false;
    let frame = Frame::new().fill(Palette::of(ui).panel).inner_margin(Margin::symmetric(8, 5));
    Panel::top("menu bar").frame(frame).show(ui, |ui| {
        MenuBar::new().style(flatten).ui(ui, |ui| {
            for menu in &MENUS {
                ui.menu_button(menu.title, |ui| items(ui, desk, menu.items));
            }
            if desk.state.picture().is_some() {
                ui.add_space(8.0);
                ui.separator();
                ui.add_space(8.0);
                maps(ui, desk);
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                if desk.state.picture().is_some() {
                    desk.flat_button(ui, "Inspector", Command::ToggleInspector);
                }
                live_mark(ui, desk);
                has_legend = legend::show_in_bar(ui, desk);
            });
        });
    });
    has_legend
}

fn flatten(style: &mut Style) {
    eframe::egui::menu::menu_style(style);
    style.spacing.button_padding = vec2(9.0, 3.0);
    style.spacing.item_spacing.x = 2.0;
}

fn maps(ui: &mut Ui, desk: &mut Desk) {
    desk.flat_button(ui, "Picture", Command::HideOverlay);
    desk.flat_button(ui, "Op map", Command::ToggleOverlay(Overlay::Ops));
    desk.flat_button(ui, "Cost map", Command::ToggleOverlay(Overlay::Cost));
    let changes = Command::ToggleOverlay(Overlay::Changes);
    if changes.is_enabled(desk.state) {
        desk.flat_button(ui, "Changes", changes);
    }
}

fn live_mark(ui: &mut Ui, desk: &mut Desk) {
    let (session, palette) = (&desk.state.session, Palette::of(ui));
    if session.path().is_none() {
        return;
    }
    let (dot, color, label, hint) = match (desk.state.settings.live_reload, session.is_polling()) {
        (true, false) => ("●", palette.good, "Live", "The picture follows the file. Click to pause."),
        (true, true) => {
            ("●", palette.good, "Live (polling)", "No watch could be set, so the file is polled.")
        }
        (false, _) => ("○", palette.weak, "Paused", "Live reload is off. Click to follow the file again."),
    };
    let button = Button::new((RichText::new(dot).color(color), label)).stroke(Stroke::NONE);
    if ui.add(button).accessible_name(label).on_hover_text(hint).clicked() {
        desk.send(Command::ToggleLiveReload);
    }
}

pub fn items(ui: &mut Ui, desk: &mut Desk, list: &[Item]) {
    ui.spacing_mut().item_spacing.y = 1.0;
    ui.spacing_mut().button_padding.x = 6.0;
    ui.set_min_width(190.0);
    for item in list {
        match item {
            Item::Entry(_, command, _) => entry(ui, desk, command),
            Item::Submenu(menu) => submenu(ui, menu.title, |ui| items(ui, desk, menu.items)),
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
        if ui.button(super::session::file_name(path)).on_hover_text(plain_name(path)).clicked() {
            desk.send(Command::Open(vec![path.clone()]));
        }
    }
    ui.separator();
    if ui.button("Clear the list").clicked() {
        desk.send(Command::ClearRecent);
    }
}
