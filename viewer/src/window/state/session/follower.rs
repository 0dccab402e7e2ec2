//! Live reload: decodes a file again whenever it changes.

use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use eframe::egui::Context;

use super::loader::{Loaded, Trouble};
use crate::document::Document;
use crate::document::watch::{Stamp, Watch};

/// What became of the file since the window last looked.
#[derive(Default)]
pub struct Update {
    /// The newest version that decoded, if it is not the one on screen.
    pub version: Option<Loaded>,
    /// Why the file cannot be shown as it is now.
    pub trouble: Option<Trouble>,
}

pub struct Follower {
    watch: Watch,
    /// Only the newest is kept, so that versions do not pile up behind a hidden window.
    update: Arc<Mutex<Option<Update>>>,
}

impl Follower {
    /// Follows `path`, which had the stamp `seen` when it gave the document `shown`.
    pub fn start(ctx: &Context, path: &Path, seen: Option<Stamp>, mut shown: Option<Arc<Document>>) -> Self {
        let update = Arc::new(Mutex::new(None::<Update>));
        let (ctx, file, slot) = (ctx.clone(), path.to_owned(), Arc::clone(&update));
        let watch = Watch::start(path, seen, move || {
            let next = Update::read(&file, shown.as_deref());
            if let Some(Loaded { document: Ok(document), .. }) = &next.version {
                shown = Some(Arc::clone(document));
            }
            let mut slot = slot.lock().unwrap_or_else(PoisonError::into_inner);
            let unseen = slot.take().and_then(|earlier| earlier.version);
            *slot = Some(Update { version: next.version.or(unseen), trouble: next.trouble });
            ctx.request_repaint();
        });
        Self { watch, update }
    }

    pub fn poll(&self) -> Option<Update> {
        self.update.lock().unwrap_or_else(PoisonError::into_inner).take()
    }

    pub fn is_polling(&self) -> bool {
        self.watch.is_polling()
    }
}

impl Update {
    /// Reads the file. A damaged version never takes the place of a good one.
    fn read(path: &Path, shown: Option<&Document>) -> Self {
        let is_good = shown.is_some_and(|shown| shown.damage().is_none());
        let loaded = Loaded::read(path, if is_good { Document::open_intact } else { Document::open });
        Self::of(loaded, shown)
    }

    /// Reads the file on request, and takes it as it is. Only a missing one leaves the picture, which may
    /// be all that is left of it.
    pub fn read_as_it_is(path: &Path, shown: Option<&Document>) -> Self {
        match Loaded::read(path, Document::open) {
            loaded @ Loaded { document: Err(Trouble { is_missing: false, .. }), .. } => {
                Self { version: Some(loaded), trouble: None }
            }
            loaded => Self::of(loaded, shown),
        }
    }

    fn of(loaded: Loaded, shown: Option<&Document>) -> Self {
        match &loaded.document {
            Ok(document) if shown.is_some_and(|shown| is_same(shown, document)) => Self::default(),
            Ok(_) => Self { version: Some(loaded), trouble: None },
            Err(trouble) => Self { version: None, trouble: Some(trouble.clone()) },
        }
    }
}

/// A rewrite with the same content must not wipe out the comparison with the version before.
fn is_same(a: &Document, b: &Document) -> bool {
    let facts = |document: &Document| (document.source(), document.header(), document.file_bytes());
    facts(a) == facts(b)
        && if a.source().is_qoi() {
            a.qoi_bytes().as_deref().ok() == b.qoi_bytes().as_deref().ok()
        } else {
            a.pixels() == b.pixels()
        }
}
