//! The parts of the window. Each reads the state, and sends commands.

pub mod canvas;
mod cause;
pub mod export;
pub mod files;
pub mod grid;
pub mod help;
pub mod inspector;
pub mod legend;
pub mod menu_bar;
pub mod notices;
pub mod rename;
pub mod status_bar;
pub mod welcome;
