//! The 64 slots of the index, as an op finds them.

use eframe::egui::{Align2, Color32, FontId, Rect, Role, Sense, Stroke, StrokeKind, Ui, WidgetInfo, vec2};
use qoi_codec::Pixel;
use qoi_codec::analysis::OpDetail;

use crate::window::widgets::theme::{Palette, ink_on};
use crate::window::widgets::{note, paint_pixel};

const COLUMNS: u8 = 16;
const ROWS: u8 = 4;
/// The room for the number of each row's first slot.
const GUTTER: f32 = 20.0;

pub fn show(ui: &mut Ui, op: &OpDetail<'_>) {
    let (palette, index) = (Palette::of(ui), op.model().index());
    let (read, written) = (op.slot_read().map(|slot| slot.get()), op.record().slot().get());
    let side = ((ui.available_width() - GUTTER) / f32::from(COLUMNS)).min(28.0);
    let (grid, _) =
        ui.allocate_exact_size(vec2(ui.available_width(), f32::from(ROWS) * side), Sense::hover());
    let grid = grid.with_min_x(grid.left() + GUTTER);
    let cell_of = |slot: u8| {
        let corner = grid.min + vec2(f32::from(slot % COLUMNS), f32::from(slot / COLUMNS)) * side;
        Rect::from_min_size(corner, vec2(side, side)).shrink(1.0)
    };
    for slot in (0..ROWS).map(|row| row * COLUMNS) {
        let place = cell_of(slot).left_center() - vec2(6.0, 0.0);
        ui.painter().text(place, Align2::RIGHT_CENTER, slot, FontId::proportional(11.0), palette.weak);
    }
    for (slot, &pixel) in (0..).zip(index) {
        if pixel == Pixel::default() {
            ui.painter().rect_stroke(cell_of(slot), 3.0, Stroke::new(1.0, palette.line), StrokeKind::Inside);
        } else {
            paint_pixel(ui, cell_of(slot), pixel.into());
        }
        let response = ui.interact(cell_of(slot), ui.scope_id().with(slot), Sense::hover());
        response.widget_info(|| {
            WidgetInfo::labeled(Role::Image, true, format!("Slot {slot}: {}", values(pixel)))
        });
        response.on_hover_ui(|ui| drop(ui.label(format!("Slot {slot}: {}", values(pixel)))));
    }

    // An INDEX op stores what it read, which is almost always where it was.
    let marks = [(read != Some(written)).then_some((written, "W")), read.map(|slot| (slot, "R"))];
    for (slot, letter) in marks.into_iter().flatten() {
        let (cell, Pixel { r, g, b, a }) = (cell_of(slot), index[usize::from(slot)]);
        ui.painter().rect_stroke(cell, 3.0, Stroke::new(2.0, palette.strong), StrokeKind::Outside);
        let ink = ink_on(palette.panel.blend(Color32::from_rgba_unmultiplied(r, g, b, a)));
        ui.painter().text(cell.center(), Align2::CENTER_CENTER, letter, FontId::monospace(13.0), ink);
    }
    let held = index[usize::from(written)];
    note(
        ui,
        match read {
            Some(read) if read == written => format!("R: reads slot {read}."),
            Some(read) => format!("R: reads slot {read}. W: writes that pixel to slot {written}."),
            None if held == op.record().pixel() => {
                format!("W: writes slot {written}, which held this pixel already.")
            }
            None if held == Pixel::default() => format!("W: writes slot {written}, which was empty."),
            None => format!("W: writes slot {written}, which held {}.", values(held)),
        },
    );
}

/// "255, 128, 0, 255".
pub fn values(Pixel { r, g, b, a }: Pixel) -> String {
    format!("{r}, {g}, {b}, {a}")
}
