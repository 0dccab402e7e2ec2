//! The page that holds the picture against its reference.

use std::cmp::Ordering;

use eframe::egui::{Label, RichText, Sides, Ui};

use super::op_bits::hex;
use super::op_table::headline;
use super::slots::values;
use crate::document::diff::{ByteChange, WrongPixel, describe_op};
use crate::document::text::{counted, file_name, grouped, op_label, sentence};
use crate::window::command::Command;
use crate::window::state::comparison::{Difference, Role};
use crate::window::state::session::Shown;
use crate::window::state::{Overlay, Side};
use crate::window::widgets::table::{Row, Table, fact, rows};
use crate::window::widgets::theme::{Palette, op_color};
use crate::window::widgets::{Desk, note, section, title};

pub fn show(ui: &mut Ui, desk: &mut Desk) {
    let comparison = &desk.state.comparison;
    ui.add_space(8.0);
    heading(ui, desk);
    let Some((reference, difference)) = comparison.reference().zip(comparison.difference()) else { return };
    ui.scope(|ui| {
        if comparison.chosen.as_ref().and_then(|chosen| chosen.picture()?.trouble()).is_some() {
            ui.multiply_opacity(0.5);
        }
        pixels(ui, desk, difference, reference.role);
        if let Some(bytes) = &difference.bytes {
            byte_changes(ui, "Bytes, against the reference", bytes);
        }
    });
    ui.add_space(8.0);
}

/// What Breakdown says after a reload.
pub fn since_reload(ui: &mut Ui, desk: &mut Desk) {
    let comparison = &desk.state.comparison;
    let is_reload = comparison.reference().is_some_and(|reference| reference.role == Role::Previous);
    let Some(difference) = comparison.difference().filter(|_| is_reload) else { return };
    if let Some(bytes) = &difference.bytes {
        byte_changes(ui, "Since the last reload", bytes);
    }
    ui.horizontal_wrapped(|ui| {
        let Some(pixels) = &difference.diff.pixels else {
            return drop(note(ui, "The picture has another size."));
        };
        desk.button(ui, "Highlight changed pixels", Command::ToggleOverlay(Overlay::Difference));
        if pixels.count == 0 {
            ui.weak("None changed");
        } else if ui.link(counted(pixels.count, "pixel")).on_hover_text("Go to the next").clicked() {
            desk.send(Command::NextDifference);
        }
    });
}

fn heading(ui: &mut Ui, desk: &mut Desk) {
    let (comparison, palette) = (&desk.state.comparison, Palette::of(ui));
    let is_preview = comparison.reference().is_some_and(|reference| reference.role == Role::Original);
    let chosen = comparison.chosen.as_ref().filter(|_| !is_preview);
    let name = match (chosen.and_then(|chosen| chosen.address()), comparison.reference()) {
        (Some(address), _) => format!("Against {}", file_name(&address.path)),
        (None, Some(reference)) => format!("Against {}", reference.name),
        (None, None) => "No reference".to_owned(),
    };
    let name = |ui: &mut Ui| ui.add(Label::new(RichText::new(name).size(15.0).strong()).truncate());
    Sides::new().height(26.0).shrink_left().show(ui, name, |ui| match chosen {
        Some(_) => drop(desk.button(ui, "Remove", Command::SetReference(None))),
        None if is_preview => {}
        None => drop(desk.button(ui, "Choose a reference…", Command::ChooseReference)),
    });
    match chosen.map(|chosen| chosen.shown()) {
        Some(Shown::Failure(failure)) => drop(ui.colored_label(palette.error, sentence(&failure.reason))),
        Some(Shown::Picture(picture)) => {
            if let Some(trouble) = picture.trouble() {
                let text = format!("{} Comparing with its last good version.", sentence(&trouble.reason));
                ui.colored_label(palette.warning, text);
            } else if let Some(damage) = picture.document.damage() {
                ui.colored_label(palette.warning, format!("The reference is damaged: {}.", damage.cause));
            }
        }
        None if !is_preview => {
            note(
                ui,
                "Choose the image that this one should equal, or drop it on the window now. Both are followed as they change.",
            );
        }
        _ => {}
    }
}

fn pixels(ui: &mut Ui, desk: &mut Desk, difference: &Difference, role: Role) {
    let palette = Palette::of(ui);
    let Some(pixels) = &difference.diff.pixels else {
        let [[width, height], [other_width, other_height]] = difference.sizes;
        let text = format!("The sizes differ: {width} × {height}, against {other_width} × {other_height}.");
        return drop(ui.colored_label(palette.warning, text));
    };
    let psnr = if pixels.psnr.is_finite() { format!("{:.1} dB", pixels.psnr) } else { "exact".to_owned() };
    let caption = match (role, pixels.count) {
        (Role::Chosen, 1) => "wrong pixel",
        (Role::Chosen, _) => "wrong pixels",
        (_, 1) => "pixel differs",
        _ => "pixels differ",
    };
    headline(
        ui,
        [(grouped(pixels.count), caption), (pixels.max_error.to_string(), "largest error"), (psnr, "PSNR")],
    );
    if difference.diff.agrees() {
        ui.colored_label(palette.good, "Every pixel agrees.");
    }
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        desk.button(ui, "Flip", Command::ToggleSide(Side::Reference));
        desk.button(ui, "Split", Command::ToggleSide(Side::Both));
        desk.button(ui, "Map", Command::ToggleOverlay(Overlay::Difference));
        desk.button(ui, "Next difference", Command::NextDifference);
    });
    if let Some(first) = difference.diff.first.as_ref().filter(|_| role == Role::Chosen) {
        first_wrong_pixel(ui, desk, first);
    }
}

fn first_wrong_pixel(ui: &mut Ui, desk: &mut Desk, first: &WrongPixel) {
    section(ui, "The first wrong pixel");
    rows(ui, |ui| {
        if ui.link(format!("Go to pixel {}, {}", first.x, first.y)).clicked() {
            desk.send(Command::Pick([first.x, first.y]));
        }
        fact(ui, "Found", first.found.map_or_else(|| "missing".to_owned(), |found| values(found.into())));
        fact(ui, "Expected", values(first.expected.into()));
        if let Some(found) = &first.op {
            let name = found.op.map_or_else(|| op_label(found.kind), describe_op);
            fact(
                ui,
                &format!("Op at byte {}", grouped(found.offset)),
                format!("{name}  ({})", hex(&found.bytes)),
            );
        }
        if let Some(right) = first.right_op {
            fact(ui, "Right op", format!("{}  ({})", describe_op(right), hex(&right.to_bytes())));
        }
    });
}

fn byte_changes(ui: &mut Ui, name: &str, bytes: &ByteChange) {
    ui.add_space(10.0);
    let total = |ui: &mut Ui| {
        ui.label(RichText::new(format!("{} bytes", difference(bytes.total))).strong())
            .on_hover_text(both(bytes.total))
    };
    Sides::new().height(18.0).shrink_left().truncate().show(ui, |ui| title(ui, name), total);
    // Two columns keep all of it in view under the breakdown.
    rows(ui, |ui| {
        ui.spacing_mut().item_spacing.x = 20.0;
        ui.columns_const(|columns: &mut [Ui; 2]| {
            for (index, (&kind, &[before, now])) in bytes.by_op.iter().enumerate() {
                let ui = &mut columns[index / bytes.by_op.len().div_ceil(2)];
                let (name, cells, swatch) =
                    (op_label(kind), [difference([before, now])], Some(op_color(kind)));
                let ink = (before == now).then_some(Palette::of(ui).weak);
                let row = Row { name: &name, cells: &cells, swatch, ink, ..Row::default() };
                Table::one_value().row(ui, row).on_hover_text(both([before, now]));
            }
        });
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
