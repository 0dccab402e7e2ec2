//! Giving a new file the access rights of the one that it replaces.

use std::fs::{File, OpenOptions};
use std::io;

use tempfile::NamedTempFile;

#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

/// Creates a file that no one can open who could not open `old`, where the system lets us say so.
#[cfg_attr(not(unix), allow(unused))]
pub(super) fn no_wider_than(old: &File) -> io::Result<OpenOptions> {
    let mut options = File::options();
    #[cfg(unix)]
    unix::limit(&mut options, old)?;
    Ok(options)
}

#[cfg_attr(not(any(unix, windows)), allow(unused))]
pub(super) fn copy(old: &File, new: &NamedTempFile) -> io::Result<()> {
    #[cfg(unix)]
    unix::copy(old, new.as_file())?;
    #[cfg(windows)]
    windows::copy(old, new)?;
    Ok(())
}
