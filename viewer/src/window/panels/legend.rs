//! The key to the map that is shown, with its blend.
//!
//! It sits in the top bar where there is room, and otherwise floats. Either way, switching maps never
//! moves the picture.

use eframe::egui::{
    Align, Align2, Area, Atom, Button, FontId, Id, IdSalt, Layout, Mesh, Order, Rect, Role, Sense, Stroke,
    TextStyle, Ui, WidgetInfo, pos2, vec2,
};
use qoi_codec::OpKind;

use crate::document::maps::{MAX_COST_BITS, cost_color};
use crate::document::text::{counted, op_label};
use crate::window::command::Command;
use crate::window::state::{Overlay, State};
use crate::window::widgets::theme::{CHANGED, Palette, op_color, opaque};
use crate::window::widgets::{Desk, card, paint_swatch, slider, swatch, text_width};

const HEIGHT: f32 = 24.0;
const GAP: f32 = 8.0;
const SCALE_TITLE: &str = "Bits per pixel";
const SCALE_WIDTH: f32 = 216.0;
const BLEND_WIDTH: f32 = 184.0;
/// What an op's button takes besides its name.
const BUTTON_TRIMMINGS: f32 = 30.0;

enum Key {
    Ops(Vec<OpKind>),
    Cost,
    Changes(String),
}

/// Returns whether the legend had room in what is left of the bar.
pub fn show_in_bar(ui: &mut Ui, desk: &mut Desk) -> bool {
    let Some(key) = Key::of(desk.state) else { return false };
    let spare = ui.available_width() - key.width(ui);
    if spare >= 0.0 {
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            ui.add_space(spare.min(2.0 * GAP));
            key.show(ui, desk);
        });
    }
    spare >= 0.0
}

pub fn float(ui: &Ui, desk: &mut Desk, canvas: Rect) {
    let Some(key) = Key::of(desk.state) else { return };
    let area = Area::new(Id::unique(("legend", desk.state.overlay()))).order(Order::Middle).fade_in(false);
    let area = area.constrain_to(canvas).anchor(Align2::CENTER_TOP, vec2(0.0, GAP));
    area.default_width(canvas.width()).show(ui.ctx(), |ui| {
        card(ui).inner_margin(vec2(GAP, 4.0)).show(ui, |ui| {
            ui.set_max_width((canvas.width() - 4.0 * GAP).max(BLEND_WIDTH));
            ui.spacing_mut().item_spacing.y = 0.0;
            ui.horizontal_wrapped(|ui| key.show(ui, desk));
        });
    });
}

impl Key {
    fn of(state: &State) -> Option<Self> {
        Some(match state.overlay()? {
            Overlay::Ops => {
                Self::Ops(state.inspection()?.analysis.statistics().ops().map(|(kind, _)| kind).collect())
            }
            Overlay::Cost => Self::Cost,
            Overlay::Changes => Self::Changes(format!(
                "{} changed in the last reload",
                counted(state.changed_pixels()?.count, "pixel")
            )),
        })
    }

    fn width(&self, ui: &Ui) -> f32 {
        let of_text = |text: &str| text_width(ui, text, &TextStyle::Body.resolve(ui.style()));
        let own = match self {
            Self::Ops(kinds) => kinds.iter().map(|&kind| of_text(&op_label(kind)) + BUTTON_TRIMMINGS).sum(),
            Self::Cost => of_text(SCALE_TITLE) + SCALE_WIDTH + 2.0 * GAP,
            Self::Changes(text) => of_text(text) + 4.0 * GAP,
        };
        own + 2.0 * GAP + BLEND_WIDTH
    }

    fn show(&self, ui: &mut Ui, desk: &mut Desk) {
        ui.spacing_mut().item_spacing.x = GAP;
        match self {
            Self::Ops(kinds) => ops(ui, desk, kinds),
            Self::Cost => cost_scale(ui),
            Self::Changes(text) => {
                swatch(ui, CHANGED);
                ui.label(text);
            }
        }
        ui.add_space(GAP);
        blend(ui, desk);
    }
}

fn ops(ui: &mut Ui, desk: &mut Desk, kinds: &[OpKind]) {
    ui.spacing_mut().item_spacing.x = 2.0;
    ui.spacing_mut().button_padding = vec2(6.0, 2.0);
    for &kind in kinds {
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
    ui.weak(SCALE_TITLE);
    let (rect, response) = ui.allocate_exact_size(vec2(SCALE_WIDTH, HEIGHT), Sense::hover());
    let name = format!("Cost scale, from dark at 0 to light at {MAX_COST_BITS} bits per pixel");
    response.widget_info(|| WidgetInfo::labeled(Role::Image, true, &name));
    let bar = rect.shrink2(vec2(GAP, 0.0)).with_max_y(rect.top() + 10.0);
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

fn blend(ui: &mut Ui, desk: &mut Desk) {
    let mut blend = desk.state.look.blend;
    ui.allocate_ui_with_layout(vec2(BLEND_WIDTH, HEIGHT), Layout::left_to_right(Align::Center), |ui| {
        ui.spacing_mut().item_spacing.x = GAP;
        ui.spacing_mut().slider_width = 80.0;
        slider(ui, "Blend", &mut blend, 100, "%");
    });
    if blend != desk.state.look.blend {
        desk.send(Command::SetBlend(blend));
    }
}
