//! Files that hold images: G-code, GameMaker's, frames and compressed files.

mod commands;
mod compressed;
mod extract;
mod frames;
mod gamemaker;
mod gcode;
mod listing;
#[cfg(target_os = "linux")]
mod memory;
mod mutations;
mod wrappers;
