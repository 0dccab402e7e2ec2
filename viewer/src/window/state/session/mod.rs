//! Which picture is open, and the way to the next.

mod follower;
mod inspection;
mod lister;
mod loaded;
mod loader;
mod open_file;
mod picture;
mod playlist;
mod walk;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use eframe::egui::Context;

pub use self::inspection::Inspection;
pub use self::lister::Entry;
use self::lister::Lister;
use self::loaded::{Address, Damaged, Loaded};
use self::loader::Loader;
pub use self::open_file::{Failure, OpenFile, Shown};
pub use self::picture::Picture;
pub use self::playlist::{Playlist, Step};
pub use self::walk::Among;
use super::job::{Activity, Job, sparing_one_core};
use crate::document::Document;
use crate::document::text::file_name;

/// How long one frame waits for a file that was named. Most come in time, which spares a frame without them.
const PATIENCE: Duration = Duration::from_millis(40);

/// What the shown picture stands in for, until it is decoded.
enum Awaited {
    /// Paths that were named, of which this is the first.
    Named { path: PathBuf, job: Job<Result<(Playlist, Address, Loaded), Failure>>, patience: Duration },
    /// An image of the playlist's current file.
    Step(Address),
}

pub struct Session {
    ctx: Context,
    file: OpenFile,
    awaited: Option<Awaited>,
    playlist: Playlist,
    lister: Option<Lister>,
    /// Steps among files that are taken once the folder is listed.
    pending_steps: Vec<Step>,
    loader: Loader,
    /// What the flipbook goes round, while it plays.
    playing: Option<Among>,
}

impl Session {
    pub fn new(ctx: &Context) -> Self {
        Self {
            ctx: ctx.clone(),
            file: OpenFile::default(),
            awaited: None,
            playlist: Playlist::default(),
            lister: None,
            pending_steps: Vec::new(),
            loader: Loader::default(),
            playing: None,
        }
    }

    pub fn file(&self) -> &OpenFile {
        &self.file
    }

    pub fn playlist(&self) -> &Playlist {
        &self.playlist
    }

    /// The file that is shown or is about to be.
    pub fn path(&self) -> Option<&Path> {
        self.playlist.current()
    }

    /// The file that is being opened.
    pub fn opening(&self) -> Option<&Path> {
        match self.awaited.as_ref()? {
            Awaited::Named { path, .. } | Awaited::Step(Address { path, .. }) => Some(path),
        }
    }

    pub fn activity(&self) -> Option<Activity> {
        match self.opening() {
            _ if self.playing.is_some() => None,
            Some(path) => Some(Activity::new(format!("Opening {}", file_name(path)))),
            None if self.file.is_reloading() => Some(Activity::new("Reloading")),
            None => self.is_listing().then(|| Activity::new("Listing the folder")),
        }
    }

    /// Opens files and folders. What is on screen stays until the first of them is decoded.
    pub fn open(&mut self, paths: &[PathBuf]) {
        let absolute = |path: &PathBuf| std::path::absolute(path).unwrap_or_else(|_| path.clone());
        let paths: Vec<_> = paths.iter().map(absolute).collect();
        let Some(first) = paths.first().cloned() else { return };
        let shown = std::mem::take(&mut self.file.shown);
        self.start_over(shown);
        // Making the window takes a core of its own.
        let is_launch = self.ctx.cumulative_pass_nr() == 0;
        let job = Job::spawn(&self.ctx, move |_| {
            let playlist = Playlist::gather(&paths)?;
            let address = Address::of_file(playlist.current().unwrap_or(&paths[0]));
            let read = || Loaded::read(&address, None, Damaged::Shown);
            let loaded = if is_launch { sparing_one_core(read) } else { read() };
            Ok((playlist, address, loaded))
        });
        self.awaited = Some(Awaited::Named { path: first, job, patience: PATIENCE });
    }

    /// Shows pixels that have no file.
    pub fn adopt(&mut self, name: &str, document: Document) {
        self.start_over(Shown::Picture(Box::new(Picture::new(name.to_owned(), None, Arc::new(document)))));
    }

    pub fn reload(&mut self) {
        if let Some(lister) = &mut self.lister {
            lister.list(&self.ctx);
        }
        if self.awaited.is_none() {
            self.file.reload(&self.ctx);
        }
    }

    /// Takes in what the workers have done. Returns a path that was named and has now opened.
    pub fn poll(&mut self, is_live: bool) -> Option<PathBuf> {
        let opened = self.poll_named();
        if let Some(listing) = self.lister.as_mut().and_then(|lister| lister.poll(&self.ctx, is_live)) {
            self.playlist.refresh(listing);
            self.follow_playlist();
        }
        self.poll_steps();
        self.file.poll(&self.ctx, is_live && self.awaited.is_none() && self.playing.is_none());
        opened
    }

    /// Starts the analysis, which must not compete with getting the picture on screen.
    pub fn analyse(&mut self) {
        if let (Shown::Picture(picture), None) = (&mut self.file.shown, &self.awaited) {
            picture.analyse(&self.ctx);
        }
    }

    /// Lets go of the files, and of all work on them.
    fn start_over(&mut self, shown: Shown) {
        *self = Self { file: OpenFile::showing(shown), ..Self::new(&self.ctx) };
    }

    fn is_listing(&self) -> bool {
        self.lister.as_ref().is_some_and(Lister::is_listing)
    }

    fn poll_named(&mut self) -> Option<PathBuf> {
        let Some(Awaited::Named { path, job, patience }) = &mut self.awaited else { return None };
        let (outcome, path) = (job.wait(std::mem::take(patience))?, path.clone());
        self.awaited = None;
        match outcome {
            Ok((playlist, address, loaded)) => {
                self.lister = playlist.folder().map(|folder| Lister::new(&self.ctx, folder));
                self.playlist = playlist;
                self.file = OpenFile::after(&self.file, address, loaded);
            }
            Err(failure) => self.file = OpenFile::showing(Shown::Failure(failure)),
        }
        self.file.picture().map(|_| path)
    }
}
