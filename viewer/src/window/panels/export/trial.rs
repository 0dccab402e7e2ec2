//! An export that is made in memory, to tell what it would come to.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use eframe::egui::Context;

use crate::document::compare::psnr;
use crate::document::export::{self, Encoding, ExportError, Settings};
use crate::document::{Document, Loss};
use crate::window::state::job::Job;

pub struct Trial {
    job: Job<News>,
    /// `None` until they are known, which can take a look at every pixel.
    pub losses: Option<Vec<Loss>>,
    pub progress: Option<f32>,
    pub outcome: Option<Result<Measured, String>>,
}

pub struct Measured {
    pub bytes: u64,
    /// Those of the exact QOI file.
    pub exact_bytes: u64,
    pub lossy: Option<Lossy>,
}

pub struct Lossy {
    pub psnr: f64,
    pub result: Arc<Document>,
    pub original: Arc<Document>,
}

enum News {
    Losses(Vec<Loss>),
    Progress(f32),
    Outcome(Result<Measured, String>),
}

impl Trial {
    pub fn start(ctx: &Context, document: Arc<Document>, settings: Settings) -> Self {
        let job = Job::stream(ctx, move |outlet| {
            outlet.send(News::Losses(export::losses(&document, settings)));
            // Each report costs a frame.
            let reported = Cell::new(0.0);
            let progress = |share: f32| {
                if share > reported.get() + 0.04 {
                    reported.set(share);
                    outlet.send(News::Progress(share));
                }
            };
            let outcome = measure(document, settings, outlet.cancelled(), &progress);
            outlet.send(News::Outcome(outcome.map_err(|error| error.to_string())));
        });
        Self { job, losses: None, progress: None, outcome: None }
    }

    pub fn poll(&mut self) {
        while let Some(news) = self.job.poll() {
            match news {
                News::Losses(losses) => self.losses = Some(losses),
                News::Progress(share) => self.progress = Some(share),
                News::Outcome(outcome) => self.outcome = Some(outcome),
            }
        }
        if self.job.is_finished() {
            self.outcome.get_or_insert_with(|| Err("the image cannot be encoded".into()));
        }
    }
}

fn measure(
    document: Arc<Document>,
    settings: Settings,
    cancel: &AtomicBool,
    progress: &dyn Fn(f32),
) -> Result<Measured, ExportError> {
    let original = settings.srgb.then(|| document.in_srgb()).flatten().map_or(document, Arc::new);
    let file = export::encode_with_progress(&original, settings, cancel, progress)?;
    let bytes = file.len() as u64;
    let exact_bytes = match settings.encoding {
        Encoding::Qoi => bytes,
        _ => {
            export::encode(&original, Settings { encoding: Encoding::Qoi, ..settings }, cancel)?.len() as u64
        }
    };
    let mut lossy = None;
    if matches!(settings.encoding, Encoding::LossyWebP { .. } | Encoding::NearLossless(_)) {
        let result = Arc::new(Document::from_intact_bytes(file).map_err(|_| ExportError::Unreadable)?);
        lossy = Some(Lossy { psnr: psnr(original.pixels(), result.pixels()), result, original });
    }
    Ok(Measured { bytes, exact_bytes, lossy })
}
