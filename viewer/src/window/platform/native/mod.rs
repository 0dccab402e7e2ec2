//! Windows and macOS, whose own dialogs and clipboards are reached through rfd and arboard.

mod clipboard;
mod dialog;

use std::io;
use std::path::Path;
use std::process::Command;

use eframe::egui::Context;

pub use self::clipboard::connect_clipboard;
pub use self::dialog::{Dialog, alert};

/// winit does that here.
pub fn follow_theme(_: &Context) {}

/// Shows the file, selected, in Explorer.
#[cfg(windows)]
pub fn reveal(path: &Path) -> io::Result<()> {
    use std::os::windows::process::CommandExt;

    path.symlink_metadata()?;
    // Explorer splits its own command line, at commas too, and ends with status 1 when it succeeds.
    let mut argument = std::ffi::OsString::from("/select,\"");
    argument.extend([std::path::absolute(path)?.as_os_str(), "\"".as_ref()]);
    Command::new("explorer.exe").raw_arg(argument).spawn().map(drop)
}

/// Shows the file, selected, in Finder.
#[cfg(target_os = "macos")]
pub fn reveal(path: &Path) -> io::Result<()> {
    path.symlink_metadata()?;
    let status = Command::new("/usr/bin/open").arg("-R").arg(std::path::absolute(path)?).status()?;
    status.success().then_some(()).ok_or_else(|| io::Error::other("the Finder did not open"))
}
