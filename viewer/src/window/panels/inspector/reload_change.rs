//! How the size of each op changed in the last reload.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use eframe::egui::{RichText, Sides, Ui};
use qoi_codec::{OpKind, Statistics};

use crate::document::text::{counted, grouped, op_label};
use crate::window::command::Command;
use crate::window::state::Overlay;
use crate::window::state::region::point_of;
use crate::window::state::session::Inspection;
use crate::window::widgets::table::{Row, Table, rows};
use crate::window::widgets::theme::{Palette, op_color};
use crate::window::widgets::{Desk, note, title};

pub fn show(ui: &mut Ui, desk: &mut Desk, inspection: &Inspection) {
    let Some(change) = &inspection.change else { return };
    let versions = [&change.previous, inspection.analysis.statistics()];
    let file_bytes = versions.map(Statistics::file_bytes);
    ui.add_space(10.0);
    Sides::new().height(18.0).show(
        ui,
        |ui| title(ui, "Since the last reload"),
        |ui| {
            ui.label(RichText::new(format!("{} bytes", difference(file_bytes))).strong())
                .on_hover_text(both(file_bytes))
        },
    );

    // The two versions can be in different formats, and so have different ops.
    let mut sizes = BTreeMap::<OpKind, [u64; 2]>::new();
    for (version, statistics) in versions.into_iter().enumerate() {
        for (kind, totals) in statistics.ops() {
            sizes.entry(kind).or_default()[version] = totals.bytes;
        }
    }
    // Two columns keep all of it in view under the breakdown.
    rows(ui, |ui| {
        ui.spacing_mut().item_spacing.x = 28.0;
        ui.columns_const(|columns: &mut [Ui; 2]| {
            for (index, (&kind, &[before, now])) in sizes.iter().enumerate() {
                let ui = &mut columns[index / sizes.len().div_ceil(2)];
                let (name, cells, swatch) =
                    (op_label(kind), [difference([before, now])], Some(op_color(kind)));
                let ink = (before == now).then_some(Palette::of(ui).weak);
                let row = Row { name: &name, cells: &cells, swatch, ink, ..Row::default() };
                Table::one_value().row(ui, row).on_hover_text(both([before, now]));
            }
        });
    });

    ui.horizontal_wrapped(|ui| {
        let Some(changed) = &change.pixels else { return drop(note(ui, "The picture has another size.")) };
        desk.button(ui, "Highlight changed pixels", Command::ToggleOverlay(Overlay::Changes));
        match changed.first {
            Some(first)
                if ui.link(counted(changed.count, "pixel")).on_hover_text("Go to the first").clicked() =>
            {
                desk.send(Command::Pin(point_of(first, inspection.analysis.header().width())));
            }
            Some(_) => {}
            None => drop(ui.weak("None changed")),
        }
    });
}

fn both([before, now]: [u64; 2]) -> String {
    format!("From {} to {}", grouped(before), counted(now, "byte"))
}

/// "+1,200", "−3" or "0".
fn difference([before, now]: [u64; 2]) -> String {
    let sign = match now.cmp(&before) {
        Ordering::Less => "−",
        Ordering::Equal => "",
        Ordering::Greater => "+",
    };
    format!("{sign}{}", grouped(now.abs_diff(before)))
}
