//! Live reload: decodes a file again whenever it changes.

use std::fs::{self, File};
use std::io::Read;
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use eframe::egui::Context;

use super::loaded::{Address, Damaged, Loaded, Part, Trouble};
use crate::document::Document;
use crate::document::watch::{Stamp, Watch};

/// A larger previous version goes as soon as its file changes again, so that three are never held.
const LARGEST_KEPT_THROUGH_A_RELOAD: usize = 16 << 20;

/// What became of the file since the window last looked.
#[derive(Default)]
pub struct Update {
    /// The newest version that can be shown, if it is not the one on screen.
    pub version: Option<Loaded>,
    /// The file's other images can change while the one on screen does not.
    pub part: Option<Part>,
    /// Why the file cannot be shown as it is now.
    pub trouble: Option<Trouble>,
}

/// Keeps the version before the one on screen alive, for comparison.
#[derive(Clone, Default)]
pub struct Keepsake(Arc<Mutex<Option<Arc<Document>>>>);

impl Keepsake {
    pub fn keep(&self, document: Arc<Document>) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = Some(document);
    }

    fn make_room(&self) {
        let mut kept = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        kept.take_if(|document| document.memory_bytes() > LARGEST_KEPT_THROUGH_A_RELOAD);
    }
}

pub struct Follower {
    watch: Watch,
    /// Only the newest is kept, so that versions do not pile up behind a hidden window.
    update: Arc<Mutex<Option<Update>>>,
}

impl Follower {
    /// Follows a file, which had the stamp `seen` when it gave the document `shown`.
    pub fn start(
        ctx: &Context,
        address: &Address,
        seen: Option<Stamp>,
        mut shown: Option<Arc<Document>>,
        previous: Keepsake,
    ) -> Self {
        let update = Arc::new(Mutex::new(None::<Update>));
        let (ctx, file, slot) = (ctx.clone(), address.clone(), Arc::clone(&update));
        let watch = Watch::start(&address.path, seen, move || {
            let next = if shown.as_deref().is_some_and(|shown| still_holds(&file.path, shown)) {
                Update::default()
            } else {
                previous.make_room();
                Update::read(&file, shown.as_deref())
            };
            if let Some(Loaded { document: Ok(document), .. }) = &next.version {
                shown = Some(Arc::clone(document));
            }
            let mut slot = slot.lock().unwrap_or_else(PoisonError::into_inner);
            let unseen = slot.take().and_then(|earlier| earlier.version);
            *slot = Some(Update { version: next.version.or(unseen), ..next });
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
    fn read(address: &Address, shown: Option<&Document>) -> Self {
        let is_good = shown.is_some_and(|shown| shown.damage().is_none());
        Self::of(Loaded::read(address, None, if is_good { Damaged::Refused } else { Damaged::Shown }), shown)
    }

    /// Reads the file on request, and takes it as it is. Only a missing one leaves the picture, which may
    /// be all that is left of it.
    pub fn read_as_it_is(address: &Address, shown: Option<&Document>) -> Self {
        let loaded = Loaded::read(address, None, Damaged::Shown);
        let is_unreadable = loaded.document.as_ref().is_err_and(|trouble| !trouble.is_missing);
        Self::of(loaded, shown.filter(|_| !is_unreadable))
    }

    fn of(loaded: Loaded, shown: Option<&Document>) -> Self {
        let part = loaded.part.clone();
        match (&loaded.document, shown) {
            (Ok(document), Some(shown)) if is_same(shown, document) => Self { part, ..Self::default() },
            (Err(trouble), Some(_)) => Self { version: None, part, trouble: Some(trouble.clone()) },
            _ => Self { version: Some(loaded), part, trouble: None },
        }
    }
}

/// Whether a file is just the document's QOI bytes. One write can be reported twice, and decoding it
/// again would cost a third version's memory, or the previous version.
fn still_holds(path: &Path, document: &Document) -> bool {
    let Some(Ok(bytes)) = document.source().is_qoi().then(|| document.qoi_bytes()) else { return false };
    let len = bytes.len() as u64;
    let mut buffer = vec![0; 64 << 10];
    document.file_bytes() == Some(len)
        && fs::metadata(path).is_ok_and(|file| file.len() == len)
        && File::open(path).is_ok_and(|mut file| {
            bytes.chunks(buffer.len()).all(|expected| {
                let found = &mut buffer[..expected.len()];
                file.read_exact(found).is_ok() && found == expected
            })
        })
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

#[cfg(test)]
mod tests {
    use std::time::{Duration, Instant};

    use qoi_codec::{Channels, Colorspace, Header};

    use super::*;

    #[test]
    fn a_large_previous_version_stays_until_the_file_really_changes() {
        let folder = tempfile::tempdir().unwrap();
        let (address, staged) = (Address::of_file(&folder.path().join("a.qoi")), folder.path().join("next"));
        let header = Header::new(2100, 2100, Channels::Rgb, Colorspace::Srgb).unwrap();
        let write = |grey| {
            fs::write(
                &staged,
                qoi_codec::encode(header, &vec![grey; header.decoded_len().unwrap()]).unwrap(),
            )
            .unwrap();
            fs::rename(&staged, &address.path).unwrap();
        };
        let version = |grey| {
            write(grey);
            Loaded::read(&address, None, Damaged::Shown).document.ok()
        };
        let previous = Keepsake(Arc::new(Mutex::new(version(100))));
        // With no stamp, the file counts as changed.
        let follower = Follower::start(&Context::default(), &address, None, version(101), previous.clone());
        let wait_for = |is_wanted: fn(Update) -> bool| {
            let start = Instant::now();
            while !follower.poll().is_some_and(is_wanted) {
                assert!(start.elapsed() < Duration::from_secs(120));
                std::thread::sleep(Duration::from_millis(1));
            }
        };
        wait_for(|update| update.version.is_none());
        assert!(previous.0.lock().unwrap().is_some());
        write(102);
        wait_for(|update| update.version.is_some());
        assert!(previous.0.lock().unwrap().is_none());
    }
}
