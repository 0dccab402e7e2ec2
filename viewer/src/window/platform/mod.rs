//! All that differs from system to system.

#[cfg(all(target_os = "linux", target_env = "gnu"))]
pub mod allocator;
pub mod clipboard;
pub mod dialog;
#[cfg(target_os = "macos")]
pub mod finder;

use std::path::{Path, PathBuf};

/// Whether the system's dialogs and clipboard are there to be used.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Desktop {
    Native,
    Absent,
}

/// A path as people type or paste it: perhaps in quotes, perhaps starting with `~`.
pub fn typed_path(text: &str) -> PathBuf {
    let text = text.trim();
    let unquoted = ['"', '\''].into_iter().find_map(|quote| text.strip_prefix(quote)?.strip_suffix(quote));
    let path = Path::new(unquoted.unwrap_or(text));
    match (path.strip_prefix("~"), std::env::home_dir()) {
        (Ok(rest), Some(home)) => home.join(rest),
        _ => path.to_owned(),
    }
}
