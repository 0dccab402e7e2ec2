//! Rows with a name on the left and figures in columns on the right.

use eframe::egui::{
    Align2, Color32, FontId, Rect, Response, Role, Sense, Stroke, Ui, WidgetInfo, pos2, vec2,
};

use crate::window::widgets::theme::Palette;
use crate::window::widgets::{highlight, paint_swatch, text_width};

const ROW_HEIGHT: f32 = 22.0;
/// How far a swatch moves a row's name to the right.
const SWATCH_ROOM: f32 = 19.0;
const NARROWEST_GAP: f32 = 8.0;
const WIDEST_GAP: f32 = 32.0;
const FONT_SIZES: [f32; 5] = [14.0, 13.0, 12.0, 11.0, 10.0];
const TITLE_FONT_SIZE: f32 = 12.0;

pub struct Table {
    /// The title and width of each column of figures.
    columns: Vec<(&'static str, f32)>,
    font_size: f32,
}

#[derive(Default)]
pub struct Row<'a> {
    pub name: &'a str,
    pub cells: &'a [String],
    pub swatch: Option<Color32>,
    /// Whether the row is chosen, if it can be.
    pub selected: Option<bool>,
    pub ink: Option<Color32>,
}

impl Table {
    pub fn one_value() -> Self {
        Self { columns: vec![("", 0.0)], font_size: FONT_SIZES[0] }
    }

    /// Spreads the columns over the available width, in smaller type if the figures need it.
    pub fn fitted<const N: usize>(
        ui: &Ui,
        titles: [&'static str; N],
        rows: &[(String, [String; N])],
    ) -> Self {
        let lay_out = |font_size: f32| {
            let (font, title_font) = (FontId::proportional(font_size), title_font(font_size));
            let names = rows.iter().filter(|(name, _)| !name.is_empty());
            let name = names.map(|(name, _)| SWATCH_ROOM + text_width(ui, name, &font)).fold(0.0, f32::max);
            let widths: [f32; N] = std::array::from_fn(|column| {
                let cells = rows.iter().map(|(_, cells)| text_width(ui, &cells[column], &font));
                cells.fold(text_width(ui, titles[column], &title_font), f32::max)
            });
            let gap = (ui.available_width() - name - widths.iter().sum::<f32>()) / N as f32;
            let columns =
                titles.into_iter().zip(widths.map(|width| width + gap.clamp(0.0, WIDEST_GAP))).collect();
            (gap >= NARROWEST_GAP, Self { columns, font_size })
        };
        let [.., smallest] = FONT_SIZES;
        FONT_SIZES.into_iter().map(lay_out).find(|(fits, _)| *fits).unwrap_or_else(|| lay_out(smallest)).1
    }

    pub fn header(&self, ui: &mut Ui, name: &str) {
        let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), ROW_HEIGHT), Sense::hover());
        let titles = self.columns.iter().map(|&(title, _)| title);
        self.paint_text(ui, rect, name, titles, title_font(self.font_size), Palette::of(ui).weak);
        Self::rule(ui);
    }

    pub fn rule(ui: &mut Ui) {
        let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), 5.0), Sense::hover());
        ui.painter().hline(rect.x_range(), rect.center().y, Stroke::new(1.0, Palette::of(ui).line));
    }

    pub fn row(&self, ui: &mut Ui, row: Row<'_>) -> Response {
        let sense = if row.selected.is_some() { Sense::click() } else { Sense::hover() };
        let (mut rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), ROW_HEIGHT), sense);
        response.widget_info(|| match row.selected {
            Some(selected) => WidgetInfo::selected(Role::Button, true, selected, self.spoken(&row)),
            None => WidgetInfo::labeled(Role::Row, true, self.spoken(&row)),
        });
        if let Some(selected) = row.selected {
            highlight(ui, rect.expand2(vec2(5.0, 0.0)), &response, selected);
        }
        if let Some(color) = row.swatch {
            paint_swatch(
                ui,
                Rect::from_center_size(rect.left_center() + vec2(6.0, 0.0), vec2(12.0, 12.0)),
                color,
            );
            rect.min.x += SWATCH_ROOM;
        }
        let (cells, ink) = (row.cells.iter().map(String::as_str), row.ink.unwrap_or(Palette::of(ui).text));
        self.paint_text(ui, rect, row.name, cells, FontId::proportional(self.font_size), ink);
        response
    }

    /// The row as a screen reader says it: "RUN: Count 12, Bytes 12".
    pub fn spoken(&self, row: &Row<'_>) -> String {
        let cells = self.columns.iter().zip(row.cells).filter(|(_, cell)| !cell.is_empty());
        let say = |(&(title, _), cell): (&(&str, f32), &String)| match title.strip_prefix("% ") {
            Some(whole) => format!("{cell} of {whole}"),
            None => format!("{title} {cell}").trim().to_owned(),
        };
        format!("{}: {}", row.name, cells.map(say).collect::<Vec<_>>().join(", "))
    }

    fn paint_text<'t>(
        &self,
        ui: &Ui,
        rect: Rect,
        name: &str,
        cells: impl Iterator<Item = &'t str>,
        font: FontId,
        ink: Color32,
    ) {
        ui.painter().text(rect.left_center(), Align2::LEFT_CENTER, name, font.clone(), ink);
        let mut right = rect.right() - self.columns.iter().map(|(_, width)| width).sum::<f32>();
        for ((_, width), cell) in self.columns.iter().zip(cells) {
            right += width;
            ui.painter().text(pos2(right, rect.center().y), Align2::RIGHT_CENTER, cell, font.clone(), ink);
        }
    }
}

fn title_font(font_size: f32) -> FontId {
    FontId::proportional(font_size.min(TITLE_FONT_SIZE))
}

/// A named fact, with its value on the right.
pub fn fact(ui: &mut Ui, name: &str, value: impl Into<String>) -> Response {
    Table::one_value().row(ui, Row { name, cells: &[value.into()], ..Row::default() })
}

/// Lays out rows with no gap between them.
pub fn rows<T>(ui: &mut Ui, content: impl FnOnce(&mut Ui) -> T) -> T {
    let scope = ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        content(ui)
    });
    scope.inner
}
