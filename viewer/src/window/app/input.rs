//! Keys, drops and pastes.

use std::path::PathBuf;

use eframe::egui::{self, Align2, Context, FontId, Rect, Stroke, StrokeKind, Ui};

use super::App;
use crate::window::command::{Command, keys};
use crate::window::state::transfers::Transfer;
use crate::window::widgets::theme::Palette;

impl App {
    /// The commands that come from outside the panels: keys, drops and pastes.
    pub(super) fn outside_commands(&mut self, ctx: &Context) -> Vec<Command> {
        let mut commands =
            if self.has_sheet() { Vec::new() } else { keys::pressed(ctx, self.state.grid.is_open) };
        if self.help_open {
            commands.retain(|command| *command == Command::ToggleHelp);
        } else if egui::Popup::is_any_open(ctx) {
            commands.retain(|command| *command != Command::Escape);
        }
        let paths: Vec<_> =
            ctx.input(|input| input.raw.dropped_files.iter().map(|file| file.path().into()).collect());
        match paths.first() {
            Some(path) if self.drop_is_reference(ctx) => {
                commands.push(Command::SetReference(Some(PathBuf::clone(path))))
            }
            Some(_) => commands.push(Command::Open(paths)),
            None => {}
        }
        #[cfg(target_os = "macos")]
        commands.extend(
            Some(crate::window::platform::finder::opened())
                .filter(|paths| !paths.is_empty())
                .map(Command::Open),
        );
        match self.clipboard.poll() {
            Some(Transfer::Copied(news)) => self.notices.tell(news),
            Some(Transfer::Picture(document)) => {
                self.state.session.adopt("Pasted image", document);
                self.state.grid.is_open = false;
                self.notices.succeed();
            }
            Some(Transfer::Paths(paths)) => commands.push(Command::Open(paths)),
            Some(Transfer::Failed(reason)) => self.notices.fail(reason),
            None => {}
        }
        commands
    }

    pub(super) fn has_sheet(&self) -> bool {
        self.files.has_sheet() || self.export.is_open || self.rename.is_some()
    }

    /// Systems do not tell where a drag is, so there cannot be two places to drop on.
    fn drop_is_reference(&self, ctx: &Context) -> bool {
        self.state.awaits_reference()
            || (self.state.session.path().is_some() && ctx.input(|input| input.modifiers.shift))
    }

    pub(super) fn show_drop_target(&self, ui: &Ui, area: Rect) {
        if ui.input(|input| !input.raw.hovered_files.is_empty()) {
            let (painter, palette) = (ui.painter_at(area), Palette::of(ui));
            let (veil, edge) = (palette.canvas.gamma_multiply(0.9), Stroke::new(2.0, palette.accent));
            painter.rect(area.shrink(8.0), 8.0, veil, edge, StrokeKind::Inside);
            painter.text(
                area.center(),
                Align2::CENTER_CENTER,
                if self.drop_is_reference(ui.ctx()) {
                    "Drop to set as the reference"
                } else {
                    "Drop to open"
                },
                FontId::proportional(22.0),
                palette.strong,
            );
        }
    }
}
