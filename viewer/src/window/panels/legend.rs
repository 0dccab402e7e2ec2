//! The key to the map that is shown.

use eframe::egui::{
    Align2, Atom, Button, FontId, IdSalt, Mesh, Role, ScrollArea, Sense, Stroke, Ui, WidgetInfo, pos2, vec2,
};
use qoi_codec::OpKind;

use crate::document::maps::MAX_COST_BITS;
use crate::document::text::{counted, op_label};
use crate::window::command::Command;
use crate::window::state::Overlay;
use crate::window::state::comparison::Role as ReferenceRole;
use crate::window::widgets::theme::{DIFFERENT, Palette, cost_color, cost_position, op_color};
use crate::window::widgets::{Desk, paint_swatch, swatch};

const HEIGHT: f32 = 24.0;
const GAP: f32 = 8.0;
const SCALE_WIDTH: f32 = 240.0;

/// It takes what is left of a bar, and scrolls if that is too little.
pub fn show(ui: &mut Ui, desk: &mut Desk) {
    let Some((overlay, inspection)) = desk.state.overlay().zip(desk.state.inspection()) else { return };
    ui.add_space(GAP);
    ScrollArea::horizontal().show(ui, |ui| {
        ui.spacing_mut().item_spacing.x = GAP;
        match overlay {
            Overlay::Ops => ops(ui, desk, inspection.analysis.statistics().ops().map(|(kind, _)| kind)),
            Overlay::Cost => cost_scale(ui),
            Overlay::Difference => {
                let count = desk.state.differing_pixels().map_or(0, |changed| changed.count);
                swatch(ui, DIFFERENT);
                ui.label(match desk.state.comparison.reference() {
                    Some(reference) if reference.role != ReferenceRole::Previous => {
                        format!("{} unlike {}", counted(count, "pixel"), reference.name)
                    }
                    _ => format!("{} changed in the last reload", counted(count, "pixel")),
                });
            }
        }
    });
}

fn ops(ui: &mut Ui, desk: &mut Desk, kinds: impl Iterator<Item = OpKind>) {
    ui.spacing_mut().item_spacing.x = 2.0;
    ui.spacing_mut().button_padding = vec2(6.0, 2.0);
    for kind in kinds {
        let (mark, is_isolated) = (IdSalt::new(kind), desk.state.look.isolated == Some(kind));
        let button = Button::new((Atom::custom(mark, vec2(12.0, 12.0)), op_label(kind)));
        let shown =
            button.selected(is_isolated).frame_when_inactive(is_isolated).stroke(Stroke::NONE).atom_ui(ui);
        if let Some(rect) = shown.rect(mark) {
            paint_swatch(ui, rect, op_color(kind));
        }
        let name = format!("Isolate {}", op_label(kind));
        if shown.response.accessible_name(&name).on_hover_text(name).clicked() {
            desk.send(Command::ToggleIsolated(kind));
        }
    }
}

fn cost_scale(ui: &mut Ui) {
    ui.weak("Bits per pixel");
    let (rect, response) = ui.allocate_exact_size(vec2(SCALE_WIDTH, HEIGHT), Sense::hover());
    let name = format!("Cost scale, from dark at 0 to light at {MAX_COST_BITS} bits per pixel");
    response.widget_info(|| WidgetInfo::labeled(Role::Image, true, &name));
    let bar = rect.shrink2(vec2(GAP, 0.0)).with_max_y(rect.top() + 10.0);
    let x_of = |bits: u8| bar.left() + bar.width() * cost_position(bits.into());
    let mut mesh = Mesh::default();
    for bits in 0..=MAX_COST_BITS as u8 {
        let first = mesh.vertices.len() as u32;
        for y in [bar.top(), bar.bottom()] {
            mesh.colored_vertex(pos2(x_of(bits), y), cost_color(bits.into()));
        }
        if bits > 0 {
            mesh.add_triangle(first - 2, first - 1, first);
            mesh.add_triangle(first - 1, first, first + 1);
        }
        if matches!(bits, 0 | 1 | 2 | 4 | 8 | 16 | 32) {
            let place = pos2(x_of(bits), bar.bottom() + 1.0);
            ui.painter().text(
                place,
                Align2::CENTER_TOP,
                bits,
                FontId::proportional(11.0),
                Palette::of(ui).weak,
            );
        }
    }
    // An edge, as either end of the scale is close to one theme's background.
    ui.painter().rect_filled(bar.expand(1.0), 1.0, Palette::of(ui).weak.gamma_multiply(0.5));
    ui.painter().add(mesh);
}
