//! The page about one pixel, and the op that gives it.

use eframe::egui::{RichText, Sense, Sides, Ui, vec2};
use qoi_codec::Pixel;
use qoi_codec::analysis::OpDetail;

use super::{op_bits, slots};
use crate::document::text::{counted, grouped, op_label, sentence};
use crate::window::command::Command;
use crate::window::state::comparison::Role;
use crate::window::state::region::position_of;
use crate::window::state::session::{Inspection, Picture};
use crate::window::widgets::table::{fact, rows};
use crate::window::widgets::theme::{Palette, op_color};
use crate::window::widgets::{Desk, note, paint_pixel, section, swatch, title};

pub fn show(ui: &mut Ui, desk: &mut Desk, picture: &Picture, inspection: &Inspection) {
    ui.add_space(8.0);
    let Some(pixel) = desk.state.focused_pixel() else {
        ui.label("Point at the picture to read a pixel, and click to pin it.");
        note(ui, "Up and Down step through the ops. Shift with an arrow key moves the pin.");
        return;
    };
    identity(ui, desk, picture, pixel);
    expectation(ui, desk, picture, pixel);
    let Some(op) = inspection.op_at(pixel) else {
        let cause =
            inspection.analysis.damage().map(|cause| sentence(&cause.to_string())).unwrap_or_default();
        ui.colored_label(Palette::of(ui).warning, format!("The file does not hold this pixel. {cause}"));
        return;
    };
    ui.add_space(6.0);
    op_heading(ui, desk, &op);
    op_bits::diagram(ui, &op);
    ui.add_space(2.0);
    op_bits::reason(ui, &op);
    working(ui, &op);
    ui.add_space(2.0);
    rows(ui, |ui| {
        let (record, previous) = (op.record(), op.model().previous());
        fact(ui, "Previous pixel", slots::values(previous));
        fact(ui, "Change from it", change(previous, record.pixel()));
        fact(ui, "Byte offset", format!("{}  (0x{:X})", grouped(record.offset()), record.offset()));
        fact(
            ui,
            "Op number",
            format!("{} of {}", grouped(op.number() + 1), grouped(inspection.analysis.op_count())),
        );
    });
    section(ui, "The index before this op");
    slots::show(ui, &op);
    ui.add_space(12.0);
}

/// How each stored field gives its value, and how the pixel gives its slot.
fn working(ui: &mut Ui, op: &OpDetail<'_>) {
    let fields = op.fields().filter_map(|field| Some(format!("{}: {}", field.name(), field.working()?)));
    let lines: Vec<_> = fields.chain([format!("slot: {}", op.hash_working())]).collect();
    ui.scope(|ui| {
        // Room for the most, so that what follows stays put from pixel to pixel.
        ui.set_min_height(66.0);
        ui.label(RichText::new(lines.join("\n")).size(12.5).weak());
    });
}

/// "+1, 0, -3, 0". Differences wrap, as they do in the ops.
fn change(from: Pixel, to: Pixel) -> String {
    let (from, to): ([u8; 4], [u8; 4]) = (from.into(), to.into());
    let steps = [0, 1, 2, 3].map(|channel| to[channel].wrapping_sub(from[channel]).cast_signed());
    steps.map(|step| if step > 0 { format!("+{step}") } else { step.to_string() }).join(", ")
}

fn identity(ui: &mut Ui, desk: &mut Desk, picture: &Picture, pixel: [u32; 2]) {
    let (rgba, is_held) = (picture.rgba(pixel), picture.holds(pixel));
    ui.horizontal(|ui| {
        let (rect, _) = ui.allocate_exact_size(vec2(40.0, 40.0), Sense::hover());
        paint_pixel(ui, rect, if is_held { rgba } else { [0; 4] });
        ui.vertical(|ui| {
            ui.spacing_mut().item_spacing = vec2(4.0, 0.0);
            ui.spacing_mut().button_padding = vec2(7.0, 2.0);
            let name = |ui: &mut Ui| title(ui, format!("Pixel {}, {}", pixel[0], pixel[1]));
            Sides::new().height(22.0).show(ui, name, |ui| {
                if desk.state.selection.pinned.is_some() {
                    desk.button(ui, "Unpin", Command::SetPin(None));
                    desk.button(ui, "Copy", Command::CopyPixel);
                } else {
                    note(ui, "Click to pin");
                }
            });
            if is_held {
                ui.label(format!("RGBA {}", slots::values(rgba.into())));
            }
        });
    });
}

/// What the reference has at the pixel, right under what was found.
fn expectation(ui: &mut Ui, desk: &mut Desk, picture: &Picture, pixel: [u32; 2]) {
    let Some((reference, document)) = desk.state.matching_reference() else { return };
    let expected = document.pixels().as_chunks::<4>().0[position_of(pixel, document.width()) as usize];
    let is_same = picture.holds(pixel) && expected == picture.rgba(pixel);
    let name = match reference.role {
        Role::Chosen => "Expected",
        Role::Previous => "Before",
        Role::Original => "Original",
    };
    ui.horizontal(|ui| {
        let (rect, _) = ui.allocate_exact_size(vec2(40.0, 22.0), Sense::hover());
        paint_pixel(ui, rect, expected);
        let ink = if is_same { Palette::of(ui).weak } else { Palette::of(ui).warning };
        let text = RichText::new(format!("{name} {}", slots::values(expected.into()))).color(ink);
        ui.spacing_mut().button_padding = vec2(7.0, 2.0);
        Sides::new().height(22.0).shrink_left().truncate().show(
            ui,
            |ui| ui.label(text),
            |ui| {
                desk.button(ui, "Next", Command::NextDifference).accessible_name("Next difference");
            },
        );
    });
}

/// The op's name and size, with buttons for its neighbours.
pub fn op_heading(ui: &mut Ui, desk: &mut Desk, op: &OpDetail<'_>) {
    let record = op.record();
    let (bytes, pixels) =
        (counted(record.bytes().len() as u64, "byte"), counted(record.pixel_count().into(), "pixel"));
    let name = |ui: &mut Ui| {
        swatch(ui, op_color(record.kind()));
        title(ui, op_label(record.kind()));
        ui.weak(format!("{bytes} for {pixels}"));
    };
    Sides::new().height(24.0).show(ui, name, |ui| {
        if desk.state.selection.pinned.is_some() {
            ui.spacing_mut().item_spacing.x = 4.0;
            desk.button(ui, "↓", Command::StepOp(1)).accessible_name("Next op");
            desk.button(ui, "↑", Command::StepOp(-1)).accessible_name("Previous op");
        }
    });
}
