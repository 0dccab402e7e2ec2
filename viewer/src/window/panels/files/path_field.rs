//! A path to be typed.

use eframe::egui::text::{CCursor, CCursorRange};
use eframe::egui::{Key, TextEdit, Ui};

use crate::document::text::sentence;
use crate::window::widgets::note;
use crate::window::widgets::sheet::{Answer, answer_buttons};
use crate::window::widgets::theme::Palette;

/// Why the path is typed.
pub enum Reason {
    Asked,
    NoDialog,
    DialogFailed(String),
}

pub struct PathField {
    pub text: String,
    reason: Reason,
    is_new: bool,
}

impl PathField {
    pub fn new(text: String, reason: Reason) -> Self {
        Self { text, reason, is_new: true }
    }

    pub fn show(&mut self, ui: &mut Ui, verb: &str) -> Option<Answer> {
        let warning = Palette::of(ui).warning;
        match &self.reason {
            Reason::Asked => {}
            Reason::NoDialog => {
                ui.colored_label(warning, "This system has no file dialog, so type the path.");
                note(ui, "Installing xdg-desktop-portal or zenity gives it one.");
            }
            Reason::DialogFailed(cause) => {
                ui.colored_label(warning, "The file dialog did not open, so type the path.");
                note(ui, sentence(cause));
            }
        }
        let mut edit = TextEdit::singleline(&mut self.text).desired_width(f32::INFINITY).margin(6).show(ui);
        let response = edit.response.response.accessible_name("Path");
        if self.is_new && !ui.is_sizing_pass() {
            self.is_new = false;
            response.request_focus();
            // As in a browser's address bar, what is typed replaces the suggestion.
            let all = CCursorRange::two(CCursor::default(), edit.galley.end());
            edit.state.cursor.set_char_range(Some(all));
            edit.state.store(ui.ctx(), response.id);
            ui.ctx().request_repaint();
        }
        let has_path = !self.text.trim().is_empty();
        let entered = has_path && response.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        answer_buttons(ui, verb, has_path).or(entered.then_some(Answer::Yes))
    }
}
