//! One image of a file, as it was at one moment.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::document::watch::Stamp;
use crate::document::{Contents, Document, LoadError};

/// A file, and which of its images. Without an index, that is its default.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Address {
    pub path: PathBuf,
    pub image: Option<usize>,
}

impl Address {
    pub fn of_file(path: &Path) -> Self {
        Self { path: path.to_owned(), image: None }
    }
}

/// An image's place among those of its file.
#[derive(Clone)]
pub struct Part {
    pub contents: Arc<Contents>,
    pub index: usize,
    /// That of the file when it was listed.
    stamp: Option<Stamp>,
}

/// Why a file gives no picture.
#[derive(Clone)]
pub struct Trouble {
    pub reason: String,
    pub is_missing: bool,
}

/// What to make of a QOI image that lacks pixels.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Damaged {
    Shown,
    Refused,
}

#[derive(Clone)]
pub struct Loaded {
    /// Taken before the file was read, so that a write during the read shows as a change.
    pub stamp: Option<Stamp>,
    pub part: Option<Part>,
    pub document: Result<Arc<Document>, Trouble>,
}

impl Loaded {
    /// `sibling` is another image of the same file, whose listing serves if the file has not changed.
    pub fn read(address: &Address, sibling: Option<&Part>, damaged: Damaged) -> Self {
        let (stamp, mut part) = (Stamp::of(&address.path), None);
        let read = || -> Result<Document, LoadError> {
            let contents = match sibling.filter(|sibling| sibling.stamp == stamp) {
                Some(sibling) => Arc::clone(&sibling.contents),
                None => Arc::new(Contents::open(&address.path)?),
            };
            let index = address.image.unwrap_or(contents.default_index()).min(contents.count() - 1);
            let Part { contents, .. } = part.insert(Part { contents, index, stamp });
            if damaged == Damaged::Shown { contents.image(index) } else { contents.intact_image(index) }
        };
        let trouble = |reason: &str, is_missing| Err(Trouble { reason: reason.to_owned(), is_missing });
        let document = match catch_unwind(AssertUnwindSafe(read)) {
            Ok(Ok(document)) => Ok(Arc::new(document)),
            Ok(Err(error)) if error.is_not_found() => trouble("the file is missing", true),
            Ok(Err(error)) => trouble(&error.to_string(), false),
            Err(_) => trouble("the decoder for its format failed", false),
        };
        Self { stamp, part, document }
    }

    pub fn memory(&self) -> u64 {
        self.document.as_ref().map_or(0, |document| document.memory_bytes() as u64)
    }
}
