//! Asking which file to open or to write, and seeing a save through.

mod path_field;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use eframe::egui::{Context, Event};
use winit::window::Window;

use self::path_field::{PathField, Reason};
use crate::document::save::Existing;
use crate::document::text::file_name;
use crate::window::command::Command;
use crate::window::panels::notices::Notices;
use crate::window::platform::dialog::{Choice, Prompt, Wanted};
use crate::window::platform::{self, Dialog, typed};
use crate::window::state::job::{Activity, Job};
use crate::window::state::output::{Outcome, Output, Request};
use crate::window::widgets::sheet::{Answer, answer_buttons, sheet};

#[derive(Clone)]
pub enum Purpose {
    Open,
    OpenFolder,
    Reference,
    Save(Output),
}

impl Purpose {
    fn title(&self) -> &'static str {
        match self {
            Self::Open => "Open an image",
            Self::OpenFolder => "Open a folder",
            Self::Reference => "Choose a reference image",
            Self::Save(_) => "Save as",
        }
    }

    /// What to do with the paths, unless they are to be written.
    fn command(&self, paths: Vec<PathBuf>) -> Option<Command> {
        match self {
            Self::Open | Self::OpenFolder => Some(Command::Open(paths)),
            Self::Reference => Some(Command::SetReference(paths.into_iter().next())),
            Self::Save(_) => None,
        }
    }

    fn wanted(&self) -> Wanted {
        match self {
            Self::Open | Self::Reference => Wanted::Files,
            Self::OpenFolder => Wanted::Folder,
            Self::Save(output) => {
                Wanted::NewFile { name: output.suggested_name(), extensions: output.extensions() }
            }
        }
    }
}

/// A system dialog that has been asked for.
struct Asking {
    purpose: Purpose,
    job: Job<Choice>,
    /// Whether the keyboard has left the window since, as it does for a dialog that shows.
    has_shown: bool,
}

/// A save that waits for the person's consent.
struct Question {
    text: String,
    request: Request,
}

#[derive(Default)]
pub struct Files {
    /// The parent of dialogs. Without one, paths are typed.
    window: Option<Arc<Window>>,
    /// Where dialogs start, and what a typed name is relative to.
    folder: Option<PathBuf>,
    dialog: Option<Asking>,
    field: Option<(Purpose, PathField)>,
    questions: Vec<Question>,
    saves: Vec<(PathBuf, Job<Outcome>)>,
    has_failed: bool,
}

impl Files {
    pub fn connect(&mut self, window: &Arc<Window>) {
        self.window = Some(Arc::clone(window));
    }

    /// Asks by the system's dialog, starting beside the file `near`. This replaces a dialog that is still open.
    pub fn choose(&mut self, ctx: &Context, purpose: Purpose, near: Option<&Path>) {
        self.folder = near.and_then(Path::parent).map(Path::to_owned);
        let Some(window) = &self.window else { return self.open_field(purpose, Reason::NoDialog) };
        if self.dialog.is_none() || Dialog::CAN_BE_WITHDRAWN {
            let folder = self.folder.clone().filter(|folder| folder.is_dir());
            let dialog =
                Dialog::new(Prompt { title: purpose.title(), wanted: purpose.wanted(), folder }, window);
            let job = Job::spawn(ctx, |withdrawn| dialog.ask(withdrawn));
            self.dialog = Some(Asking { purpose, job, has_shown: false });
        }
    }

    /// Asks for a path to open, by keyboard.
    pub fn type_path(&mut self, near: Option<&Path>) {
        self.folder = near.and_then(Path::parent).map(Path::to_owned);
        self.open_field(Purpose::Open, Reason::Asked);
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
        let mut command = self.hear_dialog(ctx);
        if let Some(question) = self.questions.pop() {
            self.ask(ctx, question);
        } else if let Some((purpose, field)) = self.field.take() {
            command = command.or(self.show_field(ctx, purpose, field));
        }
        command
    }

    fn hear_dialog(&mut self, ctx: &Context) -> Option<Command> {
        let asking = self.dialog.as_mut()?;
        asking.has_shown |= ctx.input(|input| input.events.contains(&Event::WindowFocused(false)));
        let stopped = || Choice::Failed("it stopped without an answer".into());
        let choice = asking.job.poll().or_else(|| asking.job.is_finished().then(stopped))?;
        let Asking { purpose, has_shown, .. } = self.dialog.take()?;
        match choice {
            Choice::Paths(paths, format) => {
                let Purpose::Save(output) = purpose else { return purpose.command(paths) };
                self.save(ctx, Request::from_dialog(output, paths.first()?, format));
            }
            Choice::Cancelled => {}
            Choice::ClosedOrFailed(_) if has_shown => {}
            Choice::ClosedOrFailed(cause) | Choice::Failed(cause) => {
                self.open_field(purpose, Reason::DialogFailed(cause));
            }
            Choice::NoDialog => self.open_field(purpose, Reason::NoDialog),
        }
        None
    }

    fn open_field(&mut self, purpose: Purpose, reason: Reason) {
        let name = if let Purpose::Save(output) = &purpose { output.suggested_name() } else { String::new() };
        let folder = self.folder.clone().or_else(|| std::env::current_dir().ok()).unwrap_or_default();
        // A folder whose name is not text is left out, and the name is then taken as relative to it.
        let text = folder.join(&name).into_os_string().into_string().unwrap_or(name);
        self.field = Some((purpose, PathField::new(text, reason)));
    }

    fn save(&mut self, ctx: &Context, request: Request) {
        self.saves.push((request.path.clone(), Job::spawn(ctx, |_| request.carry_out())));
    }

    pub fn collect_saves(&mut self, notices: &mut Notices) {
        self.saves.retain_mut(|(path, job)| {
            let outcome = match job.poll() {
                Some(outcome) => outcome,
                None if job.is_finished() => stopped(path),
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

    fn show_field(&mut self, ctx: &Context, purpose: Purpose, mut field: PathField) -> Option<Command> {
        let verb = if matches!(purpose, Purpose::Save(_)) { "Save" } else { "Open" };
        let response = sheet(ctx, purpose.title(), 520.0, |ui| field.show(ui, verb));
        match response.inner {
            Some(Answer::Yes) => {
                let path = self.folder.clone().unwrap_or_default().join(typed::path(&field.text));
                let Purpose::Save(output) = purpose else { return purpose.command(vec![path]) };
                self.save(ctx, Request::new(output, &path, Existing::Keep));
            }
            None if !response.should_close() => self.field = Some((purpose, field)),
            _ => {}
        }
        None
    }
}

fn stopped(path: &Path) -> Outcome {
    Outcome::Failed(format!("{}: not saved: the encoder stopped", file_name(path)))
}

/// Cmd+Q on macOS ends the program without asking the window, which would have stayed for its saves.
impl Drop for Files {
    fn drop(&mut self) {
        for (path, mut job) in self.saves.drain(..) {
            let trouble = match job.wait(Duration::MAX).unwrap_or_else(|| stopped(&path)) {
                Outcome::Saved(_) => continue,
                Outcome::Failed(text) => text,
                Outcome::Ask { question, .. } => format!("{question} It was not replaced."),
            };
            eprintln!("qoi-viewer: {trouble}");
            if self.window.is_some() {
                platform::alert("The file was not saved", &trouble);
            }
        }
    }
}
