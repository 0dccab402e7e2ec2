//! The sheet that gives a file another name.

use std::path::{Path, PathBuf, is_separator};

use eframe::egui::text::{CCursor, CCursorRange};
use eframe::egui::{Context, Key, TextEdit, Ui};

use crate::window::command::Command;
use crate::window::widgets::sheet::{Answer, answer_buttons, sheet};
use crate::window::widgets::theme::Palette;

pub struct RenameSheet {
    path: PathBuf,
    name: String,
    is_new: bool,
}

impl RenameSheet {
    pub fn new(path: &Path) -> Self {
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        Self { path: path.to_owned(), name, is_new: true }
    }

    /// Empties `slot` once the sheet is answered.
    pub fn show(slot: &mut Option<Self>, ctx: &Context) -> Option<Command> {
        let this = slot.as_mut()?;
        let response = sheet(ctx, "Rename", 420.0, |ui| this.field(ui));
        let Self { path, name, .. } =
            slot.take_if(|_| response.inner.is_some() || response.should_close())?;
        ctx.request_repaint();
        let to = path.with_file_name(name.trim());
        (response.inner == Some(Answer::Yes) && to != path).then_some(Command::Rename { from: path, to })
    }

    fn field(&mut self, ui: &mut Ui) -> Option<Answer> {
        let mut edit = TextEdit::singleline(&mut self.name).desired_width(f32::INFINITY).margin(6).show(ui);
        let response = edit.response.response.clone().accessible_name("New name");
        if self.is_new && !ui.is_sizing_pass() {
            self.is_new = false;
            let stem = self.name.chars().take_while(|&character| character != '.').count();
            edit.state.cursor.set_char_range(Some(CCursorRange::two(CCursor::new(0), CCursor::new(stem))));
            edit.state.store(ui.ctx(), response.id);
            response.request_focus();
        }
        let name = self.name.trim();
        // On Windows, "C:a" is on another drive and "a:b" a stream of another file.
        let leads_elsewhere = name.contains(is_separator)
            || matches!(name, "." | "..")
            || (cfg!(windows) && name.contains(':'));
        if leads_elsewhere {
            ui.colored_label(Palette::of(ui).error, "A name cannot lead to another folder.");
        }
        let is_valid = !name.is_empty() && !leads_elsewhere;
        let entered = response.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        if entered && !is_valid {
            response.request_focus();
        }
        answer_buttons(ui, "Rename", is_valid).or((entered && is_valid).then_some(Answer::Yes))
    }
}
