//! What can be written to a file, and the steps from a chosen name to the saved file.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use crate::document::export::{self, Encoding, ExportError, Settings};
use crate::document::maps::{self, Map};
use crate::document::save::{self, Existing, SaveError};
use crate::document::text::{file_name, size};
use crate::document::{Document, EXTENSIONS, container};
use crate::window::state::session::{Inspection, Picture};

/// What Save as can write. It is all lossless.
const BY_NAME: &[&str] = &["qoi", "png", "webp", "qoi.zst", "qoi.lz4", "qoi.gz"];
/// Formats that neither we nor `image` know, but a person may well ask for.
const OTHER_FORMATS: &[&str] =
    &["heic", "heif", "jxl", "jp2", "svg", "psd", "pdf", "dds", "ktx2", "json", "csv"];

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
        Self { stem: picture.stem.clone(), document: Arc::clone(&picture.document), content }
    }

    /// The extensions that the name may have. The first is added to a name with none of them.
    pub fn extensions(&self) -> Vec<&'static str> {
        match self.content {
            Content::ImageByName => BY_NAME.to_vec(),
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

    fn fits(&self, path: &Path) -> bool {
        self.extensions().iter().any(|extension| has_extension(path, extension))
    }

    /// Whether the name asks for no format, as `holiday` and `sprite.v2` do, and `holiday.jpg` does not.
    fn lacks_format(&self, path: &Path) -> bool {
        let is_named = [EXTENSIONS, container::EXTENSIONS, OTHER_FORMATS]
            .concat()
            .iter()
            .any(|it| has_extension(path, it));
        !is_named && image::ImageFormat::from_path(path).is_err() && !self.fits(path) && !path.is_dir()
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

/// `extension` may have two parts.
fn has_extension(path: &Path, extension: &str) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    name.strip_suffix(extension).and_then(|rest| rest.strip_suffix('.')).is_some_and(|stem| !stem.is_empty())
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
    /// `format` is the extension that was picked from the dialog's list. A name that has one of its own keeps it,
    /// unless that is only because the suggested name was left alone.
    pub fn from_dialog(output: Output, given: &Path, format: Option<&str>) -> Self {
        let is_suggested = given.file_name().is_some_and(|name| name == output.suggested_name().as_str());
        let path = match format {
            Some(format) if is_suggested && !has_extension(given, format) => given.with_extension(format),
            Some(format) if format.starts_with("qoi.") && has_extension(given, "qoi") => {
                given.with_extension(format)
            }
            Some(format) if output.lacks_format(given) => given.with_added_extension(format),
            _ => given.to_owned(),
        };
        // The dialog has itself asked before naming an existing file.
        let existing = if path == given { Existing::Replace } else { Existing::Keep };
        Self::new(output, &path, existing)
    }

    /// `existing` is about the name as it was given. One that is completed here has nobody's consent.
    pub fn new(mut output: Output, given: &Path, existing: Existing) -> Self {
        let (path, existing) = if output.lacks_format(given) {
            (given.with_added_extension(output.extensions()[0]), Existing::Keep)
        } else {
            (given.to_owned(), existing)
        };
        let is_by_name = matches!(output.content, Content::ImageByName) && output.fits(&path);
        if let Some(encoding) = Encoding::for_path(&path).filter(|_| is_by_name) {
            output.content = Content::Image(Settings::new(encoding));
        }
        Self { output, path, existing, knows_losses: false }
    }

    pub fn carry_out(self) -> Outcome {
        let (name, losses) = (file_name(&self.path), self.output.losses());
        if !self.output.fits(&self.path) && !self.path.is_dir() {
            let extensions = self.output.extensions();
            let (last, others) = extensions.split_last().unwrap_or((&"", &[]));
            let others =
                if others.is_empty() { String::new() } else { format!(".{} or ", others.join(", .")) };
            return Outcome::Failed(format!("{name}: not saved: the name must end in {others}.{last}"));
        }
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
