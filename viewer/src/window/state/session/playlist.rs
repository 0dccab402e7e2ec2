//! The files that Left and Right walk through.

use std::path::{Path, PathBuf};

use super::Failure;
use crate::document::folder;
use crate::document::text::io_cause;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    Previous,
    Next,
    First,
    Last,
}

#[derive(Default)]
pub struct Playlist {
    paths: Vec<PathBuf>,
    index: usize,
    /// The folder that the list mirrors, unless its files were named one by one.
    folder: Option<PathBuf>,
}

impl Playlist {
    /// The files named and the pictures in the folders named. If there are none, a folder and the reason.
    pub fn gather(named: &[PathBuf]) -> Result<Self, Failure> {
        let mut list = Self::default();
        let mut failure = None;
        for path in named {
            if !path.is_dir() {
                list.paths.push(path.clone());
                continue;
            }
            match folder::pictures(path) {
                Ok(found) if found.is_empty() => {
                    failure = Some(Failure::new(path, "this folder holds no images"))
                }
                Ok(found) => list.paths.extend(found),
                Err(error) => failure = Some(Failure::new(path, io_cause(&error))),
            }
        }
        // One file brings the others in its folder, once the list is refreshed.
        if let [only] = named {
            list.folder = if only.is_dir() { Some(only.clone()) } else { only.parent().map(Path::to_owned) };
        }
        failure.filter(|_| list.paths.is_empty()).map_or(Ok(list), Err)
    }

    pub fn folder(&self) -> Option<&Path> {
        self.folder.as_deref()
    }

    /// Takes a new listing of the folder. The current file stays, even if it is gone or has an odd name.
    pub fn refresh(&mut self, mut listing: Vec<PathBuf>) {
        let Some(current) = self.current().map(Path::to_owned) else { return };
        self.index = listing.iter().position(|path| *path == current).unwrap_or_else(|| {
            let index = listing.partition_point(|path| folder::natural_order(path, &current).is_lt());
            listing.insert(index, current);
            index
        });
        self.paths = listing;
    }

    pub fn current(&self) -> Option<&Path> {
        self.paths.get(self.index).map(PathBuf::as_path)
    }

    /// The current file's index, and the number of files.
    pub fn place(&self) -> Option<(usize, usize)> {
        self.current().map(|_| (self.index, self.paths.len()))
    }

    /// The next file, then the previous one.
    pub fn neighbours(&self) -> impl Iterator<Item = &Path> {
        let indices = [self.index.checked_add(1), self.index.checked_sub(1)];
        indices.into_iter().filter_map(|index| self.paths.get(index?)).map(PathBuf::as_path)
    }

    /// Moves, stopping at either end. Returns whether that led to another file.
    pub fn step(&mut self, step: Step) -> bool {
        let last = self.paths.len().saturating_sub(1);
        let index = match step {
            Step::Previous => self.index.saturating_sub(1),
            Step::Next => last.min(self.index + 1),
            Step::First => 0,
            Step::Last => last,
        };
        std::mem::replace(&mut self.index, index) != index
    }
}
