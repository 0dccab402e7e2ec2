//! One version of one image, with its analysis once that is done.

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicU8, AtomicU64, Ordering};
use std::time::{Duration, Instant};

use eframe::egui::Context;

use super::{Change, Inspection, Trouble};
use crate::document::Document;
use crate::window::state::job::{Activity, Job};
use crate::window::state::region::{point_of, position_of};

/// A file that is being written is broken for a moment, which is not worth a word.
const GRACE: Duration = Duration::from_millis(250);

pub struct Picture {
    /// Differs between any two versions of any pictures.
    pub id: u64,
    pub name: String,
    pub path: Option<PathBuf>,
    pub document: Arc<Document>,
    /// Since when the window has gone without figures of what it shows.
    pub unanalysed_since: Instant,
    trouble: Option<(Trouble, Instant)>,
    progress: Progress,
    /// Until this version's own is done, that of the one before stands in, so that nothing flickers.
    inspection: Option<Arc<Inspection>>,
}

/// How far the analysis is.
enum Progress {
    /// After a reload, the comparison with the version before is already under way.
    Waiting {
        change: Option<Job<Option<Change>>>,
    },
    Running {
        job: Job<Result<Option<Inspection>, qoi_codec::Error>>,
        percent: Arc<AtomicU8>,
    },
    Done,
    Failed(String),
}

impl Picture {
    pub(super) fn new(name: String, path: Option<PathBuf>, document: Arc<Document>) -> Self {
        static NEXT_ID: AtomicU64 = AtomicU64::new(0);
        let id = NEXT_ID.fetch_add(1, Ordering::Relaxed);
        let progress = Progress::Waiting { change: None };
        Self {
            id,
            name,
            path,
            document,
            unanalysed_since: Instant::now(),
            trouble: None,
            progress,
            inspection: None,
        }
    }

    pub fn size(&self) -> [u32; 2] {
        [self.document.width(), self.document.height()]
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
        matches!(self.progress, Progress::Waiting { .. } | Progress::Running { .. })
    }

    pub(super) fn activity(&self) -> Option<Activity> {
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

    /// Becomes the next version of the same file.
    pub(super) fn replace(&mut self, ctx: &Context, document: Arc<Document>) {
        // At once, as the old version's memory is held until then.
        let (previous, current) = (Arc::clone(&self.document), Arc::clone(&document));
        let change = Job::spawn(ctx, move |_| Change::between(&previous, &current));
        let mut next = Self::new(self.name.clone(), self.path.clone(), document);
        next.progress = Progress::Waiting { change: Some(change) };
        next.borrow_inspection(self);
        *self = next;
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

    pub(super) fn analyse(&mut self, ctx: &Context) {
        let Progress::Waiting { change } = &mut self.progress else { return };
        let (id, name, document, change) =
            (self.id, self.name.clone(), Arc::clone(&self.document), change.take());
        let percent = Arc::new(AtomicU8::new(0));
        let done = Arc::clone(&percent);
        let job = Job::spawn(ctx, move |cancelled| {
            let change = change.and_then(|mut job| job.wait(Duration::MAX)?);
            Inspection::new(id, &name, &document, change, |share| {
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

    pub(super) fn poll(&mut self, ctx: &Context) {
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
