//! The files that Left and Right walk through.

use std::path::{Path, PathBuf};

use super::lister::Entry;
use super::open_file::Failure;
use super::picture::next_id;
use crate::document::folder;
use crate::document::text::io_cause;
use crate::document::watch::Stamp;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    Previous,
    Next,
    First,
    Last,
}

impl Step {
    /// Where it leads from `index` of `count`, unless that is nowhere new.
    pub fn from(self, index: usize, count: usize) -> Option<usize> {
        let reached = match self {
            Self::Previous => index.checked_sub(1)?,
            Self::Next => index + 1,
            Self::First => 0,
            Self::Last => count.checked_sub(1)?,
        };
        (reached != index && reached < count).then_some(reached)
    }
}

#[derive(Default)]
pub struct Playlist {
    entries: Vec<Entry>,
    index: usize,
    /// The folder that the list mirrors, unless its files were named one by one.
    folder: Option<PathBuf>,
    revision: u64,
}

impl Playlist {
    /// The files named and the pictures in the folders named. If there are none, a folder and the reason.
    pub(super) fn gather(named: &[PathBuf]) -> Result<Self, Failure> {
        let mut list = Self { revision: next_id(), ..Self::default() };
        let mut failure = None;
        for path in named {
            match if path.is_dir() { folder::pictures(path) } else { Ok(vec![path.clone()]) } {
                Ok(found) if found.is_empty() => {
                    failure = Some(Failure::new(path, "this folder holds no images"))
                }
                Ok(found) => list.entries.extend(found.into_iter().map(Entry::of)),
                Err(error) => failure = Some(Failure::new(path, io_cause(&error))),
            }
        }
        // One file brings the others in its folder, once the list is refreshed.
        if let [only] = named {
            list.folder = if only.is_dir() { Some(only.clone()) } else { only.parent().map(Path::to_owned) };
        }
        failure.filter(|_| list.entries.is_empty()).map_or(Ok(list), Err)
    }

    pub fn folder(&self) -> Option<&Path> {
        self.folder.as_deref()
    }

    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// Differs between any two lists of entries.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    pub fn current(&self) -> Option<&Path> {
        self.entries.get(self.index).map(|entry| entry.path.as_path())
    }

    /// The current file's index, and the number of files.
    pub fn place(&self) -> Option<(usize, usize)> {
        self.current().map(|_| (self.index, self.entries.len()))
    }

    pub fn position(&self, path: &Path) -> Option<usize> {
        self.entries.iter().position(|entry| entry.path == path)
    }

    /// Takes a new listing of the folder. The current file stays, even if it is gone or has an odd name.
    pub(super) fn refresh(&mut self, mut listing: Vec<Entry>) {
        let found = self.current().map(|current| {
            let position = listing.iter().position(|entry| entry.path == current);
            position.or_else(|| position_in_other_case(&listing, current)).unwrap_or_else(|| {
                let index =
                    listing.partition_point(|entry| folder::natural_order(&entry.path, current).is_lt());
                listing.insert(index, Entry::of(current.to_owned()));
                index
            })
        });
        (self.entries, self.index, self.revision) = (listing, found.unwrap_or(0), next_id());
    }

    /// Makes the file at `index` current. One that is gone from the folder is forgotten once it is left.
    pub(super) fn go_to(&mut self, index: usize) {
        let left = std::mem::replace(&mut self.index, index);
        if left != index && self.folder.is_some() && self.entries[left].stamp.is_none() {
            self.remove(left);
        }
    }

    /// If that was the current file, the next takes its place.
    pub(super) fn remove(&mut self, index: usize) {
        self.entries.remove(index);
        self.index = (self.index - usize::from(index < self.index)).min(self.entries.len().saturating_sub(1));
        self.revision = next_id();
    }

    /// Returns the file's index.
    pub(super) fn insert(&mut self, path: &Path) -> usize {
        self.position(path).unwrap_or_else(|| {
            let index =
                self.entries.partition_point(|entry| folder::natural_order(&entry.path, path).is_lt());
            self.index += usize::from(index <= self.index && !self.entries.is_empty());
            self.entries.insert(index, Entry::of(path.to_owned()));
            self.revision = next_id();
            index
        })
    }
}

/// Where case is ignored, `PIC.QOI` opens the file that is listed as `pic.qoi`.
fn position_in_other_case(listing: &[Entry], path: &Path) -> Option<usize> {
    let name = |path: &Path| path.file_name().map(|name| name.to_string_lossy().to_lowercase());
    let (wanted, stamp) = (name(path), Some(Stamp::of(path)?));
    listing.iter().position(|entry| entry.stamp == stamp && name(&entry.path) == wanted)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn file_that_was_named_in_another_case_is_listed_once() {
        let folder = tempfile::tempdir().unwrap();
        let named = folder.path().join("PIC.QOI");
        std::fs::write(&named, "").unwrap();
        let listed = Entry { path: folder.path().join("pic.qoi"), stamp: Stamp::of(&named) };
        let Ok(mut playlist) = Playlist::gather(&[named]) else { panic!("a file was named") };
        playlist.refresh(vec![listed.clone()]);
        assert_eq!(playlist.entries(), [listed]);
    }
}
