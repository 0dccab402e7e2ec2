//! Writes the settings when they change, so that a crash forgets next to nothing.

use std::io;
use std::path::PathBuf;
use std::time::Duration;

use eframe::egui::Context;

use super::Settings;
use crate::document::text::{io_cause, plain_name};
use crate::window::job::Job;

/// How long a closing window waits for a write that is under way.
const PATIENCE: Duration = Duration::from_secs(5);

pub struct Keeper {
    file: Option<PathBuf>,
    stored: Settings,
    job: Option<Job<io::Result<()>>>,
}

impl Keeper {
    pub fn load(file: Option<PathBuf>) -> (Self, Settings) {
        let settings = file.as_deref().map(Settings::load).unwrap_or_default();
        (Self { file, stored: settings.clone(), job: None }, settings)
    }

    /// Starts a write if a choice has changed. Says why if one failed, and then tries no more.
    pub fn keep(&mut self, ctx: &Context, settings: &Settings) -> Option<String> {
        if let Some(Err(error)) = Job::take(&mut self.job) {
            let file = plain_name(&self.file.take()?);
            return Some(format!("Settings will not be remembered. {file}: {}", io_cause(&error)));
        }
        let file = self.file.as_ref().filter(|_| self.job.is_none() && self.has_new_choice(settings))?;
        let (file, copy) = (file.clone(), settings.clone());
        self.job = Some(Job::spawn(ctx, move |_| copy.store(&file)));
        self.stored = settings.clone();
        None
    }

    /// The last write, when the window closes.
    pub fn finish(&mut self, settings: &Settings) {
        if let Some(mut job) = self.job.take() {
            job.wait(PATIENCE);
        }
        if let Some(file) = self.file.as_ref().filter(|_| *settings != self.stored)
            && let Err(error) = settings.store(file)
        {
            eprintln!("qoi-viewer: {}: {}", plain_name(file), io_cause(&error));
        }
    }

    /// Sizes and places change in every frame of a drag, so they wait for the next write.
    fn has_new_choice(&self, settings: &Settings) -> bool {
        let Settings { window_size, window_position, inspector_width, .. } = self.stored;
        Settings { window_size, window_position, inspector_width, ..settings.clone() } != self.stored
    }
}
