//! How the size of each op changed in the last reload.

use std::collections::BTreeMap;

use eframe::egui::Ui;
use qoi_codec::{OpKind, Statistics};

use crate::document::text::{counted, grouped, op_label};
use crate::window::command::Command;
use crate::window::region::point_of;
use crate::window::session::Inspection;
use crate::window::state::Overlay;
use crate::window::theme::{Palette, op_color};
use crate::window::widgets::{Desk, Row, Table, note, rows, section};

const TABLE: Table<'_> = Table { columns: &[("Before", 92.0), ("Now", 92.0), ("Change", 96.0)] };

pub fn show(ui: &mut Ui, desk: &mut Desk, inspection: &Inspection) {
    let Some(change) = &inspection.change else { return };
    let versions = [&change.previous, inspection.analysis.statistics()];
    section(ui, "Since the last reload");
    ui.horizontal_wrapped(|ui| {
        let Some(changed) = &change.pixels else { return drop(note(ui, "The picture has another size.")) };
        desk.button(ui, "Highlight changed pixels", Command::ToggleOverlay(Overlay::Changes));
        let count = counted(changed.count, "pixel");
        match changed.first {
            Some(first) if ui.link(&count).on_hover_text("Go to the first").clicked() => {
                desk.send(Command::Pin(point_of(first, inspection.analysis.header().width())));
            }
            Some(_) => {}
            None => drop(ui.weak("none changed")),
        }
    });

    // The two versions can be in different formats, and so have different ops.
    let mut sizes = BTreeMap::<OpKind, [u64; 2]>::new();
    for (version, statistics) in versions.into_iter().enumerate() {
        for (kind, totals) in statistics.ops() {
            sizes.entry(kind).or_default()[version] = totals.bytes;
        }
    }
    rows(ui, |ui| {
        TABLE.header(ui, "Bytes");
        for (kind, sizes) in sizes {
            let (name, swatch) = (op_label(kind), Some(op_color(kind)));
            let ink = (sizes[0] == sizes[1]).then_some(Palette::of(ui).weak);
            TABLE.row(ui, Row { name: &name, cells: &cells(sizes), swatch, ink, ..Row::default() });
        }
        Table::rule(ui);
        let (cells, ink) = (cells(versions.map(Statistics::file_bytes)), Some(Palette::of(ui).strong));
        TABLE.row(ui, Row { name: "File", cells: &cells, ink, ..Row::default() });
    });
}

fn cells([before, now]: [u64; 2]) -> [String; 3] {
    [grouped(before), grouped(now), difference(before, now)]
}

/// "+1,200", "−3" or "0".
pub fn difference(before: u64, now: u64) -> String {
    let sign = match now.cmp(&before) {
        std::cmp::Ordering::Less => "−",
        std::cmp::Ordering::Equal => "",
        std::cmp::Ordering::Greater => "+",
    };
    format!("{sign}{}", grouped(now.abs_diff(before)))
}
