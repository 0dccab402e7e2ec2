//! Asking which file to open or to write, and seeing a save through.

use std::path::{Path, PathBuf};

use eframe::egui::{Context, Key, TextEdit, Ui};

use crate::document::save::Existing;
use crate::document::text::file_name;
use crate::window::command::Command;
use crate::window::panels::notices::Notices;
use crate::window::platform::dialog::{self, Choice, Wanted};
use crate::window::platform::{Desktop, typed_path};
use crate::window::state::job::{Activity, Job};
use crate::window::state::output::{Outcome, Output, Request};
use crate::window::widgets::note;
use crate::window::widgets::sheet::{Answer, answer_buttons, sheet};
use crate::window::widgets::theme::Palette;

#[derive(Clone)]
pub enum Purpose {
    Open,
    OpenFolder,
    Save(Output),
}

impl Purpose {
    fn title(&self) -> &'static str {
        match self {
            Self::Open => "Open an image",
            Self::OpenFolder => "Open a folder",
            Self::Save(_) => "Save as",
        }
    }

    fn wanted(&self) -> Wanted {
        match self {
            Self::Open => Wanted::Files,
            Self::OpenFolder => Wanted::Folder,
            Self::Save(output) => {
                Wanted::NewFile { name: output.suggested_name(), extensions: output.extensions() }
            }
        }
    }
}

/// A path to be typed.
struct PathField {
    purpose: Purpose,
    text: String,
    /// Whether it stands in for a dialog that could not be shown.
    is_fallback: bool,
    is_new: bool,
}

/// A save that waits for the person's consent.
struct Question {
    text: String,
    request: Request,
}

pub struct Files {
    desktop: Desktop,
    /// Where dialogs start, and what a typed name is relative to.
    folder: Option<PathBuf>,
    dialog: Option<Job<(Purpose, Choice)>>,
    field: Option<PathField>,
    questions: Vec<Question>,
    saves: Vec<(PathBuf, Job<Outcome>)>,
    has_failed: bool,
}

impl Files {
    pub fn new(desktop: Desktop) -> Self {
        let (questions, saves) = (Vec::new(), Vec::new());
        Self { desktop, folder: None, dialog: None, field: None, questions, saves, has_failed: false }
    }

    /// Asks by the system's dialog, starting beside the file `near`.
    pub fn choose(&mut self, ctx: &Context, purpose: Purpose, near: Option<&Path>) {
        self.folder = near.and_then(Path::parent).map(Path::to_owned);
        if self.desktop == Desktop::Absent {
            self.open_field(purpose, true);
        } else if self.dialog.is_none() {
            let folder = self.folder.clone();
            self.dialog = Some(Job::spawn(ctx, move |_| {
                let choice = dialog::ask(purpose.title(), purpose.wanted(), folder.as_deref());
                (purpose, choice)
            }));
        }
    }

    /// Asks for a path to open, by keyboard.
    pub fn type_path(&mut self, near: Option<&Path>) {
        self.folder = near.and_then(Path::parent).map(Path::to_owned);
        self.open_field(Purpose::Open, false);
    }

    pub fn has_sheet(&self) -> bool {
        self.field.is_some() || !self.questions.is_empty()
    }

    pub fn activity(&self) -> Option<Activity> {
        self.saves.first().map(|(path, _)| Activity::new(format!("Saving {}", file_name(path))))
    }

    /// Whether a save has failed or stopped to ask since the last call.
    pub fn take_setback(&mut self) -> bool {
        std::mem::take(&mut self.has_failed)
    }

    /// Takes the answer of a dialog, and shows whichever sheet is due.
    pub fn show(&mut self, ctx: &Context) -> Option<Command> {
        let mut command = match Job::take(&mut self.dialog) {
            // A dialog has itself asked before naming an existing file.
            Some((purpose, Choice::Paths(paths))) => self.accept(ctx, purpose, paths, Existing::Replace),
            Some((purpose, Choice::NoDialog)) => {
                self.open_field(purpose, true);
                None
            }
            Some((_, Choice::Cancelled)) | None => None,
        };
        if let Some(question) = self.questions.pop() {
            self.ask(ctx, question);
        } else if let Some(field) = self.field.take() {
            command = command.or(self.show_field(ctx, field));
        }
        command
    }

    fn open_field(&mut self, purpose: Purpose, is_fallback: bool) {
        let name = if let Purpose::Save(output) = &purpose { output.suggested_name() } else { String::new() };
        let folder = self.folder.clone().or_else(|| std::env::current_dir().ok()).unwrap_or_default();
        // A folder whose name is not text is left out, and the name is then taken as relative to it.
        let text = folder.join(&name).into_os_string().into_string().unwrap_or(name);
        self.field = Some(PathField { purpose, text, is_fallback, is_new: true });
    }

    fn accept(
        &mut self,
        ctx: &Context,
        purpose: Purpose,
        paths: Vec<PathBuf>,
        existing: Existing,
    ) -> Option<Command> {
        let Purpose::Save(output) = purpose else { return Some(Command::Open(paths)) };
        self.save(ctx, Request::new(output, paths.first()?, existing));
        None
    }

    fn save(&mut self, ctx: &Context, request: Request) {
        self.saves.push((request.path.clone(), Job::spawn(ctx, |_| request.carry_out())));
    }

    pub fn collect_saves(&mut self, notices: &mut Notices) {
        self.saves.retain_mut(|(path, job)| {
            let outcome = match job.poll() {
                Some(outcome) => outcome,
                None if job.is_finished() => {
                    Outcome::Failed(format!("{}: not saved: the encoder stopped", file_name(path)))
                }
                None => return true,
            };
            self.has_failed |= !matches!(outcome, Outcome::Saved(_));
            match outcome {
                Outcome::Saved(text) => notices.tell(text),
                Outcome::Failed(text) => notices.fail(text),
                Outcome::Ask { question, request } => {
                    self.questions.insert(0, Question { text: question, request })
                }
            }
            false
        });
    }

    fn ask(&mut self, ctx: &Context, question: Question) {
        let response = sheet(ctx, "Replace the file?", 400.0, |ui| {
            ui.label(&question.text);
            answer_buttons(ui, "Replace", true)
        });
        match response.inner {
            Some(Answer::Yes) => self.save(ctx, question.request),
            None if !response.should_close() => self.questions.push(question),
            _ => {}
        }
    }

    fn show_field(&mut self, ctx: &Context, mut field: PathField) -> Option<Command> {
        let response = sheet(ctx, field.purpose.title(), 520.0, |ui| field.show(ui));
        match response.inner {
            Some(Answer::Yes) => {
                let path = self.folder.clone().unwrap_or_default().join(typed_path(&field.text));
                return self.accept(ctx, field.purpose, vec![path], Existing::Keep);
            }
            None if !response.should_close() => self.field = Some(field),
            _ => {}
        }
        None
    }
}

impl PathField {
    fn show(&mut self, ui: &mut Ui) -> Option<Answer> {
        if self.is_fallback {
            ui.colored_label(Palette::of(ui).warning, "This system has no file dialog, so type the path.");
            note(ui, "Installing xdg-desktop-portal or zenity gives it one.");
        }
        let edit = TextEdit::singleline(&mut self.text).desired_width(f32::INFINITY).margin(6);
        let edit = ui.add(edit).accessible_name("Path");
        if self.is_new && !ui.is_sizing_pass() {
            self.is_new = false;
            edit.request_focus();
        }
        let has_path = !self.text.trim().is_empty();
        let entered = has_path && edit.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        let verb = if matches!(self.purpose, Purpose::Save(_)) { "Save" } else { "Open" };
        answer_buttons(ui, verb, has_path).or(entered.then_some(Answer::Yes))
    }
}
