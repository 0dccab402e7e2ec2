//! Sharing the canvas between the picture and its reference.

use eframe::egui::{
    Align2, Color32, CursorIcon, FontId, Rect, Role, Sense, Stroke, Ui, WidgetInfo, pos2, vec2,
};

use crate::window::state::Side;
use crate::window::widgets::theme::Palette;

const GRIP: f32 = 14.0;

/// Where the handle is, as a share of the canvas's width.
pub struct Split(f32);

impl Default for Split {
    fn default() -> Self {
        Self(0.5)
    }
}

impl Split {
    /// The picture's part of the canvas, and the reference's. One of them can be empty.
    pub fn parts(&mut self, ui: &Ui, canvas: Rect, side: Side) -> [Rect; 2] {
        let share = match side {
            Side::Picture => 1.0,
            Side::Reference => 0.0,
            Side::Both => self.drag(ui, canvas),
        };
        let x = (canvas.lerp_inside([share, 0.0]).x * ui.pixels_per_point()).round() / ui.pixels_per_point();
        [canvas.with_max_x(x), canvas.with_min_x(x)]
    }

    fn drag(&mut self, ui: &Ui, canvas: Rect) -> f32 {
        let line = Rect::from_center_size(canvas.lerp_inside([self.0, 0.5]), vec2(GRIP, canvas.height()));
        let handle = ui.interact(line, ui.scope_id().with("split"), Sense::DRAG);
        handle.widget_info(|| {
            WidgetInfo::labeled(Role::Splitter, true, "Handle between picture and reference")
        });
        if let Some(pointer) =
            handle.on_hover_and_drag_cursor(CursorIcon::ResizeHorizontal).interact_pointer_pos()
        {
            self.0 = ((pointer.x - canvas.left()) / canvas.width()).clamp(0.02, 0.98);
        }
        self.0
    }
}

/// Names each part that is in view, and draws the handle between two.
pub fn paint_labels(ui: &Ui, parts: [Rect; 2], names: [&str; 2]) {
    let palette = Palette::of(ui);
    for ((part, name), corner) in parts.into_iter().zip(names).zip([Align2::LEFT_TOP, Align2::RIGHT_TOP]) {
        if part.is_positive() {
            let painter = ui.painter_at(part);
            let label = painter.layout_no_wrap(name.to_owned(), FontId::proportional(13.0), palette.strong);
            let plate = corner.align_size_within_rect(label.size() + vec2(16.0, 8.0), part.shrink(8.0));
            painter.rect_filled(plate, 5.0, palette.card);
            painter.galley(plate.center() - label.size() / 2.0, label, palette.strong);
        }
    }
    if parts.iter().all(Rect::is_positive) {
        let (painter, [left, _]) = (ui.painter(), parts);
        for stroke in [Stroke::new(3.0, Color32::from_black_alpha(140)), Stroke::new(1.0, Color32::WHITE)] {
            painter.vline(left.right(), left.y_range(), stroke);
        }
        let knob = pos2(left.right(), left.center().y);
        painter.circle(knob, GRIP, palette.card, Stroke::new(1.0, Color32::WHITE));
        painter.text(knob, Align2::CENTER_CENTER, "↔", FontId::monospace(15.0), palette.strong);
    }
}
