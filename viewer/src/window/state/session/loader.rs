//! Decodes the file that is wanted, and its neighbours ahead of time.

use std::panic::catch_unwind;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use eframe::egui::Context;

use crate::document::watch::Stamp;
use crate::document::{self, Document, LoadError};
use crate::window::state::job::Job;

/// The most memory that neighbours hold together.
const BUDGET: u64 = 256 << 20;
/// A decode cannot be interrupted, so a held arrow key must not start one for every file that it passes.
const MOST_AT_ONCE: usize = 3;

/// A file as it was at one moment.
#[derive(Clone)]
pub struct Loaded {
    /// Taken before the file was read, so that a write during the read shows as a change.
    pub stamp: Option<Stamp>,
    pub document: Result<Arc<Document>, Trouble>,
}

/// Why a file gives no picture.
#[derive(Clone)]
pub struct Trouble {
    pub reason: String,
    pub is_missing: bool,
}

impl Loaded {
    pub fn read(path: &Path, open: fn(&Path) -> Result<Document, LoadError>) -> Self {
        let stamp = Stamp::of(path);
        let document = match catch_unwind(|| open(path)) {
            Ok(Ok(document)) => Ok(Arc::new(document)),
            Ok(Err(error)) if error.is_not_found() => {
                Err(Trouble { reason: "the file is missing".into(), is_missing: true })
            }
            Ok(Err(error)) => Err(Trouble { reason: error.to_string(), is_missing: false }),
            Err(_) => Err(Trouble { reason: "the decoder for its format failed".into(), is_missing: false }),
        };
        Self { stamp, document }
    }

    fn memory(&self) -> u64 {
        self.document.as_ref().map_or(0, |document| document.memory_bytes() as u64)
    }
}

enum Slot {
    Reading(Job<Option<Loaded>>),
    Ready(Loaded),
    OverBudget,
}

pub struct Loader {
    slots: Vec<(PathBuf, Slot)>,
    budget: u64,
}

impl Default for Loader {
    fn default() -> Self {
        Self { slots: Vec::new(), budget: BUDGET }
    }
}

impl Loader {
    /// Hands over `path` if it is decoded, and otherwise sees that it will be.
    pub fn take(&mut self, ctx: &Context, path: &Path) -> Option<Loaded> {
        self.collect();
        if let Some(index) = self.slots.iter().position(|(held, _)| held == path) {
            if matches!(self.slots[index].1, Slot::Reading(_)) {
                return None;
            }
            if let (_, Slot::Ready(loaded)) = self.slots.remove(index)
                && loaded.stamp == Stamp::of(path)
            {
                return Some(loaded);
            }
        }
        if self.reading() < MOST_AT_ONCE {
            self.read(ctx, path, None);
        }
        None
    }

    /// Keeps a file that is being left, in case the next step leads back to it.
    pub fn keep(&mut self, path: PathBuf, loaded: Loaded) {
        if loaded.memory() <= self.room() {
            self.slots.push((path, Slot::Ready(loaded)));
        }
    }

    /// Forgets every decoded file but those `wanted`.
    pub fn retain(&mut self, wanted: &[&Path]) {
        self.collect();
        self.slots
            .retain(|(path, slot)| matches!(slot, Slot::Reading(_)) || wanted.contains(&path.as_path()));
    }

    /// Starts on the first of `paths` that is not yet decoded, if nothing else is being read.
    pub fn prefetch(&mut self, ctx: &Context, paths: &[&Path]) {
        let missing = paths.iter().find(|&path| self.slots.iter().all(|(held, _)| held != path));
        if let Some(path) = missing.filter(|_| self.reading() == 0) {
            self.read(ctx, path, Some(self.room()));
        }
    }

    fn reading(&self) -> usize {
        self.slots.iter().filter(|(_, slot)| matches!(slot, Slot::Reading(_))).count()
    }

    fn room(&self) -> u64 {
        let held = self
            .slots
            .iter()
            .map(|(_, slot)| if let Slot::Ready(loaded) = slot { loaded.memory() } else { 0 });
        self.budget.saturating_sub(held.sum())
    }

    fn read(&mut self, ctx: &Context, path: &Path, room: Option<u64>) {
        let file = path.to_owned();
        let job = Job::spawn(ctx, move |_| {
            let fits = room.is_none_or(|room| memory_needed(&file).is_some_and(|needed| needed <= room));
            fits.then(|| Loaded::read(&file, Document::open))
        });
        self.slots.push((path.to_owned(), Slot::Reading(job)));
    }

    fn collect(&mut self) {
        for (_, slot) in &mut self.slots {
            if let Slot::Reading(job) = slot
                && let Some(loaded) = job.poll()
            {
                *slot = loaded.map_or(Slot::OverBudget, Slot::Ready);
            }
        }
    }
}

fn memory_needed(path: &Path) -> Option<u64> {
    let (width, height) = document::dimensions(path)?;
    (u64::from(width) * u64::from(height)).checked_mul(4)?.checked_add(path.metadata().ok()?.len())
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    /// 23 bytes that give 62 pixels.
    const FILE: &[u8] = b"qoif\0\0\0\x3e\0\0\0\x01\x04\0\xfd\0\0\0\0\0\0\0\x01";
    const MEMORY: u64 = 23 + 62 * 4;

    /// Which of two neighbours are there at once when they are asked for.
    fn decoded_ahead(budget: u64) -> [bool; 2] {
        let (ctx, folder) = (Context::default(), tempfile::tempdir().unwrap());
        let files = ["next.qoi", "previous.qoi"].map(|name| folder.path().join(name));
        let paths = files.each_ref().map(PathBuf::as_path);
        let mut loader = Loader { budget, ..Loader::default() };
        for path in paths {
            fs::write(path, FILE).unwrap();
            loader.prefetch(&ctx, &paths);
            while loader.reading() > 0 {
                std::thread::yield_now();
                loader.retain(&paths);
            }
        }
        paths.map(|path| loader.take(&ctx, path).is_some_and(|loaded| loaded.document.is_ok()))
    }

    #[test]
    fn neighbours_are_decoded_ahead_as_far_as_the_budget_goes() {
        assert_eq!(decoded_ahead(2 * MEMORY), [true, true]);
        assert_eq!(decoded_ahead(2 * MEMORY - 1), [true, false]);
        assert_eq!(decoded_ahead(MEMORY - 1), [false, false]);
    }
}
