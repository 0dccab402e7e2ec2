//! Decodes the image that is wanted, and its neighbours ahead of time.

use std::path::Path;

use eframe::egui::Context;

use super::loaded::{Address, Damaged, Loaded, Part};
use crate::document;
use crate::document::watch::Stamp;
use crate::window::state::job::Job;

/// The most memory that neighbours hold together.
const BUDGET: u64 = 256 << 20;
/// A decode cannot be interrupted, so a held arrow key must not start one for every file that it passes.
const MOST_AT_ONCE: usize = 3;

enum Slot {
    Reading(Job<Option<Loaded>>),
    Ready(Loaded),
    OverBudget,
}

pub struct Loader {
    slots: Vec<(Address, Slot)>,
    budget: u64,
}

impl Default for Loader {
    fn default() -> Self {
        Self { slots: Vec::new(), budget: BUDGET }
    }
}

impl Loader {
    /// Hands over an image if it is decoded, and otherwise sees that it will be.
    pub fn take(&mut self, ctx: &Context, address: &Address, shown: Option<&Part>) -> Option<Loaded> {
        self.collect();
        if let Some(index) = self.slots.iter().position(|(held, _)| held == address) {
            if matches!(self.slots[index].1, Slot::Reading(_)) {
                return None;
            }
            if let (_, Slot::Ready(loaded)) = self.slots.remove(index)
                && loaded.stamp == Stamp::of(&address.path)
            {
                return Some(loaded);
            }
        }
        if self.reading() < MOST_AT_ONCE {
            self.read(ctx, address, shown, |_| true);
        }
        None
    }

    /// Keeps an image that is being left, in case the next step leads back to it.
    pub fn keep(&mut self, address: Address, loaded: Loaded) {
        if loaded.memory() <= self.room() {
            self.slots.push((address, Slot::Ready(loaded)));
        }
    }

    /// Forgets every decoded image but those `wanted`.
    pub fn retain(&mut self, wanted: &[Address]) {
        self.collect();
        self.slots.retain(|(address, slot)| matches!(slot, Slot::Reading(_)) || wanted.contains(address));
    }

    /// Starts on the first of `wanted` that are not yet decoded, until `at_once` are being read.
    pub fn prefetch(&mut self, ctx: &Context, wanted: &[Address], shown: Option<&Loaded>, at_once: usize) {
        for address in wanted {
            if self.reading() < at_once && self.slots.iter().all(|(held, _)| held != address) {
                // The images of one file tend to be of one size.
                let like_shown = address.image.and(shown).map(Loaded::memory);
                let room = self.room() / at_once as u64;
                let fits = move |path: &Path| {
                    like_shown.or_else(|| memory_needed(path)).is_some_and(|needed| needed <= room)
                };
                self.read(ctx, address, shown.and_then(|shown| shown.part.as_ref()), fits);
            }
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

    fn read(
        &mut self,
        ctx: &Context,
        address: &Address,
        shown: Option<&Part>,
        fits: impl FnOnce(&Path) -> bool + Send + 'static,
    ) {
        // Only an image of the shown file is ever asked for by its index.
        let (wanted, sibling) = (address.clone(), address.image.and(shown).cloned());
        let read =
            move |_: &_| fits(&wanted.path).then(|| Loaded::read(&wanted, sibling.as_ref(), Damaged::Shown));
        self.slots.push((address.clone(), Slot::Reading(Job::spawn(ctx, read))));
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
        let paths = files.map(|path| Address::of_file(&path));
        let mut loader = Loader { budget, ..Loader::default() };
        for address in &paths {
            fs::write(&address.path, FILE).unwrap();
            loader.prefetch(&ctx, &paths, None, 1);
            while loader.reading() > 0 {
                std::thread::yield_now();
                loader.retain(&paths);
            }
        }
        paths.map(|address| loader.take(&ctx, &address, None).is_some_and(|loaded| loaded.document.is_ok()))
    }

    #[test]
    fn neighbours_are_decoded_ahead_as_far_as_the_budget_goes() {
        assert_eq!(decoded_ahead(2 * MEMORY), [true, true]);
        assert_eq!(decoded_ahead(2 * MEMORY - 1), [true, false]);
        assert_eq!(decoded_ahead(MEMORY - 1), [false, false]);
    }
}
