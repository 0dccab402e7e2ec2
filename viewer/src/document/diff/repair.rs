//! Opening a file that may be faulty: with a word on why, or as its encoder meant it.

use qoi_codec::diagnosis::Diagnosis;
use qoi_codec::{Finding, FindingKind, Pixel};

use super::causes::{cause_line, is_encoders_work};
use crate::document::container::{Fault, ImageFile};
use crate::document::report::finding_line;
use crate::document::{Document, LoadError};

pub const REPAIR_HINT: &str = "qoi convert --repair gives the picture that was meant";

/// Why the picture that was meant cannot be had from the file alone.
#[derive(Debug, thiserror::Error)]
pub enum RepairError {
    #[error(transparent)]
    Load(#[from] LoadError),
    #[error("cannot be repaired with certainty: {0}")]
    Uncertain(String),
}

/// Opens the picture that was meant, and says what was undone, if anything was.
pub fn open_repaired(mut file: ImageFile) -> Result<(Document, Option<String>), RepairError> {
    let diagnosis =
        if is_encoders_work(&file) { Diagnosis::new(&file.bytes, None) } else { Diagnosis::default() };
    let causes = causes_clause(&diagnosis);
    if let Some(repaired) = diagnosis.repaired() {
        (file.bytes, file.fault) = (repaired.to_vec(), None);
        return Ok((Document::from_intact_image_file(file)?, Some(format!("repaired {causes}"))));
    }
    if !causes.is_empty() {
        return Err(RepairError::Uncertain(causes));
    }
    let document = Document::from_intact_image_file(file).map_err(|error| match error {
        LoadError::Qoi(damage) | LoadError::Container(Fault::Qoi(damage)) => {
            RepairError::Uncertain(damage.to_string())
        }
        error => error.into(),
    })?;
    let doubt = doubts(&document).find(|doubt| !is_harmless(doubt, &document));
    match doubt {
        Some(doubt) => Err(RepairError::Uncertain(finding_line(doubt))),
        None => Ok((document, None)),
    }
}

/// The warning for a file that decodes, but perhaps not to the pixels that were meant.
pub fn doubt_warning(document: &Document) -> Option<String> {
    let doubts: Vec<&Finding> = doubts(document).collect();
    let bytes = doubts.first().and_then(|_| document.qoi_bytes().ok())?;
    let diagnosis = Diagnosis::new(&bytes, None);
    if diagnosis.causes().is_empty() {
        let lines: Vec<String> = doubts.into_iter().map(finding_line).collect();
        return Some(format!("its pixels may be wrong: {}", lines.join("; ")));
    }
    let kinds: Vec<&str> = doubts.iter().map(|doubt| doubt.kind().name()).collect();
    let hint = diagnosis.repaired().map(|_| format!("; {REPAIR_HINT}")).unwrap_or_default();
    Some(format!("its pixels may be wrong ({}): {}{hint}", kinds.join(", "), causes_clause(&diagnosis)))
}

/// Without the last full stop, as a message may go on.
fn causes_clause(diagnosis: &Diagnosis) -> String {
    let lines: Vec<String> = diagnosis.causes().iter().map(cause_line).collect();
    lines.join(" ").trim_end_matches('.').to_owned()
}

fn doubts(document: &Document) -> impl Iterator<Item = &Finding> {
    document.statistics().into_iter().flat_map(|it| it.findings()).filter(|finding| finding.casts_doubt())
}

/// A file with all its pixels and a poor marker is read as it was meant, and so is one that relies on its opening run.
fn is_harmless(doubt: &Finding, document: &Document) -> bool {
    let pixel_read = || {
        let bytes = document.qoi_bytes().ok()?;
        qoi_codec::ops(&bytes).ok()?.find(|op| op.offset() == doubt.offset()).map(|op| op.pixel())
    };
    match doubt.kind() {
        FindingKind::BadEndMarker => true,
        FindingKind::UnportableIndex => pixel_read() == Some(Pixel::START),
        _ => false,
    }
}
