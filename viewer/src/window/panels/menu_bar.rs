//! The bar along the top: menus, the choice of map, and the switches that matter at a glance.

use eframe::egui::{Align, Button, Frame, Layout, Margin, MenuBar, Panel, RichText, Stroke, Style, Ui, vec2};

use crate::window::command::Command;
use crate::window::command::menus::MENUS;
use crate::window::panels::legend;
use crate::window::state::Overlay;
use crate::window::widgets::Desk;
use crate::window::widgets::menu::items;
use crate::window::widgets::theme::Palette;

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
