//! The page about one pixel, and the op that gives it.

use eframe::egui::{Sense, Sides, Ui, vec2};
use qoi_codec::Pixel;
use qoi_codec::analysis::OpDetail;

use super::{op_bits, slots};
use crate::document::text::{counted, grouped, op_label, sentence};
use crate::window::command::Command;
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
