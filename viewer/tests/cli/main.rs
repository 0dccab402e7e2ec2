//! Runs the real `qoi` program.

mod batch;
mod check;
mod compare;
mod containers;
mod convert;
#[cfg(target_os = "linux")]
mod desktop;
mod diff;
mod habits;
mod import;
mod near_lossless;
mod nothing_lost;
mod packaging;
mod pictures;
mod reference_files;
mod repair;
mod sandbox;
mod stats;
mod thumbnail;
