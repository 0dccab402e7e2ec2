//! The codec's diagnosis, for documents.

use std::sync::atomic::AtomicBool;

use qoi_codec::Channels;
use qoi_codec::diagnosis::{Cause, Diagnosis, Reference};
use serde_json::{Value, json};

use crate::document::container::{Fault, ImageFile};
use crate::document::{Document, LoadError, Source};

/// The causes in an image's own QOI bytes, which need not open. `None` if cancelled.
/// A damaged reference is not used.
pub fn diagnose(bytes: &[u8], reference: Option<&Document>, cancel: &AtomicBool) -> Option<Diagnosis> {
    let reference = reference.filter(|reference| reference.damage().is_none()).and_then(|reference| {
        Reference::new(reference.header().with_channels(Channels::Rgba), reference.pixels()).ok()
    });
    Diagnosis::cancellable(bytes, reference, cancel)
}

/// Whether an image is QOI as an encoder wrote it, and was not damaged in its container since.
pub fn is_encoders_work(file: &ImageFile) -> bool {
    let mut fault = file.fault.as_ref();
    while let Some(Fault::InImage(_, inner)) = fault {
        fault = Some(inner);
    }
    matches!(fault, None | Some(Fault::Qoi(_))) && Source::recognise(&file.bytes).is_ok_and(Source::is_qoi)
}

/// The picture that the causes' reading gives, if there is one. `reference` is the one that was diagnosed with.
pub fn as_meant(diagnosis: &Diagnosis, reference: Option<&Document>) -> Option<Result<Document, LoadError>> {
    match reference.filter(|_| diagnosis.explains_reference()) {
        Some(it) => Some(Document::from_rgba(it.width(), it.height(), it.pixels().to_vec())),
        None => diagnosis.repaired().map(|bytes| Document::from_intact_bytes(bytes.to_vec())),
    }
}

/// "cause run-bias: A RUN stores its length minus 1. This file stores the length itself."
pub fn cause_line(cause: &Cause) -> String {
    format!("cause {}: {cause}", cause.kind().name())
}

pub fn cause_json(cause: &Cause) -> Value {
    json!({"kind": cause.kind().name(), "message": cause.to_string()})
}
