//! Writing a file so that, whatever goes wrong, its name holds either the old content or the new.

mod identity;

use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

pub use identity::{identities, identity};
pub use qoi_image_plugin::staging::Existing;
use qoi_image_plugin::staging::Staged;

use super::text::io_cause;

/// The temporary files that are being written.
static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// Why a file was not saved. The message leaves the file's name to the caller.
#[derive(Debug, thiserror::Error)]
pub enum SaveError {
    #[error("already exists")]
    Exists,
    #[error("not saved: this is a folder")]
    Folder,
    #[error("not saved: its folder does not exist")]
    NoFolder,
    #[error("not saved: {}", io_cause(.0))]
    NotCreated(#[from] io::Error),
    #[error("not saved: {}; the old file is unchanged", io_cause(.0))]
    NotReplaced(io::Error),
}

/// Writes a temporary file, syncs it and renames it. Access rights are kept and symbolic links followed.
pub fn save(path: &Path, bytes: &[u8], existing: Existing) -> Result<(), SaveError> {
    save_with(path, bytes, existing, Content::Original)
}

/// Like [`save`], for output that can be made again. It waits for the disk only when it replaces content, as
/// that takes longer than converting most images. An empty file is filled in place.
pub fn save_derived(path: &Path, bytes: &[u8], existing: Existing) -> Result<(), SaveError> {
    save_with(path, bytes, existing, Content::Derived)
}

/// Tells before any work is done whether a save would be refused for what is at `path` now.
pub fn check(path: &Path, existing: Existing) -> Result<(), SaveError> {
    current_occupant(path, existing).map(drop)
}

/// Removes the temporary files of the saves in progress and runs `exit`, during which no save can start.
pub fn abandon_all(exit: impl FnOnce()) {
    let unfinished = unfinished();
    for path in unfinished.iter() {
        // It may have been renamed this instant, and then it is whole.
        let _ = fs::remove_file(path);
    }
    exit();
}

#[derive(Clone, Copy, PartialEq)]
enum Content {
    Original,
    Derived,
}

fn save_with(path: &Path, bytes: &[u8], existing: Existing, content: Content) -> Result<(), SaveError> {
    let is_derived = content == Content::Derived;
    match current_occupant(path, existing)? {
        // A pipe or a device is written to. A rename would put a file in its place.
        Some(old) if !old.is_file() => Ok(File::options().write(true).open(path)?.write_all(bytes)?),
        Some(old) if old.len() == 0 && is_derived => fill(path, bytes).map_err(SaveError::NotReplaced),
        Some(_) => stage(path, bytes, |staged| staged.commit(existing)).map_err(SaveError::NotReplaced),
        None => {
            let commit = if is_derived { Staged::commit_unsynced } else { Staged::commit };
            stage(path, bytes, |staged| commit(staged, existing)).map_err(|error| match error.kind() {
                io::ErrorKind::AlreadyExists => SaveError::Exists,
                io::ErrorKind::NotFound => SaveError::NoFolder,
                _ => error.into(),
            })
        }
    }
}

fn current_occupant(path: &Path, existing: Existing) -> Result<Option<Metadata>, SaveError> {
    match fs::metadata(path) {
        Ok(old) if old.is_dir() => Err(SaveError::Folder),
        Ok(old) if existing == Existing::Keep && !is_stream(&old) => Err(SaveError::Exists),
        Ok(old) => Ok(Some(old)),
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        Err(error) => Err(error.into()),
    }
}

fn stage(path: &Path, bytes: &[u8], commit: impl FnOnce(Staged) -> io::Result<()>) -> io::Result<()> {
    // Held across the creation, so that `abandon_all` cannot miss the file.
    let mut unfinished = unfinished();
    let staged = Staged::new(path)?;
    unfinished.push(staged.path().to_owned());
    drop(unfinished);
    let _listed = Listed(staged.path().to_owned());
    staged.file().write_all(bytes)?;
    commit(staged)
}

/// Whoever made an empty file for us, as Thunar's thumbnail service does, may hold it open and would miss a rename.
fn fill(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut file = File::options().write(true).open(path)?;
    // Keeps `abandon_all` waiting until the file is whole, or empty again.
    let _unfinished = unfinished();
    file.write_all(bytes).inspect_err(|_| drop(file.set_len(0)))
}

/// An entry of [`UNFINISHED`], which leaves the list when dropped.
struct Listed(PathBuf);

impl Drop for Listed {
    fn drop(&mut self) {
        unfinished().retain(|path| *path != self.0);
    }
}

fn unfinished() -> MutexGuard<'static, Vec<PathBuf>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Whether writing here destroys no stored content.
fn is_stream(metadata: &Metadata) -> bool {
    #[cfg(unix)]
    {
        use std::os::unix::fs::FileTypeExt;
        metadata.file_type().is_fifo() || metadata.file_type().is_char_device()
    }
    #[cfg(not(unix))]
    !metadata.is_file()
}
