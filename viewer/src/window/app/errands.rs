//! Work that the person asked for, which has one outcome to tell or to act on.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fs, io};

use eframe::egui::Context;

use super::App;
use crate::desktop::{DesktopError, Outcome};
use crate::document::text::{file_name, io_cause, sentence};
use crate::document::{Document, diff, folder, save};
use crate::window::command::Command;
use crate::window::platform::{self, trash::Trashed};
use crate::window::state::job::Job;
use crate::window::state::variant::{Purpose, Variant};

pub struct Errand {
    pub label: &'static str,
    job: Option<Job<Result<Done, String>>>,
}

enum Done {
    Quietly,
    Saying(String),
    Renamed {
        from: PathBuf,
        to: PathBuf,
    },
    Trashed(Trashed),
    Restored(PathBuf),
    /// It stays in the trash, to be tried again.
    NotRestored(Trashed, io::Error),
    AsMeant {
        source: u64,
        stem: String,
        document: Arc<Document>,
    },
}

impl App {
    pub(super) fn change_desktop(&mut self, ctx: &Context, change: fn() -> Result<Outcome, DesktopError>) {
        self.run_errand(ctx, "Setting up the desktop", move || {
            change().map(|done| Done::Saying(done.to_string())).map_err(|error| sentence(&error.to_string()))
        });
    }

    pub(super) fn rename(&mut self, ctx: &Context, from: PathBuf, to: PathBuf) {
        self.run_errand(ctx, "Renaming", move || {
            // Where case is ignored, a change of case finds the file itself under its new name.
            let is_itself =
                !to.is_symlink() && !from.is_symlink() && save::identity(&from) == save::identity(&to);
            if to.symlink_metadata().is_ok() && !is_itself {
                return Err(format!(
                    "{} was not renamed: {} already exists.",
                    file_name(&from),
                    file_name(&to)
                ));
            }
            fs::rename(&from, &to).map_err(|error| failure(&from, "was not renamed", &error))?;
            Ok(Done::Renamed { from, to })
        });
    }

    pub(super) fn trash(&mut self, ctx: &Context, path: PathBuf) {
        self.run_errand(ctx, "Moving to the trash", move || {
            Trashed::new(&path)
                .map(Done::Trashed)
                .map_err(|error| failure(&path, "was not moved to the trash", &error))
        });
    }

    pub(super) fn undo_trash(&mut self, ctx: &Context) {
        const LABEL: &str = "Restoring";
        let Some(trashed) =
            self.state.trashed.pop_if(|_| self.errands.iter().all(|errand| errand.label != LABEL))
        else {
            return;
        };
        self.run_errand(ctx, LABEL, move || match trashed.restore() {
            Ok(()) => Ok(Done::Restored(trashed.path().to_owned())),
            Err(error) => Ok(Done::NotRestored(trashed, error)),
        });
    }

    pub(super) fn reveal(&mut self, ctx: &Context, path: PathBuf) {
        self.run_errand(ctx, "Opening the file manager", move || {
            let shown = platform::reveal(&path).map(|()| Done::Quietly);
            shown.map_err(|error| failure(&path, "cannot be shown in the file manager", &error))
        });
    }

    pub(super) fn show_as_meant(&mut self, ctx: &Context) -> Option<()> {
        let (file, comparison) = (self.state.session.file(), &self.state.comparison);
        let (source, stem) = (file.shown().id()?, folder::stem(&file.address()?.path).display().to_string());
        let (diagnosis, reference) = (Arc::clone(comparison.diagnosis()?), comparison.chosen_document());
        self.run_errand(ctx, "Repairing", move || {
            match diff::as_meant(&diagnosis, reference.as_deref()).transpose() {
                Ok(document) => Ok(document.map_or(Done::Quietly, |document| Done::AsMeant {
                    source,
                    stem,
                    document: document.into(),
                })),
                Err(error) => Err(sentence(&error.to_string())),
            }
        });
        Some(())
    }

    pub(super) fn collect_errands(&mut self) {
        let outcomes: Vec<_> =
            self.errands.iter_mut().filter_map(|errand| Job::take(&mut errand.job)).collect();
        self.errands.retain(|errand| errand.job.is_some());
        for outcome in outcomes {
            match outcome {
                Ok(done) => self.conclude(done),
                Err(text) => self.notices.fail(text),
            }
        }
    }

    /// A second request while the first is under way would act on the same file twice.
    fn run_errand(
        &mut self,
        ctx: &Context,
        label: &'static str,
        work: impl FnOnce() -> Result<Done, String> + Send + 'static,
    ) {
        if self.errands.iter().all(|errand| errand.label != label) {
            self.errands.push(Errand { label, job: Some(Job::spawn(ctx, |_| work())) });
        }
    }

    fn conclude(&mut self, done: Done) {
        let state = &mut self.state;
        match done {
            Done::Quietly => self.notices.succeed(),
            Done::Saying(text) => self.notices.tell(text),
            Done::Renamed { from, to } => {
                self.notices.tell(format!("Renamed to {}.", file_name(&to)));
                if state.session.playlist().position(&from).is_some() || state.grid.is_open {
                    state.show_file(&to);
                    state.session.forget_file(&from);
                }
                state
                    .settings
                    .recent
                    .iter_mut()
                    .filter(|path| **path == from)
                    .for_each(|path| path.clone_from(&to));
            }
            Done::Trashed(trashed) => {
                self.notices.offer_undo(
                    format!("Moved {} to the trash.", file_name(trashed.path())),
                    Command::UndoTrash,
                );
                state.session.forget_file(trashed.path());
                state.trashed.push(trashed);
            }
            Done::Restored(path) => {
                self.notices.tell(format!("Restored {}.", file_name(&path)));
                state.show_file(&path);
            }
            Done::NotRestored(trashed, error) => {
                self.notices.fail(failure(trashed.path(), "was not restored", &error));
                state.trashed.extend((error.kind() != io::ErrorKind::NotFound).then_some(trashed));
            }
            Done::AsMeant { source, stem, document } => {
                state.variant = Some(Variant::new(source, &stem, document, Purpose::AsMeant))
            }
        }
    }
}

fn failure(path: &Path, what: &str, error: &io::Error) -> String {
    format!("{} {what}: {}.", file_name(path), io_cause(error))
}
