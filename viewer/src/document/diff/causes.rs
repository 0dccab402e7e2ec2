//! The codec's diagnosis, for documents.

use std::sync::atomic::AtomicBool;

use qoi_codec::diagnosis::{Cause, Diagnosis, Reference};
use qoi_codec::{Channels, Finding, FindingKind, Pixel};

use crate::document::report::finding_line;
use crate::document::{Document, LoadError};

/// The causes in an image's own QOI bytes, which need not open. `None` if cancelled.
/// A damaged reference is not used.
pub fn diagnose(bytes: &[u8], reference: Option<&Document>, cancel: &AtomicBool) -> Option<Diagnosis> {
    let reference = reference.filter(|reference| reference.damage().is_none()).and_then(|reference| {
        Reference::new(reference.header().with_channels(Channels::Rgba), reference.pixels()).ok()
    });
    Diagnosis::cancellable(bytes, reference, cancel)
}

/// The picture that the causes' reading gives, if there is one. `reference` is the one that was diagnosed with.
pub fn as_meant(diagnosis: &Diagnosis, reference: Option<&Document>) -> Option<Result<Document, LoadError>> {
    match reference.filter(|_| diagnosis.explains_reference()) {
        Some(it) => Some(Document::from_rgba(it.width(), it.height(), it.pixels().to_vec())),
        None => diagnosis.repaired().map(|bytes| Document::from_intact_bytes(bytes.to_vec())),
    }
}

/// The findings of a QOI file that cast doubt on its pixels.
pub fn doubts(bytes: &[u8]) -> Result<Vec<Finding>, qoi_codec::Error> {
    Ok(qoi_codec::statistics(bytes)?.findings().iter().copied().filter(Finding::casts_doubt).collect())
}

/// Why the picture that was meant cannot be had from the file alone.
#[derive(Debug, thiserror::Error)]
pub enum RepairError {
    #[error("cannot repair it, as the cause is not certain: {0}")]
    Uncertain(String),
    #[error("cannot repair it with certainty: {}: {}", .0.kind().name(), .0)]
    Beyond(Cause),
}

/// The sound file that the encoder meant, with the causes that were undone. `None` if it needs no repair.
pub fn repair(bytes: &[u8]) -> Result<Option<(Vec<u8>, Vec<Cause>)>, RepairError> {
    let diagnosis = Diagnosis::new(bytes, None);
    match (diagnosis.repaired(), diagnosis.causes()) {
        (Some(repaired), causes) => return Ok(Some((repaired.to_vec(), causes.to_vec()))),
        (None, &[.., cause]) => return Err(RepairError::Beyond(cause)),
        (None, []) => {}
    }
    // A file with all its pixels and a poor marker, or one that relies on its opening run, is read as it was meant.
    let is_harmless = |finding: &&Finding| match finding.kind() {
        FindingKind::BadEndMarker => true,
        FindingKind::UnportableIndex => qoi_codec::ops(bytes).is_ok_and(|mut ops| {
            ops.find(|op| op.offset() == finding.offset()).is_some_and(|op| op.pixel() == Pixel::START)
        }),
        _ => false,
    };
    let doubts = doubts(bytes).map_err(|error| RepairError::Uncertain(error.to_string()))?;
    doubts
        .iter()
        .find(|finding| !is_harmless(finding))
        .map_or(Ok(None), |doubt| Err(RepairError::Uncertain(finding_line(doubt))))
}
