//! Writes the settings when they change, so that a crash forgets next to nothing.

use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{fs, io};

use eframe::egui::Context;

use super::Settings;
use super::file::{self, Contents, ReadError};
use crate::document::text::{io_cause, plain_name};
use crate::window::state::job::Job;

/// How long a closing window waits for a write that is under way.
const PATIENCE: Duration = Duration::from_secs(5);

pub struct Keeper {
    /// `None` once it has failed.
    file: Option<PathBuf>,
    stored: Settings,
    job: Option<Job<io::Result<()>>>,
    complaint: Option<String>,
}

impl Keeper {
    /// What is missing or damaged gets its default.
    pub fn load(file: Option<PathBuf>) -> Self {
        let mut keeper = Self { file: file.clone(), stored: Settings::default(), job: None, complaint: None };
        let Some(path) = file else { return keeper };
        match file::read(&path) {
            Ok(Contents { settings, refused }) => {
                keeper.stored = settings;
                keeper.complaint = (!refused.is_empty()).then(|| {
                    format!(
                        "{} has no valid value for {}, so the default is used.",
                        plain_name(&path),
                        refused.join(", ")
                    )
                });
            }
            Err(ReadError::Damaged(cause)) => keeper.set_aside(&path, &cause),
            Err(ReadError::Io(error)) => keeper.give_up(&error),
        }
        keeper
    }

    pub fn stored(&self) -> &Settings {
        &self.stored
    }

    /// Starts a write if a choice has changed. Returns, once, what has gone wrong with the file.
    pub fn keep(&mut self, ctx: &Context, settings: &Settings) -> Option<String> {
        if let Some(Err(error)) = Job::take(&mut self.job) {
            self.give_up(&error);
        }
        if let Some(path) = self.file.as_ref().filter(|_| self.job.is_none() && self.has_new_choice(settings))
        {
            let (path, now) = (path.clone(), settings.clone());
            let before = std::mem::replace(&mut self.stored, settings.clone());
            self.job = Some(Job::spawn(ctx, move |_| file::update(&path, &before, &now)));
        }
        self.complaint.take()
    }

    /// The last write, when the window closes.
    pub fn finish(&mut self, settings: &Settings) {
        if let Some(mut job) = self.job.take() {
            job.wait(PATIENCE);
        }
        if let Some(path) = self.file.as_ref().filter(|_| *settings != self.stored)
            && let Err(error) = file::update(path, &self.stored, settings)
        {
            eprintln!("qoi-viewer: {}: {}", plain_name(path), io_cause(&error));
        }
    }

    /// One typo in a file that was edited by hand must not cost all the rest of it.
    fn set_aside(&mut self, path: &Path, cause: &str) {
        if let Err(error) = fs::rename(path, path.with_added_extension("damaged")) {
            return self.give_up(&error);
        }
        let name = plain_name(path);
        self.complaint = Some(format!(
            "{name} is damaged: {cause}. It is kept with \".damaged\" added, and the defaults are used."
        ));
    }

    fn give_up(&mut self, error: &io::Error) {
        let complaint = |path: PathBuf| {
            format!("Settings will not be remembered. {}: {}", plain_name(&path), io_cause(error))
        };
        self.complaint = self.file.take().map(complaint);
    }

    /// Sizes and places change in every frame of a drag, so they wait for the next write.
    fn has_new_choice(&self, settings: &Settings) -> bool {
        let Settings { window_size, window_position, inspector_width, .. } = self.stored;
        Settings { window_size, window_position, inspector_width, ..settings.clone() } != self.stored
    }
}
