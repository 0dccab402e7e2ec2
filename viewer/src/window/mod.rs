//! The `qoi-viewer` window.
//!
//! Panels read the [`state`] and return a [`command`] for each thing that they want done. The [`App`]
//! carries the commands out, and hands all file and pixel work to a [`job`].

#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod allocator;
mod app;
mod canvas;
mod clipboard;
mod command;
mod command_table;
mod export;
mod files;
#[cfg(target_os = "macos")]
mod finder;
mod help;
mod inspector;
mod job;
mod launch;
mod legend;
mod menu_bar;
mod notices;
mod region;
mod session;
mod settings;
mod sheet;
mod state;
mod status_bar;
mod table;
mod theme;
mod welcome;
mod widgets;

pub use app::App;
pub use launch::{Desktop, Launch, run};
