//! The sheet that lists the keys.

use eframe::egui::{Context, ScrollArea, Ui};

use crate::window::command::keys::key_name;
use crate::window::command::menus::MENUS;
use crate::window::widgets::section;
use crate::window::widgets::sheet::sheet;
use crate::window::widgets::table::{fact, rows};

const POINTER: [(&str, &str); 6] = [
    ("Zoom", "Wheel or pinch"),
    ("Fit or 1:1", "Double-click"),
    ("Pan", "Drag"),
    ("Previous, next", "Side buttons"),
    ("Pin a pixel", "Click"),
    ("Region", "Shift+drag"),
];

/// Shows the sheet. Returns whether it stays open.
pub fn show(ctx: &Context) -> bool {
    let screen = ctx.content_rect().size();
    let response = sheet(ctx, "Keys and pointer", (screen.x - 80.0).min(780.0), |ui| {
        ScrollArea::vertical().max_height(screen.y - 130.0).min_scrolled_height(screen.y - 130.0).show(
            ui,
            |ui| {
                ui.spacing_mut().item_spacing.x = 36.0;
                let [file, edit, view, compare, go, help] = &MENUS;
                ui.columns_const(|[left, middle, right]| {
                    for (ui, menus) in
                        [(left, &[file, edit, compare][..]), (middle, &[view, help]), (&mut *right, &[go])]
                    {
                        for menu in menus {
                            let lines = menu.lines().into_iter();
                            list(
                                ui,
                                menu.title,
                                lines.filter_map(|(label, _, keys)| Some((label, key_name(ctx, keys)?))),
                            );
                        }
                    }
                    list(right, "Pointer", POINTER.into_iter().map(|(label, how)| (label, how.to_owned())));
                });
            },
        );
        ui.add_space(6.0);
        ui.vertical_centered(|ui| ui.button("Close").clicked()).inner
    });
    !(response.inner || response.should_close())
}

fn list(ui: &mut Ui, title: &str, lines: impl Iterator<Item = (&'static str, String)>) {
    section(ui, title);
    rows(ui, |ui| lines.for_each(|(label, how)| drop(fact(ui, label.trim_end_matches('…'), how))));
}
