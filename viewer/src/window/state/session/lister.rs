//! Lists a folder, and again whenever its pictures change.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use eframe::egui::Context;

use crate::document::folder;
use crate::document::watch::{Stamp, Watch};
use crate::window::state::job::Job;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry {
    pub path: PathBuf,
    /// `None` if the file is gone.
    pub stamp: Option<Stamp>,
}

impl Entry {
    pub fn of(path: PathBuf) -> Self {
        Self { stamp: Stamp::of(&path), path }
    }
}

pub struct Lister {
    shared: Arc<Shared>,
    watch: Option<Watch>,
    /// A listing that someone waits for.
    job: Option<Job<()>>,
}

struct Shared {
    folder: PathBuf,
    /// Locked while listing, so that an older listing never follows a newer one.
    last: Mutex<Option<Vec<Entry>>>,
    news: Mutex<Option<Vec<Entry>>>,
}

impl Lister {
    pub fn new(ctx: &Context, folder: &Path) -> Self {
        let shared = Shared { folder: folder.to_owned(), last: Mutex::default(), news: Mutex::default() };
        let mut lister = Self { shared: Arc::new(shared), watch: None, job: None };
        lister.list(ctx);
        lister
    }

    /// Lists now, as the watch may be off or late.
    pub fn list(&mut self, ctx: &Context) {
        let (shared, window) = (Arc::clone(&self.shared), ctx.clone());
        self.job.get_or_insert_with(|| Job::spawn(ctx, move |_| shared.list(&window)));
    }

    pub fn is_listing(&self) -> bool {
        self.job.is_some()
    }

    /// The listing, if it has changed.
    pub fn poll(&mut self, ctx: &Context, is_live: bool) -> Option<Vec<Entry>> {
        Job::take(&mut self.job);
        if !is_live {
            self.watch = None;
        } else if self.watch.is_none() && self.job.is_none() {
            let (shared, ctx) = (Arc::clone(&self.shared), ctx.clone());
            self.watch = Some(Watch::folder(&self.shared.folder, move || shared.list(&ctx)));
        }
        self.shared.news.lock().unwrap_or_else(PoisonError::into_inner).take()
    }
}

impl Shared {
    fn list(&self, ctx: &Context) {
        let mut last = self.last.lock().unwrap_or_else(PoisonError::into_inner);
        let entries =
            Some(folder::pictures(&self.folder).unwrap_or_default().into_iter().map(Entry::of).collect());
        if entries != *last {
            last.clone_from(&entries);
            *self.news.lock().unwrap_or_else(PoisonError::into_inner) = entries;
            ctx.request_repaint();
        }
    }
}
