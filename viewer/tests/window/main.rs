//! Works the window as a person would: by labels, keys and the pointer, judged by what it says and shows.
//!
//! Only the tests in `real` need a display.

mod breakdown;
mod charts;
mod compare;
mod containers;
mod driver;
mod export;
mod file_actions;
mod findings;
mod flipbook;
mod folder;
mod grid;
mod huge;
mod live_reload;
mod looking;
mod maps;
mod notices;
mod op_list;
mod opening;
mod pictures;
mod pixel;
#[cfg(target_os = "linux")]
mod real;
mod reference;
mod saving;
mod settings;
mod viewing;
