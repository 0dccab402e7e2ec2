//! One op taken apart: its bytes, its bit fields, and why it was needed.

use eframe::egui::{Align2, FontId, Frame, Rect, RichText, Role, Sense, Stroke, Ui, WidgetInfo, pos2, vec2};
use qoi_codec::analysis::{Field, OpDetail};

use crate::document::text::sentence;
use crate::window::widgets::theme::{Palette, ink_on, op_color};

const HEX_HEIGHT: f32 = 20.0;
const BITS_HEIGHT: f32 = 22.0;
const LINE_HEIGHT: f32 = 15.0;
/// Short ops get wide bits, so that even a field of one bit has room for its name.
const WIDEST_BIT: f32 = 30.0;

/// The bytes in hex above their bits, and under each field its name and value.
pub fn diagram(ui: &mut Ui, op: &OpDetail<'_>) {
    let (palette, record) = (Palette::of(ui), op.record());
    let height = HEX_HEIGHT + BITS_HEIGHT + 2.0 * LINE_HEIGHT + 3.0;
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::hover());
    response.widget_info(|| {
        let fields: Vec<_> = op.fields().map(|field| format!("{field} ({})", binary(field))).collect();
        WidgetInfo::labeled(
            Role::Image,
            true,
            format!("Bytes {}: {}", hex(record.bytes()), fields.join(", ")),
        )
    });

    let painter = ui.painter();
    let bit = (rect.width() / (8 * record.bytes().len()) as f32).min(WIDEST_BIT);
    for (index, byte) in record.bytes().iter().enumerate() {
        let left = rect.left() + 8.0 * bit * index as f32;
        let span = Rect::from_min_size(pos2(left, rect.top()), vec2(8.0 * bit - 2.0, HEX_HEIGHT - 4.0));
        let label = painter.text(
            span.center(),
            Align2::CENTER_CENTER,
            hex(&[*byte]),
            FontId::monospace(13.0),
            palette.strong,
        );
        for ends in [span.left()..=label.left() - 5.0, label.right() + 5.0..=span.right()] {
            painter.hline(ends, span.center().y, Stroke::new(1.0, palette.line));
        }
    }

    let mut left = rect.left();
    for field in op.fields() {
        let width = bit * field.width() as f32;
        let cell = Rect::from_min_size(pos2(left, rect.top() + HEX_HEIGHT), vec2(width - 2.0, BITS_HEIGHT));
        left += width;
        let fill = if field.value().is_none() { op_color(record.kind()) } else { palette.control };
        let ink = if field.value().is_none() { ink_on(fill) } else { palette.strong };
        painter.rect_filled(cell, 3.0, fill);
        let font = FontId::monospace(((cell.width() - 4.0) / field.width() as f32 / 0.62).min(13.0).floor());
        painter.text(cell.center(), Align2::CENTER_CENTER, binary(field), font, ink);

        let text = field.to_string();
        let (name, value) = text.split_once(" = ").unwrap_or((&text, ""));
        // The draft's flags are a single bit wide, and "has_r" then has room only for its "r".
        let name = if width < WIDEST_BIT + 1.0 { name.trim_start_matches("has_") } else { name };
        for (line, text, ink) in [(0.0, name, palette.weak), (1.0, value, palette.text)] {
            let place = cell.center_bottom() + vec2(0.0, 3.0 + line * LINE_HEIGHT);
            painter.text(place, Align2::CENTER_TOP, text, FontId::proportional(12.0 + line), ink);
        }
    }
}

/// The sentence on why no cheaper op fit, or that one would have. It keeps the height of three lines,
/// so that what follows stays put from pixel to pixel.
pub fn reason(ui: &mut Ui, op: &OpDetail<'_>) {
    let (palette, explanation) = (Palette::of(ui), op.explanation());
    let (title, color) = match explanation.cheaper_op() {
        Some(_) => ("A cheaper op would have fit", palette.warning),
        None if op.record().bytes().len() == 1 => ("No op is cheaper", palette.weak),
        None => ("Why no cheaper op fit", palette.weak),
    };
    let frame = Frame::new().fill(palette.card).stroke(Stroke::new(1.0, palette.line)).corner_radius(6);
    frame.inner_margin(vec2(10.0, 7.0)).show(ui, |ui| {
        ui.set_min_size(vec2(ui.available_width(), 54.0));
        ui.spacing_mut().item_spacing.y = 2.0;
        ui.label(RichText::new(title).small().color(color));
        ui.label(RichText::new(sentence(&explanation.to_string())).strong());
    });
}

/// "FE 10 2A".
pub fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02X}")).collect::<Vec<_>>().join(" ")
}

fn binary(field: Field) -> String {
    format!("{:0width$b}", field.bits(), width = field.width() as usize)
}
