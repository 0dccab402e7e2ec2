//! The key to the map that is shown, with its blend.

use eframe::egui::{
    Align2, Area, Atom, Button, Id, IdSalt, Order, Mesh, Rect, Role, Sense, Slider, Stroke, TextStyle, Ui, WidgetInfo, pos2, vec2,
};

use crate::document::maps::{MAX_COST_BITS, cost_color};
use crate::document::text::{counted, op_label};
use crate::window::command::Command;
use crate::window::session::Inspection;
use crate::window::state::Overlay;
use crate::window::theme::{CHANGED, Palette, op_color, opaque};
use crate::window::widgets::{Desk, card, paint_swatch, swatch};

const SCALE_WIDTH: f32 = 220.0;

/// It floats over the foot of the canvas, so that switching maps never moves the picture.
pub fn show(ui: &Ui, desk: &mut Desk, canvas: Rect) {
    let Some((overlay, inspection)) = desk.state.overlay().zip(desk.state.inspection()) else { return };
    let area = Area::new(Id::unique(("legend", overlay))).order(Order::Middle).fade_in(false).constrain_to(canvas);
    area.anchor(Align2::CENTER_BOTTOM, vec2(0.0, -10.0)).default_width(canvas.width()).show(ui.ctx(), |ui| {
        card(ui).inner_margin(vec2(10.0, 4.0)).show(ui, |ui| {
            ui.set_max_width(canvas.width() - 44.0);
            ui.spacing_mut().interact_size.y = 28.0;
            ui.horizontal_wrapped(|ui| {
                ui.spacing_mut().interact_size.y = 22.0;
                match overlay {
                    Overlay::Ops => ops(ui, desk, inspection),
                    Overlay::Cost => cost_scale(ui),
                    Overlay::Changes => changes(ui, desk),
                }
                ui.add_space(8.0);
                blend(ui, desk);
            });
        });
    });
}

fn ops(ui: &mut Ui, desk: &mut Desk, inspection: &Inspection) {
    ui.spacing_mut().item_spacing.x = 2.0;
    ui.spacing_mut().button_padding.x = 6.0;
    for (kind, _) in inspection.analysis.statistics().ops() {
        let (mark, is_isolated) = (IdSalt::new(kind), desk.state.look.isolated == Some(kind));
        let button = Button::new((Atom::custom(mark, vec2(12.0, 12.0)), op_label(kind)));
        let shown = button.selected(is_isolated).frame_when_inactive(is_isolated).stroke(Stroke::NONE).atom_ui(ui);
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
    ui.label("Bits per pixel");
    let (rect, response) = ui.allocate_exact_size(vec2(SCALE_WIDTH + 16.0, 28.0), Sense::hover());
    let name = format!("Cost scale, from dark at 0 to light at {MAX_COST_BITS} bits per pixel");
    response.widget_info(|| WidgetInfo::labeled(Role::Image, true, &name));
    let bar = Rect::from_min_size(rect.min + vec2(8.0, 2.0), vec2(SCALE_WIDTH, 10.0));
    let x_of = |bits: u8| bar.left() + bar.width() * f32::from(bits) / MAX_COST_BITS;
    let mut mesh = Mesh::default();
    for bits in 0..=MAX_COST_BITS as u8 {
        let first = mesh.vertices.len() as u32;
        for y in [bar.top(), bar.bottom()] {
            mesh.colored_vertex(pos2(x_of(bits), y), opaque(cost_color(bits.into())));
        }
        if bits > 0 {
            mesh.add_triangle(first - 2, first - 1, first);
            mesh.add_triangle(first - 1, first, first + 1);
        }
        if bits % 8 == 0 {
            let (place, font) = (pos2(x_of(bits), bar.bottom() + 2.0), TextStyle::Small.resolve(ui.style()));
            ui.painter().text(place, Align2::CENTER_TOP, bits, font, Palette::of(ui).weak);
        }
    }
    ui.painter().add(mesh);
}

fn changes(ui: &mut Ui, desk: &mut Desk) {
    let Some(changed) = desk.state.changed_pixels() else { return };
    swatch(ui, CHANGED);
    ui.label(format!("{} changed in the last reload", counted(changed.count, "pixel")));
}

fn blend(ui: &mut Ui, desk: &mut Desk) {
    let mut blend = desk.state.look.blend;
    ui.allocate_ui(vec2(196.0, 24.0), |ui| {
        ui.horizontal_centered(|ui| {
            ui.spacing_mut().item_spacing.x = 8.0;
            ui.spacing_mut().slider_width = 90.0;
            let label = ui.weak("Blend");
            let slider = Slider::new(&mut blend, 0..=100).suffix("%").trailing_fill(true);
            ui.label_inputs_by(label.id, |ui| ui.add(slider));
        });
    });
    if blend != desk.state.look.blend {
        desk.send(Command::SetBlend(blend));
    }
}
