//! Telling without reading a file whether it has changed.

use std::fs;
use std::path::Path;
use std::time::{Duration, SystemTime};

/// The coarsest clock of a common file system (FAT). Two writes within it can leave the same stamp.
const CLOCK_STEP: Duration = Duration::from_secs(2);

/// What the file system says about a file. It differs after a write.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stamp {
    len: u64,
    modified: Option<SystemTime>,
    /// The inode and the time of its last change, which show a replacement that kept size and date.
    #[cfg(unix)]
    inode: (u64, i64, i64),
}

impl Stamp {
    /// The stamp of the file that `path` leads to, if there is one.
    pub fn of(path: &Path) -> Option<Self> {
        #[cfg(unix)]
        use std::os::unix::fs::MetadataExt;

        let metadata = fs::metadata(path).ok()?;
        Some(Self {
            len: metadata.len(),
            modified: metadata.modified().ok(),
            #[cfg(unix)]
            inode: (metadata.ino(), metadata.ctime(), metadata.ctime_nsec()),
        })
    }

    pub fn bytes(self) -> u64 {
        self.len
    }

    pub fn modified(self) -> Option<SystemTime> {
        self.modified
    }

    pub(super) fn is_recent(&self) -> bool {
        self.modified.and_then(|time| time.elapsed().ok()).is_some_and(|age| age < CLOCK_STEP)
    }
}
