//! One version of one image, with its analysis once that is done.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU8, AtomicU64, Ordering};
use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};

use eframe::egui::Context;

use super::inspection::Inspection;
use super::loaded::Trouble;
use crate::document::{Document, folder};
use crate::window::state::job::{Activity, Job};
use crate::window::state::region::{Region, point_of, position_of};

/// A file that is being written is broken for a moment, which is not worth a word.
const GRACE: Duration = Duration::from_millis(250);

pub struct Picture {
    /// Differs between any two versions of any pictures.
    pub id: u64,
    pub name: String,
    /// What the names of files that are made from it start with.
    pub stem: String,
    pub path: Option<PathBuf>,
    pub document: Arc<Document>,
    /// After a reload, the id of the version before, and that version for as long as it is kept.
    pub previous: Option<(u64, Weak<Document>)>,
    /// Since when the window has gone without figures of what it shows.
    pub unanalysed_since: Instant,
    trouble: Option<(Trouble, Instant)>,
    progress: Progress,
    /// Until this version's own is done, that of the one before stands in, so that nothing flickers.
    inspection: Option<Arc<Inspection>>,
}

/// How far the analysis is.
enum Progress {
    Waiting,
    Running { job: Job<Result<Option<Inspection>, qoi_codec::Error>>, percent: Arc<AtomicU8> },
    Done,
    Failed(String),
}

impl Picture {
    pub fn new(name: String, path: Option<PathBuf>, document: Arc<Document>) -> Self {
        let stem = folder::stem(path.as_deref().unwrap_or(Path::new(&name))).to_string_lossy().into_owned();
        Self {
            id: next_id(),
            stem,
            previous: None,
            name,
            path,
            document,
            unanalysed_since: Instant::now(),
            trouble: None,
            progress: Progress::Waiting,
            inspection: None,
        }
    }

    pub fn size(&self) -> [u32; 2] {
        [self.document.width(), self.document.height()]
    }

    /// The region, or all of it, as a picture of its own.
    pub fn part(&self, region: Option<Region>) -> Self {
        let Some(region) = region else {
            return self.with(Arc::clone(&self.document));
        };
        let document = self.document.cropped(region.columns(), region.rows());
        Self::new(format!("{}-region.qoi", self.stem), None, Arc::new(document))
    }

    fn with(&self, document: Arc<Document>) -> Self {
        Self { stem: self.stem.clone(), ..Self::new(self.name.clone(), self.path.clone(), document) }
    }

    /// The decoded value of a pixel.
    pub fn rgba(&self, pixel: [u32; 2]) -> [u8; 4] {
        self.document.pixels().as_chunks().0[position_of(pixel, self.document.width()) as usize]
    }

    /// Whether the file has this pixel, which a damaged one may not.
    pub fn holds(&self, pixel: [u32; 2]) -> bool {
        self.document
            .damage()
            .is_none_or(|damage| position_of(pixel, self.document.width()) < damage.pixels_found)
    }

    /// The first pixel that a damaged file lacks, or the last if the damage comes after them all.
    pub fn place_of_damage(&self) -> Option<[u32; 2]> {
        let last = self.document.header().pixel_count() - 1;
        Some(point_of(self.document.damage()?.pixels_found.min(last), self.document.width()))
    }

    /// Why the file on disk is no longer this picture.
    pub fn trouble(&self) -> Option<&Trouble> {
        self.trouble.as_ref().filter(|(_, since)| since.elapsed() >= GRACE).map(|(trouble, _)| trouble)
    }

    /// The analysis to show. While [`Self::is_being_analysed`], it is that of the picture before.
    pub fn inspection(&self) -> Option<&Arc<Inspection>> {
        self.inspection.as_ref()
    }

    pub fn is_being_analysed(&self) -> bool {
        matches!(self.progress, Progress::Waiting | Progress::Running { .. })
    }

    pub fn activity(&self) -> Option<Activity> {
        let progress = match &self.progress {
            Progress::Running { percent, .. } => Some(f32::from(percent.load(Ordering::Relaxed)) / 100.0),
            _ => None,
        };
        self.is_being_analysed().then(|| Activity { label: "Analysing".into(), progress })
    }

    /// Why there will be no analysis.
    pub fn analysis_failure(&self) -> Option<&str> {
        if let Progress::Failed(reason) = &self.progress { Some(reason) } else { None }
    }

    /// Becomes the next version of the same file, and returns the one before.
    pub(super) fn replace(&mut self, document: Arc<Document>) -> Arc<Document> {
        let mut next = self.with(document);
        next.previous = Some((self.id, Arc::downgrade(&self.document)));
        next.borrow_inspection(self);
        std::mem::replace(self, next).document
    }

    pub(super) fn borrow_inspection(&mut self, before: &Self) {
        self.inspection = before.inspection.clone().filter(|_| before.size() == self.size());
        if before.is_being_analysed() {
            self.unanalysed_since = before.unanalysed_since;
        }
    }

    pub(super) fn set_trouble(&mut self, trouble: Option<Trouble>) {
        let since = self.trouble.as_ref().map_or_else(Instant::now, |&(_, since)| since);
        self.trouble = trouble.map(|trouble| (trouble, since));
    }

    pub fn analyse(&mut self, ctx: &Context) {
        let Progress::Waiting = self.progress else { return };
        let (id, name, document) = (self.id, self.name.clone(), Arc::clone(&self.document));
        let percent = Arc::new(AtomicU8::new(0));
        let done = Arc::clone(&percent);
        let job = Job::spawn(ctx, move |cancelled| {
            Inspection::new(id, &name, &document, |share| {
                done.store((share * 100.0) as u8, Ordering::Relaxed);
                if cancelled.load(Ordering::Relaxed) {
                    ControlFlow::Break(())
                } else {
                    ControlFlow::Continue(())
                }
            })
        });
        self.progress = Progress::Running { job, percent };
    }

    pub fn poll(&mut self, ctx: &Context) {
        if let Some(wait) = self.trouble.as_ref().and_then(|(_, since)| GRACE.checked_sub(since.elapsed())) {
            ctx.request_repaint_after(wait);
        }
        let Progress::Running { job, .. } = &mut self.progress else { return };
        (self.progress, self.inspection) = match job.poll() {
            Some(Ok(inspection)) => (Progress::Done, inspection.map(Arc::new)),
            Some(Err(error)) => (Progress::Failed(error.to_string()), None),
            None if job.is_finished() => (Progress::Failed("the analysis stopped".into()), None),
            None => return,
        };
    }
}

pub(super) fn next_id() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(1);
    NEXT.fetch_add(1, Ordering::Relaxed)
}
