//! The page that lists every op of the stream.
//!
//! It scrolls by itself, in rows: a scroll area counts in `f32` points, which cannot tell one row from
//! the next after the first million.

use eframe::egui::{Align2, FontId, Rect, Role, Sense, Stroke, TextStyle, Ui, WidgetInfo, pos2, vec2};
use qoi_codec::analysis::OpDetail;

use super::go_to::GoTo;
use super::op_bits::{self, hex};
use super::pixel::op_heading;
use crate::document::text::op_label;
use crate::window::command::Command;
use crate::window::state::session::Inspection;
use crate::window::widgets::theme::{Palette, op_color};
use crate::window::widgets::{Desk, highlight, note, paint_pixel, paint_swatch, text_width};

const ROW: f32 = 20.0;
const FONT: FontId = FontId::monospace(12.0);
/// What a pixel's colour takes at the end of its row.
const SWATCH_ROOM: f32 = 22.0;
const BAR_WIDTH: f32 = 8.0;
const SHORTEST_THUMB: f32 = 28.0;
/// The room below the list for one op's heading, bits and reason.
const DETAIL_HEIGHT: f32 = 204.0;
const FEWEST_ROWS: f32 = 6.0;

#[derive(Default)]
pub struct OpList {
    pub go_to: GoTo,
    /// The number of the op at the top edge.
    top: f64,
    /// The pinned op, when the list last brought it into view.
    followed: Option<u64>,
}

/// Where each column is, in points from the row's left edge.
struct Columns {
    /// Offsets end here.
    offset: f32,
    op: f32,
    bytes: f32,
}

impl OpList {
    pub fn show(&mut self, ui: &mut Ui, desk: &mut Desk, inspection: &Inspection) {
        ui.add_space(6.0);
        self.go_to.show(ui, desk, inspection);
        let pinned = desk.state.selection.pinned.and_then(|pixel| inspection.op_at(pixel));
        let digits = inspection.analysis.statistics().file_bytes().to_string().len().max(5);
        let offset = 7.3 * digits as f32;
        let columns = Columns { offset, op: offset + 12.0, bytes: offset + 88.0 };
        columns.header(ui);

        let has_detail = ui.available_height() - DETAIL_HEIGHT >= FEWEST_ROWS * ROW;
        let height = ui.available_height() - if has_detail { DETAIL_HEIGHT } else { 8.0 };
        let (area, _) = ui.allocate_exact_size(vec2(ui.available_width(), height.max(ROW)), Sense::hover());
        let pinned_number = pinned.as_ref().map(OpDetail::number);
        self.scroll(ui, area, inspection.analysis.op_count(), pinned_number);
        self.rows(ui, desk, inspection, area, &columns, pinned_number);

        if has_detail {
            ui.painter().hline(area.x_range(), area.bottom(), Stroke::new(1.0, Palette::of(ui).line));
            ui.add_space(2.0);
            match desk.state.focused_pixel().and_then(|pixel| inspection.op_at(pixel)) {
                Some(op) => {
                    op_heading(ui, desk, &op);
                    op_bits::diagram(ui, &op);
                    op_bits::reason(ui, &op);
                }
                None => drop(note(
                    ui,
                    "Click an op or a pixel to take it apart. Up and Down step through the ops.",
                )),
            }
        }
    }

    fn scroll(&mut self, ui: &mut Ui, area: Rect, count: u64, pinned: Option<u64>) {
        let (visible, count) = (f64::from(area.height() / ROW), count as f64);
        let last_top = (count - visible).max(0.0);
        if let Some(number) = pinned.filter(|_| self.followed != pinned).map(|number| number as f64) {
            // A step keeps one row of context, and a jump lands in the middle.
            let is_near = (self.top - 2.0..self.top + visible + 2.0).contains(&number);
            self.top = if is_near {
                self.top.min(number - 1.0).max(number + 2.0 - visible)
            } else {
                number - (visible / 2.0).floor()
            };
        }
        self.followed = pinned;

        let track =
            Rect::from_x_y_ranges(area.right() + 4.0..=area.right() + 4.0 + BAR_WIDTH, area.y_range());
        if ui.rect_contains_pointer(area | track) {
            self.top -= f64::from(ui.input(|input| input.smooth_scroll_delta.y) / ROW);
        }
        if last_top > 0.0 {
            self.scroll_bar(ui, track, (visible / count) as f32, last_top);
        }
        self.top = self.top.clamp(0.0, last_top);
    }

    fn scroll_bar(&mut self, ui: &mut Ui, track: Rect, visible_share: f32, last_top: f64) {
        let length = (track.height() * visible_share).max(SHORTEST_THUMB).min(track.height() - 1.0);
        let travel = track.height() - length;
        let thumb_at = |top: f64| {
            let y = track.top() + travel * (top / last_top).clamp(0.0, 1.0) as f32;
            Rect::from_x_y_ranges(track.x_range(), y..=y + length)
        };
        let response =
            ui.interact(track.expand2(vec2(3.0, 0.0)), ui.scope_id().with("scroll bar"), Sense::DRAG);
        response.widget_info(|| WidgetInfo::labeled(Role::ScrollBar, true, "Place in the op list"));
        if let Some(pointer) = response.interact_pointer_pos() {
            if thumb_at(self.top).y_range().expand(response.drag_delta().y.abs()).contains(pointer.y) {
                self.top += last_top * f64::from(response.drag_delta().y / travel);
            } else {
                self.top = last_top * f64::from((pointer.y - track.top() - length / 2.0) / travel);
            }
        }
        let strength = if response.hovered() || response.dragged() { 0.9 } else { 0.45 };
        ui.painter().rect_filled(
            thumb_at(self.top),
            BAR_WIDTH / 2.0,
            Palette::of(ui).weak.gamma_multiply(strength),
        );
    }

    fn rows(
        &self,
        ui: &mut Ui,
        desk: &mut Desk,
        inspection: &Inspection,
        area: Rect,
        columns: &Columns,
        pinned: Option<u64>,
    ) {
        let hovered =
            desk.state.selection.hovered.and_then(|pixel| inspection.op_at(pixel)).map(|op| op.number());
        let clip = ui.clip_rect();
        ui.set_clip_rect(area.expand2(vec2(4.0, 0.0)).intersect(clip));
        let tops = (0_u16..).map(|row| area.top() + (f32::from(row) - self.top.fract() as f32) * ROW);
        for (top, op) in
            tops.take_while(|&top| top < area.bottom()).zip(inspection.analysis.ops_from(self.top as u64))
        {
            let rect = Rect::from_min_size(pos2(area.left(), top), vec2(area.width(), ROW));
            let response = ui.interact(rect, ui.scope_id().with(op.number()), Sense::CLICK);
            let (record, [x, y], is_pinned) =
                (op.record(), inspection.pixel_of(&op), pinned == Some(op.number()));
            response.widget_info(|| {
                let (name, offset, bytes) = (op_label(record.kind()), record.offset(), hex(record.bytes()));
                WidgetInfo::selected(
                    Role::Button,
                    true,
                    is_pinned,
                    format!("{name} at byte {offset}, pixel {x}, {y}: {bytes}"),
                )
            });
            if hovered == Some(op.number()) {
                ui.painter().rect_filled(rect.expand2(vec2(4.0, 0.0)), 4.0, Palette::of(ui).control);
            }
            highlight(ui, rect.expand2(vec2(4.0, 0.0)), &response, is_pinned);
            columns.row(ui, rect, &op, [x, y]);
            if response.clicked() {
                desk.send(Command::Pin([x, y]));
            }
        }
        ui.set_clip_rect(clip);
    }
}

impl Columns {
    fn header(&self, ui: &mut Ui) {
        let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), 14.0), Sense::hover());
        for (x, align, title) in [
            (self.offset, Align2::RIGHT_CENTER, "Offset"),
            (self.op, Align2::LEFT_CENTER, "Op"),
            (self.bytes, Align2::LEFT_CENTER, "Bytes"),
            (rect.width() - SWATCH_ROOM, Align2::RIGHT_CENTER, "Pixel"),
        ] {
            let font = TextStyle::Small.resolve(ui.style());
            ui.painter().text(rect.left_center() + vec2(x, 0.0), align, title, font, Palette::of(ui).weak);
        }
    }

    fn row(&self, ui: &Ui, rect: Rect, op: &OpDetail<'_>, [x, y]: [u32; 2]) {
        let (record, palette) = (op.record(), Palette::of(ui));
        let at = |x: f32| rect.left_center() + vec2(x, 0.0);
        let write = |x, align, text: String, ink| ui.painter().text(at(x), align, text, FONT, ink);
        write(self.offset, Align2::RIGHT_CENTER, record.offset().to_string(), palette.weak);
        paint_swatch(
            ui,
            Rect::from_center_size(at(self.op + 5.0), vec2(10.0, 10.0)),
            op_color(record.kind()),
        );
        write(self.op + 16.0, Align2::LEFT_CENTER, op_label(record.kind()), palette.text);
        let bytes = write(self.bytes, Align2::LEFT_CENTER, hex(record.bytes()), palette.text);
        if record.pixel_count() > 1 {
            let after = bytes.right() - rect.left() + 8.0;
            write(after, Align2::LEFT_CENTER, format!("×{}", record.pixel_count()), palette.weak);
        }
        let place = format!("{x}, {y}");
        if rect.right() - SWATCH_ROOM - text_width(ui, &place, &FONT) > bytes.right() {
            write(rect.width() - SWATCH_ROOM, Align2::RIGHT_CENTER, place, palette.weak);
        }
        paint_pixel(
            ui,
            Rect::from_center_size(at(rect.width() - 7.0), vec2(14.0, 14.0)),
            record.pixel().into(),
        );
    }
}
