//! Writing a file so that, whatever goes wrong, its name holds either the old content or the new.

mod access;

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, Write};
use std::path::{self, Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::NamedTempFile;

use super::text::io_cause;

/// As many links in a row as Linux follows.
const MAX_LINKS: usize = 40;

/// The temporary files that are being written.
static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// What to do about a file that already has the name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Existing {
    Keep,
    Replace,
}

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
    save_with(path, bytes, existing, Sync::Always)
}

/// Like [`save`], for output that can be made again: it waits for the disk only when it replaces a file.
/// That wait takes longer than converting most images.
pub fn save_derived(path: &Path, bytes: &[u8], existing: Existing) -> Result<(), SaveError> {
    save_with(path, bytes, existing, Sync::WhenReplacing)
}

/// Tells before any work is done whether a save would be refused for what is at `path` now.
pub fn check(path: &Path, existing: Existing) -> Result<(), SaveError> {
    current_occupant(path, existing).map(drop)
}

/// Equal for two paths that lead to the same file, or will once it is saved.
pub fn identity(path: &Path) -> PathBuf {
    let target = follow_links(path).and_then(path::absolute).unwrap_or_else(|_| path.to_owned());
    let resolve = |known: &Path| {
        let to_come = target.strip_prefix(known).ok()?;
        Some(known.canonicalize().ok()?.components().chain(to_come.components()).collect())
    };
    let resolved: PathBuf = target.ancestors().find_map(resolve).unwrap_or_else(|| target.clone());
    // Their usual file systems ignore case.
    if cfg!(any(windows, target_os = "macos")) {
        resolved.to_string_lossy().to_lowercase().into()
    } else {
        resolved
    }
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
enum Sync {
    Always,
    WhenReplacing,
}

fn save_with(path: &Path, bytes: &[u8], existing: Existing, sync: Sync) -> Result<(), SaveError> {
    match current_occupant(path, existing)? {
        Some(old) if old.is_file() => replace(&follow_links(path)?, bytes).map_err(SaveError::NotReplaced),
        // A pipe or a device is written to. A rename would put a file in its place.
        Some(_) => Ok(File::options().write(true).open(path)?.write_all(bytes)?),
        None => create(&follow_links(path)?, bytes, existing, sync).map_err(|error| match error.kind() {
            io::ErrorKind::AlreadyExists => SaveError::Exists,
            io::ErrorKind::NotFound => SaveError::NoFolder,
            _ => error.into(),
        }),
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

fn create(target: &Path, bytes: &[u8], existing: Existing, sync: Sync) -> io::Result<()> {
    let (mut temporary, _listed) = temporary_beside(target, File::options())?;
    temporary.as_file_mut().write_all(bytes)?;
    if sync == Sync::Always {
        temporary.as_file().sync_all()?;
    }
    match temporary.persist_noclobber(target) {
        Ok(_) => {}
        // Some file systems have no rename that refuses to replace.
        Err(refused) if existing == Existing::Replace || fs::symlink_metadata(target).is_err() => {
            refused.file.persist(target)?;
        }
        Err(refused) => return Err(refused.error),
    }
    if sync == Sync::Always {
        sync_folder_of(target);
    }
    Ok(())
}

fn replace(target: &Path, bytes: &[u8]) -> io::Result<()> {
    // A rename asks only the folder's permission, but a file that we may not write is not ours to replace.
    let old_file = File::options().write(true).open(target)?;
    let (mut temporary, _listed) = temporary_beside(target, access::private())?;
    temporary.as_file_mut().write_all(bytes)?;
    access::copy(old_file, temporary.as_file())?;
    temporary.as_file().sync_all()?;
    temporary.persist(target)?;
    sync_folder_of(target);
    Ok(())
}

/// Where a chain of symbolic links ends, whether or not a file is there yet.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        match fs::read_link(&path) {
            Ok(next) => path = folder_of(&path).join(next),
            Err(_) => return Ok(path),
        }
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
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

fn temporary_beside(target: &Path, mut options: OpenOptions) -> io::Result<(NamedTempFile, Listed)> {
    options.write(true).create_new(true);
    // Held across the creation, so that `abandon_all` cannot miss the file.
    let mut unfinished = unfinished();
    // The target's name is left out, as it may already be as long as a name can be.
    let temporary = tempfile::Builder::new()
        .prefix(".qoi-")
        .suffix(".tmp")
        .make_in(folder_of(target), |path| options.open(path))?;
    let path = temporary.path().to_owned();
    unfinished.push(path.clone());
    Ok((temporary, Listed(path)))
}

/// Makes the rename outlast a power cut, where the system can. The file is whole either way.
fn sync_folder_of(target: &Path) {
    let _ = File::open(folder_of(target)).and_then(|folder| folder.sync_all());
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
