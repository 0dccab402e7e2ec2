//! Going from image to image, within a file and from file to file.

use std::path::Path;

use super::loaded::Address;
use super::{Awaited, OpenFile, Session, Step};

/// How many images a flipbook decodes ahead.
const FRAMES_AHEAD: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Among {
    /// Those of the current file.
    Images,
    Files,
}

impl Session {
    /// The index of what is shown or is about to be, and how many there are, if more than one.
    pub fn place(&self, among: Among) -> Option<(usize, usize)> {
        let place = match (among, &self.awaited) {
            (Among::Files, _) => self.playlist.place(),
            (Among::Images, None) => self.file.part().map(|part| (part.index, part.contents.count())),
            (Among::Images, Some(Awaited::Step(next))) => {
                next.image.zip(self.file.part().map(|part| part.contents.count()))
            }
            (Among::Images, Some(Awaited::Named { .. })) => None,
        };
        place.filter(|&(_, count)| count > 1)
    }

    /// Goes through the file's images, and past either end to the next file.
    pub fn step(&mut self, step: Step) {
        self.playing = None;
        match self.place(Among::Images).map(|(index, count)| step.from(index, count)) {
            Some(Some(index)) => self.go_to(Among::Images, index),
            Some(None) if matches!(step, Step::First | Step::Last) => {}
            _ => self.step_among_files(step),
        }
    }

    pub fn step_among_files(&mut self, step: Step) {
        self.playing = None;
        let is_relative = matches!(step, Step::Previous | Step::Next);
        if !(is_relative && self.pending_steps.is_empty() && self.take_step(step)) {
            // Files may have been added since the last listing, so the ends are looked up afresh.
            self.pending_steps.push(step);
            if let Some(lister) = &mut self.lister {
                lister.list(&self.ctx);
            }
        }
    }

    /// Shows a file of the playlist, or one that has come back to it.
    pub fn show_file(&mut self, path: &Path) {
        if self.playlist.folder().is_some_and(|folder| path.parent() != Some(folder)) {
            return self.open(&[path.to_owned()]);
        }
        let index = self.playlist.insert(path);
        self.playlist.go_to(index);
        self.follow_playlist();
    }

    /// Drops a file that was moved away. If it was shown, the next is.
    pub fn forget_file(&mut self, path: &Path) {
        if let Some(index) = self.playlist.position(path) {
            self.playlist.remove(index);
            self.follow_playlist();
        }
    }

    pub fn is_playing(&self) -> bool {
        self.playing.is_some()
    }

    /// What a flipbook would go round.
    pub fn playable(&self) -> Option<Among> {
        [Among::Images, Among::Files].into_iter().find(|&among| self.place(among).is_some())
    }

    pub fn set_playing(&mut self, is_playing: bool) {
        self.playing = self.playable().filter(|_| is_playing);
    }

    /// Goes to the flipbook's next frame.
    pub fn advance(&mut self) {
        match self.playing.and_then(|among| Some((among, self.place(among)?))) {
            Some((among, (index, count))) => self.go_to(among, (index + 1) % count),
            None => self.playing = None,
        }
    }

    /// Decodes ahead, which must not compete with getting the picture on screen.
    pub fn prefetch(&mut self) {
        // A compressed stream can only be read from front to back.
        let at_once = if self.playing == Some(Among::Files) { 2 } else { 1 };
        self.loader.prefetch(&self.ctx, &self.neighbours(), self.file.loaded().as_ref(), at_once);
    }

    pub(super) fn poll_steps(&mut self) {
        if !self.is_listing() && !matches!(self.awaited, Some(Awaited::Named { .. })) {
            for step in std::mem::take(&mut self.pending_steps) {
                self.take_step(step);
            }
        }
        if let Some(Awaited::Step(address)) = &self.awaited
            && let Some(loaded) = self.loader.take(&self.ctx, address, self.file.part())
        {
            let next = OpenFile::after(&self.file, address.clone(), loaded);
            let left = std::mem::replace(&mut self.file, next);
            self.awaited = None;
            if let Some((address, loaded)) = left.address().zip(left.loaded()) {
                self.loader.keep(address.clone(), loaded);
            }
        }
        let mut wanted = self.neighbours();
        if let Some(Awaited::Step(address)) = &self.awaited {
            wanted.push(address.clone());
        }
        self.loader.retain(&wanted);
    }

    /// Sees that what is shown is the playlist's current file.
    pub(super) fn follow_playlist(&mut self) {
        let shown = self.opening().or(self.file.address().map(|address| address.path.as_path()));
        match self.playlist.current() {
            current if current == shown => {}
            Some(path) => self.awaited = Some(Awaited::Step(Address::of_file(path))),
            None => (self.file, self.awaited) = (OpenFile::default(), None),
        }
    }

    /// Returns whether it led to another file.
    fn take_step(&mut self, step: Step) -> bool {
        let reached = self.playlist.place().and_then(|(index, count)| step.from(index, count));
        reached.inspect(|&index| self.go_to(Among::Files, index)).is_some()
    }

    fn go_to(&mut self, among: Among, index: usize) {
        self.awaited = self.address(among, index).map(Awaited::Step);
        if among == Among::Files {
            self.playlist.go_to(index);
        }
    }

    fn address(&self, among: Among, index: usize) -> Option<Address> {
        match among {
            Among::Images => Some(Address { path: self.path()?.to_owned(), image: Some(index) }),
            Among::Files => self.playlist.entries().get(index).map(|entry| Address::of_file(&entry.path)),
        }
    }

    /// Where the next steps can lead, the likeliest first.
    fn neighbours(&self) -> Vec<Address> {
        let Some(among) = self.playing.or_else(|| self.playable()) else { return Vec::new() };
        let Some((index, count)) = self.place(among) else { return Vec::new() };
        let indices: Vec<_> = match self.playing {
            Some(_) => (1..=FRAMES_AHEAD.min(count - 1)).map(|ahead| (index + ahead) % count).collect(),
            None => [Step::Next, Step::Previous].iter().filter_map(|step| step.from(index, count)).collect(),
        };
        indices.into_iter().filter_map(|index| self.address(among, index)).collect()
    }
}
