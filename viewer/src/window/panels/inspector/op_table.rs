//! A breakdown by op, of a file or of a region: headline figures, two stacked bars and a table.

use eframe::egui::{Align2, Rect, RichText, Role, Sense, TextStyle, TextWrapMode, Ui, WidgetInfo, vec2};

use crate::document::report::{Line, Part};
use crate::document::text::{counted, grouped, percent};
use crate::window::command::Command;
use crate::window::widgets::Desk;
use crate::window::widgets::table::{Row, Table, rows};
use crate::window::widgets::theme::{Palette, ink_on, op_color};

const BAR_HEIGHT: f32 = 20.0;
const BAR_TITLE_WIDTH: f32 = 46.0;

/// Large figures side by side, each above its caption.
pub fn headline(ui: &mut Ui, figures: [(String, &str); 3]) {
    ui.add_space(6.0);
    ui.columns_const(|columns: &mut [Ui; 3]| {
        for (ui, (figure, caption)) in columns.iter_mut().zip(figures) {
            ui.spacing_mut().item_spacing.y = 0.0;
            ui.style_mut().wrap_mode = Some(TextWrapMode::Extend);
            let label = ui.label(RichText::new(&figure).size(21.0).strong());
            ui.ctx().accesskit_node_builder(label.id, |node| node.set_value(format!("{figure} {caption}")));
            ui.label(RichText::new(caption).small().weak());
        }
    });
    ui.add_space(4.0);
}

pub fn show(ui: &mut Ui, desk: &mut Desk, lines: &[Line], total: Line) {
    bar(ui, desk, "Pixels", lines, |line| line.pixel_share);
    bar(ui, desk, "Bytes", lines, |line| line.byte_share);
    ui.add_space(2.0);

    let texts: Vec<_> = lines.iter().chain([&total]).map(|&line| (line.part.label(), cells(line))).collect();
    let table = Table::fitted(ui, ["Count", "% pixels", "Bytes", "% bytes", "Bits/px"], &texts);
    let palette = Palette::of(ui);
    rows(ui, |ui| {
        table.header(ui, "Op");
        for (line, (name, cells)) in lines.iter().zip(&texts) {
            let Part::Op(kind) = line.part else {
                table.row(ui, Row { name, cells, ink: Some(palette.weak), ..Row::default() });
                continue;
            };
            let (swatch, selected) = (Some(op_color(kind)), Some(desk.state.look.isolated == Some(kind)));
            let row = table.row(
                ui,
                Row { name, cells, swatch, selected, ink: (line.count == 0).then_some(palette.weak) },
            );
            if row.on_hover_text(format!("{}. Click to isolate.", counted(line.pixels, "pixel"))).clicked() {
                desk.send(Command::ToggleIsolated(kind));
            }
        }
        Table::rule(ui);
        table.row(
            ui,
            Row { name: "Total", cells: &cells(total), ink: Some(palette.strong), ..Row::default() },
        );
    });
}

fn cells(line: Line) -> [String; 5] {
    let unless = |is_blank: bool, cell: String| if is_blank { String::new() } else { cell };
    let (is_frame, is_total) = (!matches!(line.part, Part::Op(_) | Part::Total), line.part == Part::Total);
    [
        unless(is_frame, grouped(line.count)),
        unless(is_frame || is_total, percent(line.pixel_share)),
        grouped(line.bytes),
        unless(is_total, percent(line.byte_share)),
        line.bits_per_pixel.map_or_else(String::new, |bits| format!("{bits:.2}")),
    ]
}

fn bar(ui: &mut Ui, desk: &mut Desk, title: &str, lines: &[Line], share: fn(&Line) -> f64) {
    let (palette, font) = (Palette::of(ui), TextStyle::Small.resolve(ui.style()));
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), BAR_HEIGHT), Sense::CLICK);
    let parts = || lines.iter().filter(|line| share(line) > 0.0);
    let describe = |line: &Line| format!("{} {}", line.part.label(), percent(share(line)));
    response.widget_info(|| {
        let parts: Vec<_> = parts().map(describe).collect();
        WidgetInfo::labeled(Role::Image, true, format!("{title} by op: {}", parts.join(", ")))
    });
    ui.painter().text(rect.left_center(), Align2::LEFT_CENTER, title, font.clone(), palette.weak);

    let whole = rect.with_min_x(rect.left() + BAR_TITLE_WIDTH);
    let mut left = whole.left();
    for line in parts() {
        let piece = Rect::from_x_y_ranges(left..=left + whole.width() * share(line) as f32, whole.y_range());
        left = piece.right();
        let kind = if let Part::Op(kind) = line.part { Some(kind) } else { None };
        let color = kind.map_or(palette.weak, op_color);
        let is_faded = desk.state.look.isolated.is_some_and(|isolated| Some(isolated) != kind);
        let color = if is_faded { color.lerp_to_gamma(palette.panel, 0.7) } else { color };
        // A gap sets neighbours apart for eyes that see their colours alike.
        ui.painter().rect_filled(
            piece.with_max_x(piece.right() - (piece.width() / 3.0).min(1.0)),
            1.0,
            color,
        );
        let name = ui.painter().layout_no_wrap(line.part.label(), font.clone(), ink_on(color));
        if name.size().x + 6.0 <= piece.width() {
            ui.painter().galley(piece.center() - name.size() / 2.0, name, palette.text);
        }
        if response.hover_pos().is_some_and(|pointer| piece.contains(pointer)) {
            response.clone().on_hover_text_at_pointer(describe(line));
            desk.commands.extend(kind.filter(|_| response.clicked()).map(Command::ToggleIsolated));
        }
    }
}
