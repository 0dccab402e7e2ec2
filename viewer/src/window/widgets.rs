//! The few controls and text styles that the panels share.

use eframe::egui::{
    Align2, Button, Color32, Context, Frame, Id, Label, Margin, Modal, ModalResponse, Rect, Response, RichText,
    Role, Sense, Stroke, StrokeKind, TextStyle, Ui, WidgetInfo, pos2, vec2,
};

use super::command::Command;
use super::command_table::{key_name, line_of};
use super::state::State;
use super::theme::Palette;

pub const ROW_HEIGHT: f32 = 22.0;

/// The state to read, and the list that takes a panel's commands.
pub struct Desk<'a> {
    pub state: &'a State,
    pub commands: Vec<Command>,
}

impl Desk<'_> {
    pub fn send(&mut self, command: Command) {
        self.commands.push(command);
    }

    /// A button for `command`, which looks pressed while the command's switch is on.
    pub fn button(&mut self, ui: &mut Ui, label: &str, command: Command) -> Response {
        self.add(ui, Button::new(label), command)
    }

    /// As [`Self::button`], without a frame until it is hovered or on.
    pub fn flat_button(&mut self, ui: &mut Ui, label: impl Into<RichText>, command: Command) -> Response {
        let is_on = command.is_on(self.state) == Some(true);
        self.add(ui, Button::new(label.into()).frame_when_inactive(is_on).stroke(Stroke::NONE), command)
    }

    pub fn add(&mut self, ui: &mut Ui, mut button: Button<'_>, command: Command) -> Response {
        if let Some(is_on) = command.is_on(self.state) {
            button = button.selected(is_on);
        }
        let mut response = ui.add_enabled(command.is_enabled(self.state), button);
        if response.hovered()
            && let Some((label, _, keys)) = line_of(&command)
            && let Some(key) = key_name(ui.ctx(), keys)
        {
            response = response.on_hover_text(format!("{label}  ({key})"));
        }
        if response.clicked() {
            self.send(command);
        }
        response
    }
}

/// The title of a part of a panel, with room above it.
pub fn section(ui: &mut Ui, title: &str) {
    ui.add_space(12.0);
    ui.label(RichText::new(title).size(15.0).color(Palette::of(ui).strong));
}

/// A quiet line of explanation.
pub fn note(ui: &mut Ui, text: impl Into<String>) -> Response {
    ui.add(Label::new(RichText::new(text).size(13.0).weak()).wrap())
}

/// A square of colour that is as tall as a capital letter.
pub fn swatch(ui: &mut Ui, color: Color32) {
    let (rect, _) = ui.allocate_exact_size(vec2(12.0, 12.0), Sense::hover());
    paint_swatch(ui, rect, color);
}

pub fn paint_swatch(ui: &Ui, rect: Rect, color: Color32) {
    let edge = Stroke::new(1.0, Palette::of(ui).text.gamma_multiply(0.2));
    ui.painter().rect(rect, 3.0, color, edge, StrokeKind::Inside);
}

/// The frame of whatever floats above the picture.
pub fn card(ui: &Ui) -> Frame {
    Frame::popup(ui.style()).inner_margin(Margin::symmetric(12, 8))
}

/// A sheet that holds the window until it is answered.
pub fn sheet<T>(ctx: &Context, title: &str, width: f32, content: impl FnOnce(&mut Ui) -> T) -> ModalResponse<T> {
    Modal::new(Id::unique(title)).frame(Frame::popup(&ctx.global_style()).inner_margin(20)).show(ctx, |ui| {
        ui.set_width(width);
        ui.label(RichText::new(title).size(18.0).strong());
        ui.add_space(6.0);
        content(ui)
    })
}

/// What a sheet's two buttons said.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Answer {
    Yes,
    Cancel,
}

/// The row of buttons that ends a sheet.
pub fn answer_buttons(ui: &mut Ui, yes: &str, can_agree: bool) -> Option<Answer> {
    ui.add_space(10.0);
    let buttons = |ui: &mut Ui| {
        let button = |label| Button::new(label).min_size(vec2(84.0, 28.0));
        let agreed = ui.add_enabled(can_agree, button(yes).fill(Palette::of(ui).selected)).clicked();
        let cancelled = ui.add(button("Cancel")).clicked();
        agreed.then_some(Answer::Yes).or(cancelled.then_some(Answer::Cancel))
    };
    eframe::egui::Sides::new().height(28.0).show(ui, |_| (), buttons).1
}

/// A table with a name on the left of each row and figures in columns on the right.
pub struct Table<'a> {
    /// The title and width of each column of figures.
    pub columns: &'a [(&'a str, f32)],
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

impl Table<'_> {
    pub fn header(&self, ui: &mut Ui, name: &str) {
        let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), ROW_HEIGHT), Sense::hover());
        let titles = self.columns.iter().map(|&(title, _)| title);
        self.paint_text(ui, rect, name, titles, TextStyle::Small, Palette::of(ui).weak);
        Self::rule(ui);
    }

    pub fn rule(ui: &mut Ui) {
        let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), 5.0), Sense::hover());
        ui.painter().hline(rect.x_range(), rect.center().y, Stroke::new(1.0, Palette::of(ui).line));
    }

    pub fn row(&self, ui: &mut Ui, row: Row<'_>) -> Response {
        let palette = Palette::of(ui);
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
            paint_swatch(ui, Rect::from_center_size(rect.left_center() + vec2(6.0, 0.0), vec2(12.0, 12.0)), color);
            rect.min.x += 19.0;
        }
        let cells = row.cells.iter().map(String::as_str);
        self.paint_text(ui, rect, row.name, cells, TextStyle::Body, row.ink.unwrap_or(palette.text));
        response
    }

    /// The row as a screen reader says it: "RUN: Count 12, Pixels 4.0%".
    pub fn spoken(&self, row: &Row<'_>) -> String {
        let cells = self.columns.iter().zip(row.cells).filter(|(_, cell)| !cell.is_empty());
        let cells: Vec<_> = cells.map(|((title, _), cell)| format!("{title} {cell}").trim().to_owned()).collect();
        format!("{}: {}", row.name, cells.join(", "))
    }

    fn paint_text<'t>(
        &self,
        ui: &Ui,
        rect: Rect,
        name: &str,
        cells: impl Iterator<Item = &'t str>,
        style: TextStyle,
        ink: Color32,
    ) {
        let font = style.resolve(ui.style());
        ui.painter().text(rect.left_center(), Align2::LEFT_CENTER, name, font.clone(), ink);
        let mut right = rect.right() - self.columns.iter().map(|(_, width)| width).sum::<f32>();
        for ((_, width), cell) in self.columns.iter().zip(cells) {
            right += width;
            ui.painter().text(pos2(right, rect.center().y), Align2::RIGHT_CENTER, cell, font.clone(), ink);
        }
    }
}

/// The background of a row that can be chosen.
pub fn highlight(ui: &Ui, rect: Rect, response: &Response, selected: bool) {
    let palette = Palette::of(ui);
    if selected || response.hovered() || response.has_focus() {
        ui.painter().rect_filled(rect, 4.0, if selected { palette.selected } else { palette.control });
    }
}

/// A named fact, with its value on the right.
pub fn fact(ui: &mut Ui, name: &str, value: impl Into<String>) -> Response {
    Table { columns: &[("", 0.0)] }.row(ui, Row { name, cells: &[value.into()], ..Row::default() })
}

/// Lays out rows with no gap between them.
pub fn rows<T>(ui: &mut Ui, content: impl FnOnce(&mut Ui) -> T) -> T {
    let scope = ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        content(ui)
    });
    scope.inner
}

/// A pixel's colour: opaque in the upper half, and with its alpha over checkers in the lower.
pub fn paint_pixel(ui: &Ui, rect: Rect, [r, g, b, a]: [u8; 4]) {
    paint_swatch(ui, rect, Color32::from_rgb(r, g, b));
    if a < 255 {
        let color = Color32::from_rgba_unmultiplied(r, g, b, a);
        let (left, right) = rect.shrink(1.0).with_min_y(rect.center().y).split_left_right_at_fraction(0.5);
        for (half, checker) in [left, right].into_iter().zip(Palette::of(ui).checkers) {
            ui.painter().rect_filled(half, 0.0, checker.blend(color));
        }
    }
}
