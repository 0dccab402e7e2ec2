//! What an input argument can be: a file, a folder, or `-`.

use std::io;
use std::path::{Path, PathBuf};

use clap::value_parser;
use walkdir::WalkDir;

use super::terminal::Terminal;
use crate::document::container::{self, ImageFile, Input};
use crate::document::folder::natural_order;
use crate::document::text::io_cause;
use crate::document::{self, Document, LoadError};

/// Whether the argument stands for standard input or output.
pub fn is_dash(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// What to call the input in messages and reports.
pub fn name(path: &Path) -> &Path {
    if is_dash(path) { Path::new("<stdin>") } else { path }
}

/// Decodes the input. Damage is an error: a script would not notice missing pixels.
pub fn open(path: &Path) -> Result<Document, LoadError> {
    Pick::default().open(path)
}

/// Opens the input, and reads nothing yet.
pub fn stream(path: &Path) -> Result<Input, LoadError> {
    if is_dash(path) { Ok(Input::of_pipe(io::stdin())) } else { document::open_input(path) }
}

/// The flag of every command that reads one image of a file.
#[derive(clap::Args, Clone, Copy, Default)]
pub struct Pick {
    /// Which image of a file that holds several, from 1
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..))]
    image: Option<u32>,
}

impl Pick {
    /// From 0.
    pub fn index(self) -> Option<usize> {
        self.image.map(|number| number as usize - 1)
    }

    pub fn read(self, path: &Path) -> Result<ImageFile, LoadError> {
        match self.index() {
            Some(index) => container::image_at(stream(path)?, index),
            None => container::default_image(stream(path)?),
        }
    }

    /// Like [`Self::read`], but without `--image` it finds the faults of all that a container holds.
    pub fn read_to_check(self, path: &Path) -> Result<ImageFile, LoadError> {
        if self.image.is_some() { self.read(path) } else { container::image_to_check(stream(path)?) }
    }

    /// Decodes the image. Damage is an error.
    pub fn open(self, path: &Path) -> Result<Document, LoadError> {
        Document::from_intact_image_file(self.read(path)?)
    }
}

/// Tells what is wrong with the rest of the file that a whole image came from.
pub fn warn_of_other_faults(path: &Path, document: &Document, terminal: &Terminal) {
    document.other_faults().iter().for_each(|fault| terminal.warn_about(name(path), fault));
}

pub fn is_folder(path: &Path) -> bool {
    !is_dash(path) && path.is_dir()
}

/// The arguments, with each folder replaced by the `.qoi` files in its tree.
pub fn with_folders_expanded(arguments: &[PathBuf], terminal: &Terminal) -> Vec<PathBuf> {
    let is_qoi =
        |path: &Path| path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("qoi"));
    let mut files = Vec::new();
    for argument in arguments {
        if !is_folder(argument) {
            files.push(argument.clone());
            continue;
        }
        let tree = Tree::walk(argument, is_qoi, None);
        for (path, cause) in &tree.unreadable {
            terminal.fail_on(path, cause);
        }
        if tree.files.is_empty() && tree.unreadable.is_empty() {
            terminal.fail_on(argument, "no .qoi file in this folder");
        }
        files.extend(tree.files);
    }
    files
}

/// What is under a folder, at any depth and through symbolic links.
#[derive(Default)]
pub struct Tree {
    /// In natural order.
    pub files: Vec<PathBuf>,
    pub other_files: u64,
    pub unreadable: Vec<(PathBuf, String)>,
}

impl Tree {
    /// Finds the files that `is_wanted`, keeping out of the subfolder `avoid`.
    pub fn walk(root: &Path, is_wanted: impl Fn(&Path) -> bool, avoid: Option<&Path>) -> Self {
        // macOS leaves a "._a.png" of attributes beside each "a.png" on foreign disks and in archives.
        let is_sidecar =
            |path: &Path| path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"._"));
        let is_wanted = |path: &Path| is_wanted(path) && !is_sidecar(path);
        let avoid = avoid.and_then(|folder| folder.canonicalize().ok());
        let is_avoided = |entry: &walkdir::DirEntry| {
            avoid.is_some()
                && entry.depth() > 0
                && entry.file_type().is_dir()
                && entry.path().canonicalize().ok() == avoid
        };
        let entries = WalkDir::new(root).follow_links(true).sort_by(|a, b| natural_order(a.path(), b.path()));
        let mut tree = Self::default();
        for entry in entries.into_iter().filter_entry(|entry| !is_avoided(entry)) {
            match entry {
                Ok(entry) if entry.file_type().is_dir() => {}
                Ok(entry) if entry.file_type().is_file() && is_wanted(entry.path()) => {
                    tree.files.push(entry.into_path())
                }
                Ok(_) => tree.other_files += 1,
                Err(error) => match (error.path().unwrap_or(root), error.io_error()) {
                    // A link back to a folder above, whose files are found anyway.
                    (_, None) => {}
                    (path, Some(_)) if path.is_symlink() && !path.exists() && !is_wanted(path) => {
                        tree.other_files += 1
                    }
                    (path, Some(cause)) => tree.unreadable.push((path.to_owned(), io_cause(cause))),
                },
            }
        }
        tree
    }
}
