//! The page about one pixel, and the op that gives it.

use eframe::egui::{Align, Layout, RichText, Sense, Sides, Ui, vec2};
use qoi_codec::analysis::OpDetail;

use super::{op_bits, slots};
use crate::document::text::{counted, grouped, op_label};
use crate::window::command::Command;
use crate::window::notices::sentence;
use crate::window::session::{Inspection, Picture};
use crate::window::theme::{Palette, op_color};
use crate::window::widgets::{Desk, fact, note, paint_pixel, rows, section, swatch};

pub fn show(ui: &mut Ui, desk: &mut Desk, picture: &Picture, inspection: &Inspection) {
    ui.add_space(8.0);
    let Some(pixel) = desk.state.focused_pixel() else {
        ui.label("Point at the picture to read a pixel, and click to pin it.");
        note(ui, "Up and Down step through the ops. Shift with an arrow key moves the pin.");
        return;
    };
    identity(ui, desk, picture, pixel);
    let Some(op) = inspection.op_at(pixel) else {
        let cause = inspection.analysis.damage().map(|cause| sentence(&cause.to_string())).unwrap_or_default();
        ui.colored_label(Palette::of(ui).warning, format!("The file does not hold this pixel. {cause}"));
        return;
    };
    ui.add_space(6.0);
    op_heading(ui, desk, &op);
    op_bits::diagram(ui, &op);
    op_bits::reason(ui, &op);
    rows(ui, |ui| {
        let record = op.record();
        fact(ui, "Byte offset", format!("{}  (0x{:X})", grouped(record.offset()), record.offset()));
        fact(ui, "Op number", format!("{} of {}", grouped(op.number() + 1), grouped(inspection.analysis.op_count())));
        fact(ui, "Previous pixel", slots::values(op.model().previous()));
    });
    section(ui, "The index before this op");
    slots::show(ui, &op);
    ui.add_space(12.0);
}

fn identity(ui: &mut Ui, desk: &mut Desk, picture: &Picture, pixel: [u32; 2]) {
    let (rgba, is_held) = (picture.rgba(pixel), picture.holds(pixel));
    ui.horizontal(|ui| {
        let (rect, _) = ui.allocate_exact_size(vec2(40.0, 40.0), Sense::hover());
        paint_pixel(ui, rect, if is_held { rgba } else { [0; 4] });
        ui.vertical(|ui| {
            ui.spacing_mut().item_spacing.y = 2.0;
            ui.label(RichText::new(format!("Pixel {}, {}", pixel[0], pixel[1])).size(15.0).strong());
            if is_held {
                ui.label(format!("RGBA {}", slots::values(rgba.into())));
            }
        });
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            ui.spacing_mut().item_spacing.x = 4.0;
            ui.spacing_mut().button_padding.x = 7.0;
            if desk.state.selection.pinned.is_some() {
                desk.button(ui, "Unpin", Command::Unpin);
                desk.button(ui, "Copy", Command::CopyPixel);
            } else {
                note(ui, "Click to pin");
            }
        });
    });
}

/// The op's name and size, with buttons for its neighbours.
pub fn op_heading(ui: &mut Ui, desk: &mut Desk, op: &OpDetail<'_>) {
    let record = op.record();
    let (bytes, pixels) = (counted(record.bytes().len() as u64, "byte"), counted(record.pixel_count().into(), "pixel"));
    let name = |ui: &mut Ui| {
        swatch(ui, op_color(record.kind()));
        ui.label(RichText::new(op_label(record.kind())).size(15.0).strong());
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
