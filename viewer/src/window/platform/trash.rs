//! Moving a file to the system's trash, and back. Where there is no trash, the file stays.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

/// A file in the trash.
#[derive(Clone, Debug)]
pub struct Trashed {
    path: PathBuf,
    /// `None` if the trash does not tell where it put the file.
    item: Option<bin::Item>,
}

impl Trashed {
    /// Moves a file, or a link and not its target. This can take as long as a copy.
    pub fn new(path: &Path) -> io::Result<Self> {
        if path.symlink_metadata()?.is_dir() {
            return Err(io::Error::new(ErrorKind::IsADirectory, "this is a folder"));
        }
        let path = std::path::absolute(path)?;
        Ok(Self { item: bin::put(&path)?, path })
    }

    /// Where the file was.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Puts the file back, but never over another. After a failure it is still in the trash.
    pub fn restore(&self) -> io::Result<()> {
        if self.path.symlink_metadata().is_ok() {
            return Err(io::Error::new(ErrorKind::AlreadyExists, "another file has its name now"));
        }
        let item =
            self.item.as_ref().ok_or_else(|| io::Error::other("only the file manager can restore it"))?;
        bin::take(item, &self.path).map_err(|error| match error.kind() {
            ErrorKind::NotFound => io::Error::new(ErrorKind::NotFound, "it is no longer in the trash"),
            _ => error,
        })
    }
}

#[cfg(not(target_os = "macos"))]
mod bin {
    use std::path::Path;
    use std::{fs, io};

    pub use trash::TrashItem as Item;
    use trash::os_limited;

    /// The trash may hold earlier files of this name, even of the same second. Ours is the one that is new.
    pub fn put(path: &Path) -> io::Result<Option<Item>> {
        let namesakes = || {
            let items = os_limited::list().unwrap_or_default().into_iter();
            items.filter(|item| Some(item.name.as_os_str()) == path.file_name()).collect::<Vec<_>>()
        };
        let before = namesakes();
        trash::delete(path).map_err(cause)?;
        let new: Vec<_> = namesakes().into_iter().filter(|item| !before.contains(item)).collect();
        Ok(<[Item; 1]>::try_from(new).ok().map(|[item]| item))
    }

    pub fn take(item: &Item, path: &Path) -> io::Result<()> {
        os_limited::restore_all([item.clone()]).map_err(cause).inspect_err(|error| {
            // The library reserves the name with an empty file, and leaves it if the trash is on another disk.
            let is_placeholder = path.metadata().is_ok_and(|found| found.len() == 0);
            if error.kind() == io::ErrorKind::CrossesDevices && is_placeholder {
                let _ = fs::remove_file(path);
            }
        })
    }

    /// The library's own wording is a dump of its struct.
    fn cause(error: trash::Error) -> io::Error {
        match error {
            #[cfg(unix)]
            trash::Error::FileSystem { source, .. } => source,
            trash::Error::Os { description, .. } | trash::Error::Unknown { description } => {
                io::Error::other(description)
            }
            trash::Error::RestoreCollision { .. } => io::ErrorKind::AlreadyExists.into(),
            _ => io::Error::other("the trash cannot reach it"),
        }
    }
}

/// The `trash` crate cannot restore on macOS.
#[cfg(target_os = "macos")]
mod bin {
    use std::path::Path;
    use std::{fs, io};

    use objc2_foundation::{NSFileManager, NSURL};

    pub type Item = std::path::PathBuf;

    pub fn put(path: &Path) -> io::Result<Option<Item>> {
        let address = NSURL::from_file_path(path).ok_or(io::ErrorKind::InvalidFilename)?;
        let mut moved = None;
        NSFileManager::defaultManager()
            .trashItemAtURL_resultingItemURL_error(&address, Some(&mut moved))
            .map_err(|error| io::Error::other(error.localizedDescription().to_string()))?;
        Ok(moved.and_then(|address| address.to_file_path()))
    }

    pub fn take(item: &Item, path: &Path) -> io::Result<()> {
        path.parent().map_or(Ok(()), fs::create_dir_all)?;
        fs::rename(item, path)
    }
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use std::process::Command;
    use std::{env, fs, thread};

    use super::*;
    use crate::document::text::io_cause;

    /// Runs `test` in a process of its own, whose home and trash are in a temporary folder.
    fn in_own_home(test: impl FnOnce(&Path, &Path)) {
        if let Some(home) = env::var_os("QOI_TEST_HOME").map(PathBuf::from) {
            return test(&home, &home.join(".local/share/Trash"));
        }
        let home = tempfile::tempdir().unwrap();
        let mut again = Command::new(env::current_exe().unwrap());
        again.args(["--exact", thread::current().name().unwrap()]).env_remove("XDG_DATA_HOME");
        let output = again.env("HOME", home.path()).env("QOI_TEST_HOME", home.path()).output().unwrap();
        let report = String::from_utf8_lossy(&output.stdout);
        assert!(report.contains("ok. 1 passed"), "{report}");
    }

    fn trashed(path: &Path, text: &str) -> Trashed {
        fs::write(path, text).unwrap();
        Trashed::new(path).unwrap()
    }

    #[test]
    fn each_of_several_namesakes_comes_back_as_itself_and_never_over_another() {
        in_own_home(|home, trash| {
            let path = home.join("a 100%.qoi");
            let [_, second, third] = ["first", "second", "third"].map(|text| trashed(&path, text));
            assert!(!path.exists());
            assert_eq!(fs::read(trash.join("files/a 100%.qoi")).unwrap(), b"first");

            second.restore().unwrap();
            assert_eq!(io_cause(&third.restore().unwrap_err()), "another file has its name now");
            assert_eq!(fs::read(second.path()).unwrap(), b"second");
            fs::remove_file(&path).unwrap();
            third.restore().unwrap();
            assert_eq!(fs::read(&path).unwrap(), b"third");
        });
    }

    #[test]
    fn link_goes_and_its_target_stays() {
        in_own_home(|home, _| {
            let (link, target) = (home.join("link.qoi"), home.join("target.qoi"));
            fs::write(&target, "kept").unwrap();
            std::os::unix::fs::symlink(&target, &link).unwrap();
            let gone = Trashed::new(&link).unwrap();
            assert!(target.exists() && !link.is_symlink());
            gone.restore().unwrap();
            assert_eq!(fs::read_link(&link).unwrap(), target);
        });
    }

    #[test]
    fn without_a_trash_the_file_stays() {
        in_own_home(|home, trash| {
            fs::create_dir_all(trash.parent().unwrap()).unwrap();
            fs::write(trash, "not a folder").unwrap();
            let path = home.join("a.qoi");
            fs::write(&path, "kept").unwrap();
            assert_eq!(io_cause(&Trashed::new(&path).unwrap_err()), "not a directory");
            assert_eq!(fs::read(&path).unwrap(), b"kept");
            assert_eq!(io_cause(&Trashed::new(home).unwrap_err()), "this is a folder");
        });
    }

    #[test]
    fn emptied_trash_restores_nothing() {
        in_own_home(|home, trash| {
            let gone = trashed(&home.join("a.qoi"), "text");
            fs::remove_dir_all(trash).unwrap();
            assert_eq!(io_cause(&gone.restore().unwrap_err()), "it is no longer in the trash");
            assert!(!gone.path().exists());
        });
    }
}
