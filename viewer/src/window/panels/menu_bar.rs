//! The bar along the top: menus, the choice of map, and the switches that matter at a glance.

use eframe::egui::{
    Align, Button, Frame, Layout, Margin, MenuBar, Panel, RichText, Separator, Stroke, Style, Ui, vec2,
};

use crate::document::text::sentence;
use crate::window::command::Command;
use crate::window::command::menus::MENUS;
use crate::window::panels::legend;
use crate::window::state::Overlay;
use crate::window::state::session::Picture;
use crate::window::state::settings::Tab;
use crate::window::widgets::Desk;
use crate::window::widgets::menu::items;
use crate::window::widgets::theme::Palette;

/// In a narrower window the maps get a row of their own, so that a legend neither covers nor moves the picture.
const ONE_ROW_FROM: f32 = 1200.0;

pub fn show(ui: &mut Ui, desk: &mut Desk) {
    let (has_picture, is_one_row) = (desk.state.picture().is_some(), ui.available_width() >= ONE_ROW_FROM);
    let frame = Frame::new().fill(Palette::of(ui).panel).inner_margin(Margin::symmetric(8, 5));
    Panel::top("menu bar").frame(frame).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 2.0;
        MenuBar::new().style(flatten).ui(ui, |ui| {
            for menu in &MENUS {
                ui.menu_button(menu.title, |ui| items(ui, desk, menu.items));
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                if has_picture {
                    desk.flat_button(ui, "Inspector", Command::ToggleInspector);
                }
                if desk.state.session.path().is_some() {
                    desk.flat_button(ui, "Grid", Command::ToggleGrid);
                }
                live_mark(ui, desk);
                doubt_mark(ui, desk);
                if has_picture && is_one_row {
                    ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                        ui.add(Separator::default().spacing(20.0));
                        maps(ui, desk);
                    });
                }
            });
        });
        if has_picture && !is_one_row {
            MenuBar::new().style(flatten).ui(ui, |ui| maps(ui, desk));
        }
    });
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
    let difference = Command::ToggleOverlay(Overlay::Difference);
    if difference.is_enabled(desk.state) {
        desk.flat_button(ui, "Difference", difference);
    }
    legend::show(ui, desk);
}

fn live_mark(ui: &mut Ui, desk: &mut Desk) {
    let (session, palette) = (&desk.state.session, Palette::of(ui));
    if session.path().is_none() {
        return;
    }
    let trouble = desk.state.picture().and_then(Picture::trouble);
    let (dot, color, label, hint) = match desk.state.settings.live_reload {
        _ if trouble.is_some() => {
            ("●", palette.warning, "Out of date", "The file is no longer this picture.")
        }
        true if session.file().is_polling() => {
            ("●", palette.good, "Live", "The file is checked five times a second. Click to pause.")
        }
        true => ("●", palette.good, "Live", "The picture follows the file. Click to pause."),
        false => ("○", palette.weak, "Paused", "Live reload is off. Click to follow the file again."),
    };
    let button = Button::new((RichText::new(dot).color(color), label)).stroke(Stroke::NONE);
    if ui.add(button).accessible_name(label).on_hover_text(hint).clicked() {
        desk.send(if trouble.is_some() { Command::Reload } else { Command::ToggleLiveReload });
    }
}

/// The inspector may be closed, and the picture may look right.
fn doubt_mark(ui: &mut Ui, desk: &mut Desk) {
    let is_own = desk.state.picture().is_some_and(|picture| !picture.is_being_analysed());
    let findings = desk.state.inspection().filter(|_| is_own).map(|own| own.analysis.statistics().findings());
    let Some(doubt) = findings.into_iter().flatten().find(|finding| finding.casts_doubt()) else { return };
    let (label, color) = ("Pixels in doubt", Palette::of(ui).warning);
    let button = Button::new(RichText::new(format!("● {label}")).color(color)).stroke(Stroke::NONE);
    if ui.add(button).accessible_name(label).on_hover_text(sentence(&doubt.to_string())).clicked() {
        desk.send(Command::SelectRegion(None));
        desk.send(Command::ShowTab(Tab::Breakdown));
    }
}
