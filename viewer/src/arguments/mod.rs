//! What the two programs' command lines share.

mod wildcards;

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{CommandFactory, Parser};

/// Shows a picture, and where every byte of its QOI encoding goes. Press ? in the window for the keys.
// Defined here, as `qoi` writes its manual page even when it is built without the window.
#[derive(Parser)]
#[command(name = "qoi-viewer", version)]
pub struct Viewer {
    /// Images of any format that qoi convert reads, or folders of them
    #[arg(value_name = "FILE | FOLDER")]
    pub paths: Vec<PathBuf>,
    /// The image that the picture should equal. Both are followed as they change
    #[arg(long, value_name = "FILE")]
    pub reference: Option<PathBuf>,
}

impl Viewer {
    /// What this process was asked to show. Exits after help, and on wrong usage.
    pub fn of_this_process() -> Self {
        Self::parse_from(of_this_process(&Self::command()))
    }
}

/// Windows leaves `*.png` for the program to expand. `definition` tells which arguments are inputs.
pub fn of_this_process(definition: &clap::Command) -> Vec<OsString> {
    let words: Vec<OsString> = std::env::args_os().collect();
    if cfg!(windows) { wildcards::expand_inputs(definition, &words) } else { words }
}
