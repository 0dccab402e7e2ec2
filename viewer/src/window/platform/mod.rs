//! All that differs from system to system.
//!
//! [`clipboard`] and [`dialog`] say what the window needs. `freedesktop` provides it on Linux and the BSDs, and
//! `native` on Windows and macOS, under the same names.

#[cfg(all(target_os = "linux", target_env = "gnu"))]
pub mod allocator;
pub mod clipboard;
pub mod clipboard_keys;
pub mod dialog;
#[cfg(target_os = "macos")]
pub mod finder;
#[cfg(not(any(windows, target_os = "macos")))]
mod freedesktop;
#[cfg(any(windows, target_os = "macos"))]
mod native;
pub mod placement;
pub mod trash;
pub mod typed;

#[cfg(not(any(windows, target_os = "macos")))]
pub use self::freedesktop::{Dialog, alert, connect_clipboard, follow_theme, reveal};
#[cfg(any(windows, target_os = "macos"))]
pub use self::native::{Dialog, alert, connect_clipboard, follow_theme, reveal};

/// Whether the system's dialogs and clipboard are there to be used.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Desktop {
    Native,
    Absent,
}
