//! Which picture is open, and keeping it in step with the disk.

mod change;
mod follower;
mod inspection;
mod loader;
mod picture;
mod playlist;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use eframe::egui::Context;

pub use self::change::{Change, ChangedPixels};
use self::follower::{Follower, Update};
pub use self::inspection::Inspection;
pub use self::loader::Trouble;
use self::loader::{Loaded, Loader};
pub use self::picture::Picture;
use self::playlist::Playlist;
pub use self::playlist::Step;
use crate::document::text::file_name;
use crate::document::watch::Stamp;
use crate::document::{Document, folder};
use crate::window::state::job::{Activity, Job, sparing_one_core};

/// How long one frame waits for a file that was named. Most come in time, which spares a frame without them.
const PATIENCE: Duration = Duration::from_millis(40);

/// A file or folder that cannot be shown.
pub struct Failure {
    pub path: PathBuf,
    pub reason: String,
}

impl Failure {
    fn new(path: &Path, reason: impl Into<String>) -> Self {
        Self { path: path.to_owned(), reason: reason.into() }
    }
}

#[derive(Default)]
pub enum Shown {
    #[default]
    Nothing,
    Picture(Box<Picture>),
    Failure(Failure),
}

/// What the shown picture stands in for, until it is decoded.
enum Awaited {
    /// Paths that were named, of which this is the first.
    Named { path: PathBuf, job: Job<Result<(Playlist, Loaded), Failure>>, patience: Duration },
    /// The playlist's current file.
    Step,
}

pub struct Session {
    ctx: Context,
    shown: Shown,
    /// The shown file's stamp when it was last read.
    stamp: Option<Stamp>,
    awaited: Option<Awaited>,
    playlist: Playlist,
    listing: Option<Job<Vec<PathBuf>>>,
    /// Steps that are taken once the folder is listed.
    pending_steps: Vec<Step>,
    loader: Loader,
    follower: Option<Follower>,
    reload: Option<Job<Update>>,
}

impl Session {
    pub fn new(ctx: &Context) -> Self {
        Self {
            ctx: ctx.clone(),
            shown: Shown::Nothing,
            stamp: None,
            awaited: None,
            playlist: Playlist::default(),
            listing: None,
            pending_steps: Vec::new(),
            loader: Loader::default(),
            follower: None,
            reload: None,
        }
    }

    pub fn shown(&self) -> &Shown {
        &self.shown
    }

    pub fn picture(&self) -> Option<&Picture> {
        if let Shown::Picture(picture) = &self.shown { Some(picture) } else { None }
    }

    /// The file that is shown or is about to be.
    pub fn path(&self) -> Option<&Path> {
        self.playlist.current()
    }

    /// The file that is being opened.
    pub fn opening(&self) -> Option<&Path> {
        match self.awaited.as_ref()? {
            Awaited::Named { path, .. } => Some(path),
            Awaited::Step => self.path(),
        }
    }

    /// The current file's index among those that are walked, and their number.
    pub fn place(&self) -> Option<(usize, usize)> {
        self.playlist.place()
    }

    pub fn is_polling(&self) -> bool {
        self.follower.as_ref().is_some_and(Follower::is_polling)
    }

    pub fn activity(&self) -> Option<Activity> {
        match self.opening() {
            Some(path) => Some(Activity::new(format!("Opening {}", file_name(path)))),
            None if self.reload.is_some() => Some(Activity::new("Reloading")),
            None if self.listing.is_some() => Some(Activity::new("Listing the folder")),
            None => self.picture()?.activity(),
        }
    }

    /// Opens files and folders. What is on screen stays until the first of them is decoded.
    pub fn open(&mut self, paths: &[PathBuf]) {
        let absolute = |path: &PathBuf| std::path::absolute(path).unwrap_or_else(|_| path.clone());
        let paths: Vec<_> = paths.iter().map(absolute).collect();
        let Some(first) = paths.first().cloned() else { return };
        self.leave();
        // Making the window takes a core of its own.
        let is_launch = self.ctx.cumulative_pass_nr() == 0;
        let job = Job::spawn(&self.ctx, move |_| {
            let playlist = Playlist::gather(&paths)?;
            let read = || Loaded::read(playlist.current().unwrap_or(&paths[0]), Document::open);
            let loaded = if is_launch { sparing_one_core(read) } else { read() };
            Ok((playlist, loaded))
        });
        self.awaited = Some(Awaited::Named { path: first, job, patience: PATIENCE });
    }

    /// Shows pixels that have no file.
    pub fn adopt(&mut self, name: &str, document: Document) {
        self.leave();
        self.shown = Shown::Picture(Box::new(Picture::new(name.to_owned(), None, Arc::new(document))));
    }

    pub fn step(&mut self, step: Step) {
        // Files may have been added since the last listing, so the ends are looked up afresh.
        let is_relative = matches!(step, Step::Previous | Step::Next);
        if is_relative && self.pending_steps.is_empty() && self.playlist.step(step) {
            self.await_current();
        } else {
            self.pending_steps.push(step);
        }
        self.list_folder();
    }

    pub fn reload(&mut self) {
        let Some(path) = self.path().filter(|_| self.awaited.is_none()).map(Path::to_owned) else { return };
        let shown = self.shown_document();
        self.reload = Some(Job::spawn(&self.ctx, move |_| Update::read_as_it_is(&path, shown.as_deref())));
    }

    /// Takes in what the workers have done. Returns a path that was named and has now opened.
    pub fn poll(&mut self, is_live: bool) -> Option<PathBuf> {
        let opened = self.poll_named();
        self.poll_steps();
        if let Some(update) = Job::take(&mut self.reload) {
            // The follower compares with the version that it read last, which this one replaces.
            self.follower = None;
            self.apply(update);
        }
        self.follow(is_live);
        if let Shown::Picture(picture) = &mut self.shown {
            picture.poll(&self.ctx);
        }
        opened
    }

    /// Starts the work that must not compete with getting the picture on screen.
    pub fn use_spare_time(&mut self) {
        let (Shown::Picture(picture), None) = (&mut self.shown, &self.awaited) else { return };
        picture.analyse(&self.ctx);
        self.loader.prefetch(&self.ctx, &self.playlist.neighbours().collect::<Vec<_>>());
    }

    /// Lets go of the files, and of all work on them.
    fn leave(&mut self) {
        *self = Self { shown: std::mem::take(&mut self.shown), ..Self::new(&self.ctx) };
    }

    fn await_current(&mut self) {
        self.awaited = Some(Awaited::Step);
        self.follower = None;
        self.reload = None;
    }

    fn list_folder(&mut self) {
        if let Some(path) = self.playlist.folder().filter(|_| self.listing.is_none()).map(Path::to_owned) {
            self.listing = Some(Job::spawn(&self.ctx, move |_| folder::pictures(&path).unwrap_or_default()));
        }
    }

    fn poll_named(&mut self) -> Option<PathBuf> {
        let Some(Awaited::Named { path, job, patience }) = &mut self.awaited else { return None };
        let (outcome, path) = (job.wait(std::mem::take(patience))?, path.clone());
        self.awaited = None;
        match outcome {
            Ok((playlist, loaded)) => {
                self.playlist = playlist;
                self.show(loaded);
                self.list_folder();
            }
            Err(failure) => self.shown = Shown::Failure(failure),
        }
        self.picture().map(|_| path)
    }

    fn poll_steps(&mut self) {
        if let Some(listing) = Job::take(&mut self.listing) {
            self.playlist.refresh(listing);
        }
        if self.listing.is_none() && !matches!(self.awaited, Some(Awaited::Named { .. })) {
            for step in std::mem::take(&mut self.pending_steps) {
                if self.playlist.step(step) {
                    self.await_current();
                }
            }
        }
        if let (Some(Awaited::Step), Some(path)) = (&self.awaited, self.playlist.current())
            && let Some(loaded) = self.loader.take(&self.ctx, path)
        {
            self.awaited = None;
            self.show(loaded);
        }
        self.loader.retain(
            &self.playlist.current().into_iter().chain(self.playlist.neighbours()).collect::<Vec<_>>(),
        );
    }

    /// Shows the playlist's current file in place of another file.
    fn show(&mut self, loaded: Loaded) {
        let Some(path) = self.playlist.current() else { return };
        let left = std::mem::take(&mut self.shown);
        let stamp = std::mem::replace(&mut self.stamp, loaded.stamp);
        self.shown = match loaded.document {
            Ok(document) => {
                Shown::Picture(Box::new(Picture::new(file_name(path), Some(path.to_owned()), document)))
            }
            Err(trouble) => Shown::Failure(Failure::new(path, trouble.reason)),
        };
        let Shown::Picture(left) = left else { return };
        if let Shown::Picture(picture) = &mut self.shown {
            picture.borrow_inspection(&left);
        }
        if let Some(path) = left.path.filter(|path| self.playlist.neighbours().any(|near| near == path)) {
            self.loader.keep(path, Loaded { stamp, document: Ok(left.document) });
        }
    }

    fn follow(&mut self, is_live: bool) {
        let path = self.playlist.current().filter(|_| is_live && self.awaited.is_none());
        let Some(path) = path else {
            self.follower = None;
            return;
        };
        let follower = match &self.follower {
            Some(follower) => follower,
            None => self.follower.insert(Follower::start(&self.ctx, path, self.stamp, self.shown_document())),
        };
        if let Some(update) = follower.poll() {
            self.apply(update);
        }
    }

    /// Takes a new version of the shown file, or the reason why there is none.
    fn apply(&mut self, update: Update) {
        match (update.version, &mut self.shown) {
            (Some(Loaded { stamp, document: Ok(document) }), Shown::Picture(picture)) => {
                self.stamp = stamp;
                picture.replace(&self.ctx, document);
            }
            (Some(loaded), _) => self.show(loaded),
            (None, _) => {}
        }
        match (&mut self.shown, update.trouble) {
            (Shown::Picture(picture), trouble) => picture.set_trouble(trouble),
            (Shown::Failure(failure), Some(trouble)) => failure.reason = trouble.reason,
            _ => {}
        }
    }

    fn shown_document(&self) -> Option<Arc<Document>> {
        self.picture().map(|picture| Arc::clone(&picture.document))
    }
}
