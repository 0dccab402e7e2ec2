//! What can be written to a file, and the steps from a chosen name to the saved file.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use crate::document::Document;
use crate::document::export::{self, Encoding, ExportError, Settings};
use crate::document::maps::{self, Map};
use crate::document::save::{self, Existing, SaveError};
use crate::document::text::{file_name, size};
use crate::window::state::session::{Inspection, Picture};

/// A result of the analysis that can be saved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ReportKind {
    Json,
    Csv,
    Map(Map),
}

/// It holds the version that was on screen when it was asked for, whatever is reloaded meanwhile.
#[derive(Clone)]
pub struct Output {
    /// The picture's name without its extension.
    stem: String,
    document: Arc<Document>,
    content: Content,
}

#[derive(Clone)]
enum Content {
    /// Without loss, as QOI unless the name asks for another format.
    ImageByName,
    Image(Settings),
    Report(ReportKind, Arc<Inspection>),
}

impl Output {
    pub fn image(picture: &Picture, settings: Option<Settings>) -> Self {
        Self::new(picture, settings.map_or(Content::ImageByName, Content::Image))
    }

    pub fn report(picture: &Picture, kind: ReportKind) -> Option<Self> {
        Some(Self::new(picture, Content::Report(kind, Arc::clone(picture.inspection()?))))
    }

    fn new(picture: &Picture, content: Content) -> Self {
        let path = picture.path.as_deref().unwrap_or(Path::new(&picture.name));
        let stem = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        Self { stem, document: Arc::clone(&picture.document), content }
    }

    /// The extensions that the name may have. The first is added to a name with none of them.
    pub fn extensions(&self) -> Vec<&'static str> {
        match self.content {
            Content::ImageByName => vec!["qoi", "png", "webp"],
            Content::Image(settings) => vec![settings.encoding.extension()],
            Content::Report(ReportKind::Json, _) => vec!["json"],
            Content::Report(ReportKind::Csv, _) => vec!["csv"],
            Content::Report(ReportKind::Map(_), _) => vec!["png"],
        }
    }

    pub fn suggested_name(&self) -> String {
        let suffix = match self.content {
            Content::Report(ReportKind::Map(Map::Ops), _) => "-ops",
            Content::Report(ReportKind::Map(Map::Cost), _) => "-cost",
            _ => "",
        };
        format!("{}{suffix}.{}", self.stem, self.extensions()[0])
    }

    fn bytes(&self) -> Result<Vec<u8>, ExportError> {
        // A save that has begun is always seen through.
        let cancel = AtomicBool::new(false);
        match &self.content {
            Content::ImageByName => export::encode(&self.document, Settings::new(Encoding::Qoi), &cancel),
            Content::Image(settings) => export::encode(&self.document, *settings, &cancel),
            Content::Report(ReportKind::Json, inspection) => Ok(inspection.report.json().into_bytes()),
            Content::Report(ReportKind::Csv, inspection) => Ok(inspection.report.csv().into_bytes()),
            Content::Report(ReportKind::Map(map), _) => maps::png(&self.document, *map, &cancel),
        }
    }

    /// "alpha and 2 further frames", if the file will lack anything.
    fn losses(&self) -> Option<String> {
        let Content::Image(settings) = self.content else { return None };
        let losses: Vec<_> =
            export::losses(&self.document, settings).iter().map(ToString::to_string).collect();
        (!losses.is_empty()).then(|| losses.join(" and "))
    }
}

pub struct Request {
    output: Output,
    pub path: PathBuf,
    existing: Existing,
    /// Whether the person has been told what the file will lack.
    knows_losses: bool,
}

pub enum Outcome {
    Saved(String),
    Failed(String),
    /// A file would be replaced, which takes consent. `request` is the same save with that consent.
    Ask {
        question: String,
        request: Request,
    },
}

impl Request {
    /// `existing` is about the name as it was given. One that is completed here has nobody's consent.
    pub fn new(mut output: Output, given: &Path, existing: Existing) -> Self {
        let extensions = output.extensions();
        let is_complete = given
            .extension()
            .is_some_and(|found| extensions.iter().any(|known| found.eq_ignore_ascii_case(known)));
        let (path, existing) = if is_complete || given.is_dir() {
            (given.to_owned(), existing)
        } else {
            (given.with_added_extension(extensions[0]), Existing::Keep)
        };
        let is_by_name = matches!(output.content, Content::ImageByName);
        if let Some(encoding) = Encoding::for_path(&path).filter(|_| is_by_name) {
            output.content = Content::Image(Settings::new(encoding));
        }
        Self { output, path, existing, knows_losses: false }
    }

    pub fn carry_out(self) -> Outcome {
        let (name, losses) = (file_name(&self.path), self.output.losses());
        // What a new file lacks is still in the original. What a replaced one held may be nowhere else.
        let existing = if losses.is_some() && !self.knows_losses { Existing::Keep } else { self.existing };
        let drops = losses.map(|losses| format!("drops {losses}."));
        let saved = save::check(&self.path, existing).map(|()| self.output.bytes());
        let saved = match saved {
            Ok(Ok(bytes)) => save::save(&self.path, &bytes, existing).map(|()| bytes.len()),
            Ok(Err(error)) => return Outcome::Failed(format!("{name}: not saved: {error}")),
            Err(error) => Err(error),
        };
        match saved {
            Ok(length) => {
                let drops = drops.map(|drops| format!("\nIt {drops}")).unwrap_or_default();
                Outcome::Saved(format!("Saved {name}, {}.{drops}", size(length as u64)))
            }
            Err(SaveError::Exists) => {
                let drops = drops.map(|drops| format!(" The new file {drops}")).unwrap_or_default();
                let request = Self { existing: Existing::Replace, knows_losses: true, ..self };
                Outcome::Ask { question: format!("{name} already exists.{drops}"), request }
            }
            Err(error) => Outcome::Failed(format!("{name}: {error}")),
        }
    }
}
