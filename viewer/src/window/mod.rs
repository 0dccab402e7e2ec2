//! The `qoi-viewer` window, in rooms that each import only from those after them: [`app`], [`panels`],
//! [`widgets`], [`command`], [`state`], [`platform`].
//!
//! Panels read the state and return a command for each thing that they want done. The [`App`] carries the
//! commands out, and hands all file and pixel work to a job.

mod app;
mod command;
mod panels;
mod platform;
mod state;
mod widgets;

pub use app::App;
pub use app::launch::{Launch, run};
pub use platform::Desktop;
