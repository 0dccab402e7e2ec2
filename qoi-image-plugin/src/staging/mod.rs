//! Writing a file so that, whatever goes wrong, its name holds either the old content or the new.
//!
//! The viewer saves through this too, which is why it is public. It is no part of this crate's interface.

mod access;
mod sync;

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

pub use sync::sync;

/// As many links in a row as Linux follows.
const MAX_LINKS: usize = 40;

/// What to do about a file that already has the name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Existing {
    /// Fail with [`ErrorKind::AlreadyExists`].
    Keep,
    /// Take its place.
    Replace,
}

/// A temporary file beside its target. Dropping it removes it.
pub struct Staged {
    temporary: NamedTempFile,
    target: PathBuf,
}

impl Staged {
    /// Starts a file that will be at `path`, or where its links lead, with the access rights of what is there.
    pub fn new(path: &Path) -> io::Result<Self> {
        let target = follow_links(path)?;
        #[cfg(windows)]
        let target = without_length_limit(&target)?;
        // A rename asks only the folder's permission, but a file that we may not write is not ours to replace.
        let old = match File::options().write(true).open(&target) {
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            opened => Some(opened?),
        };
        let mut options = old.as_ref().map_or_else(|| Ok(File::options()), access::no_wider_than)?;
        options.write(true).create_new(true);
        // The target's name is left out, as it may already be as long as a name can be.
        let temporary = tempfile::Builder::new()
            .prefix(".qoi-")
            .suffix(".tmp")
            .make_in(folder_of(&target), |path| options.open(path))?;
        if let Some(old) = old {
            access::copy(&old, &temporary)?;
        }
        Ok(Self { temporary, target })
    }

    /// Takes the content.
    pub fn file(&self) -> &File {
        self.temporary.as_file()
    }

    /// The temporary name.
    pub fn path(&self) -> &Path {
        self.temporary.path()
    }

    /// Waits until the content is on the disk, and gives the file its name.
    pub fn commit(self, existing: Existing) -> io::Result<()> {
        sync(self.file())?;
        let folder = folder_of(&self.target).to_owned();
        self.commit_unsynced(existing)?;
        // Makes the rename outlast a power cut, where the system can. The file is whole either way.
        let _ = File::open(folder).and_then(|folder| sync(&folder));
        Ok(())
    }

    /// Gives the file its name. A power cut may yet empty it.
    pub fn commit_unsynced(self, existing: Existing) -> io::Result<()> {
        let mut temporary = match self.temporary.persist_noclobber(&self.target) {
            Ok(_) => return Ok(()),
            // Some file systems have no rename that refuses to replace.
            Err(refused) if existing == Existing::Replace || fs::symlink_metadata(&self.target).is_err() => {
                refused.file
            }
            Err(refused) => return Err(refused.error),
        };
        // Unlike `persist`, this also replaces a file that a reader has open on Windows.
        fs::rename(temporary.path(), &self.target)?;
        temporary.disable_cleanup(true);
        Ok(())
    }
}

/// Where a chain of symbolic links ends, whether or not a file is there yet.
pub fn follow_links(path: &Path) -> io::Result<PathBuf> {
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

/// Windows takes 260 characters or more only behind `\\?\`. The standard library adds that, but `tempfile` does not.
#[cfg(windows)]
fn without_length_limit(path: &Path) -> io::Result<PathBuf> {
    use std::path::{Component, Prefix};

    let path = std::path::absolute(path)?;
    let mut parts = path.components();
    let Some(Component::Prefix(prefix)) = parts.next() else { return Ok(path) };
    let root = match prefix.kind() {
        Prefix::Disk(letter) => format!(r"\\?\{}:", char::from(letter)).into(),
        Prefix::UNC(server, share) => [r"\\?\UNC".as_ref(), server, share].join(r"\".as_ref()),
        _ => return Ok(path),
    };
    Ok(Path::new(&root).join(parts))
}

#[cfg(all(test, windows))]
mod tests {
    use super::*;

    #[test]
    fn drives_and_shares_get_the_prefix_that_lifts_the_limit() {
        for (path, unlimited) in [
            (r"C:/art/ui\..\a.qoi", r"\\?\C:\art\a.qoi"),
            (r"\\server\share\art\a.qoi", r"\\?\UNC\server\share\art\a.qoi"),
            (r"\\?\C:\a.qoi", r"\\?\C:\a.qoi"),
        ] {
            assert_eq!(without_length_limit(Path::new(path)).unwrap().as_os_str(), unlimited);
        }
    }

    /// Wine has no such limit, so the names themselves are looked at.
    #[test]
    fn neither_name_of_a_rename_is_limited_in_length() {
        let folder = tempfile::tempdir().unwrap();
        let deep = folder.path().join("d".repeat(150)).join("e".repeat(150));
        fs::create_dir_all(&deep).unwrap();
        let staged = Staged::new(&deep.join("a.qoi")).unwrap();
        for name in [staged.path(), &staged.target] {
            assert!(name.to_str().unwrap().starts_with(r"\\?\"), "{name:?}");
        }
        staged.commit(Existing::Keep).unwrap();
        assert!(deep.join("a.qoi").is_file());
    }
}
