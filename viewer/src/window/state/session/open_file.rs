//! What is shown of one file, kept in step with the disk.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use eframe::egui::Context;

use super::follower::{Follower, Keepsake, Update};
use super::loaded::{Address, Loaded, Part};
use super::picture::{Picture, next_id};
use crate::document::Document;
use crate::document::text::file_name;
use crate::document::watch::Stamp;
use crate::window::state::job::Job;

/// A file or folder that cannot be shown.
pub struct Failure {
    /// As [`Picture::id`].
    pub id: u64,
    pub path: PathBuf,
    pub reason: String,
}

impl Failure {
    pub(super) fn new(path: &Path, reason: impl Into<String>) -> Self {
        Self { id: next_id(), path: path.to_owned(), reason: reason.into() }
    }
}

#[derive(Default)]
pub enum Shown {
    #[default]
    Nothing,
    Picture(Box<Picture>),
    Failure(Failure),
}

impl Shown {
    pub fn id(&self) -> Option<u64> {
        match self {
            Self::Nothing => None,
            Self::Picture(picture) => Some(picture.id),
            Self::Failure(failure) => Some(failure.id),
        }
    }
}

#[derive(Default)]
pub struct OpenFile {
    pub(super) shown: Shown,
    /// `None` for pixels that have no file.
    address: Option<Address>,
    /// The file's stamp when it gave what is shown.
    stamp: Option<Stamp>,
    part: Option<Part>,
    previous: Keepsake,
    follower: Option<Follower>,
    reload: Option<Job<Update>>,
}

impl OpenFile {
    /// Shows nothing until the file has been read.
    pub fn read(ctx: &Context, path: &Path) -> Self {
        let mut file = Self { address: Some(Address::of_file(path)), ..Self::default() };
        file.reload(ctx);
        file
    }

    pub(super) fn showing(shown: Shown) -> Self {
        Self { shown, ..Self::default() }
    }

    /// Shows an image in place of another, whose figures stand in for a moment.
    pub(super) fn after(before: &Self, address: Address, loaded: Loaded) -> Self {
        let mut file = Self { address: Some(address), ..Self::default() };
        file.show(loaded);
        if let (Shown::Picture(picture), Some(before)) = (&mut file.shown, before.picture()) {
            picture.borrow_inspection(before);
        }
        file
    }

    pub fn shown(&self) -> &Shown {
        &self.shown
    }

    pub fn picture(&self) -> Option<&Picture> {
        if let Shown::Picture(picture) = &self.shown { Some(picture) } else { None }
    }

    pub fn address(&self) -> Option<&Address> {
        self.address.as_ref()
    }

    pub fn part(&self) -> Option<&Part> {
        self.part.as_ref()
    }

    pub(super) fn loaded(&self) -> Option<Loaded> {
        Some(Loaded { stamp: self.stamp, part: self.part.clone(), document: Ok(self.document()?) })
    }

    pub fn is_polling(&self) -> bool {
        self.follower.as_ref().is_some_and(Follower::is_polling)
    }

    pub fn is_reloading(&self) -> bool {
        self.reload.is_some()
    }

    pub fn reload(&mut self, ctx: &Context) {
        let (Some(address), shown) = (self.address.clone(), self.document()) else { return };
        self.reload = Some(Job::spawn(ctx, move |_| Update::read_as_it_is(&address, shown.as_deref())));
    }

    /// Takes in what the workers have done.
    pub fn poll(&mut self, ctx: &Context, is_live: bool) {
        if let Some(update) = Job::take(&mut self.reload) {
            // The follower compares with the version that it read last, which this one replaces.
            self.follower = None;
            self.apply(update);
        }
        match (&self.address, &self.follower) {
            _ if !is_live || matches!(self.shown, Shown::Nothing) => self.follower = None,
            (Some(address), None) => {
                let previous = self.previous.clone();
                self.follower = Some(Follower::start(ctx, address, self.stamp, self.document(), previous));
            }
            _ => {}
        }
        if let Some(update) = self.follower.as_ref().and_then(Follower::poll) {
            self.apply(update);
        }
        if let Shown::Picture(picture) = &mut self.shown {
            picture.poll(ctx);
        }
    }

    fn show(&mut self, loaded: Loaded) {
        let Some(Address { path, .. }) = &self.address else { return };
        (self.stamp, self.part) = (loaded.stamp, loaded.part);
        match (loaded.document, &mut self.shown) {
            (Ok(document), Shown::Picture(picture)) => self.previous.keep(picture.replace(document)),
            (Ok(document), shown) => {
                let mut picture = Picture::new(file_name(path), Some(path.clone()), document);
                // Saved under its file's name, one image would replace them all.
                if let Some(part) = self.part.as_ref().filter(|part| part.contents.count() > 1) {
                    picture.stem += &format!("-{}", part.index + 1);
                }
                *shown = Shown::Picture(Box::new(picture));
            }
            (Err(trouble), shown) => *shown = Shown::Failure(Failure::new(path, trouble.reason)),
        }
    }

    /// Takes a new version of the file, or the reason why there is none.
    fn apply(&mut self, update: Update) {
        if let Some(loaded) = update.version {
            self.show(loaded);
        }
        self.part = update.part.or(self.part.take());
        if let Shown::Picture(picture) = &mut self.shown {
            picture.set_trouble(update.trouble);
        }
    }

    fn document(&self) -> Option<Arc<Document>> {
        self.picture().map(|picture| Arc::clone(&picture.document))
    }
}
