//! The few controls and text styles that the panels share.

pub mod menu;
pub mod sheet;
pub mod table;
pub mod theme;

use eframe::egui::{
    Button, Color32, FontId, Frame, Label, Margin, Rect, Response, RichText, Sense, Slider, Stroke,
    StrokeKind, Ui, vec2,
};

use crate::window::command::Command;
use crate::window::command::keys::key_name;
use crate::window::command::menus::line_of;
use crate::window::state::State;
use crate::window::widgets::theme::Palette;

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

pub fn title(ui: &mut Ui, text: impl Into<String>) -> Response {
    ui.label(RichText::new(text).size(15.0).strong())
}

/// The title of a part of a panel, with room above it.
pub fn section(ui: &mut Ui, text: &str) {
    ui.add_space(10.0);
    title(ui, text);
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

/// A label and its slider, which are two cells of a grid.
pub fn slider(ui: &mut Ui, name: &str, value: &mut u8, most: u8, unit: &str) -> Response {
    let label = ui.weak(name);
    let shown = ui.scope(|ui| {
        ui.visuals_mut().selection.bg_fill = Palette::of(ui).accent.gamma_multiply(0.7);
        ui.spacing_mut().button_padding = vec2(6.0, 2.0);
        ui.label_inputs_by(label.id, |ui| {
            ui.add(Slider::new(value, 0..=most).suffix(unit).trailing_fill(true))
        });
    });
    shown.response
}

pub fn text_width(ui: &Ui, text: &str, font: &FontId) -> f32 {
    ui.painter().layout_no_wrap(text.to_owned(), font.clone(), Color32::PLACEHOLDER).size().x
}

/// The background of a row that can be chosen.
pub fn highlight(ui: &Ui, rect: Rect, response: &Response, selected: bool) {
    let palette = Palette::of(ui);
    if selected || response.hovered() || response.has_focus() {
        ui.painter().rect_filled(rect, 4.0, if selected { palette.selected } else { palette.control });
    }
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

/// What floats is placed by the size that it had in the frame before, so a new size needs another frame.
pub fn settle(floating: &Response) {
    let size = floating.rect.size().round();
    if floating.ctx.data_mut(|data| std::mem::replace(data.get_temp_mut_or_default(floating.id), size))
        != size
    {
        floating.ctx.request_repaint();
    }
}
