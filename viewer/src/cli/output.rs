//! What an output argument can be: a file or `-`.

use std::io::{self, IsTerminal};
use std::path::Path;

use super::input::is_dash;
use super::interrupt;
use super::terminal::{Stop, Terminal};
use crate::document::export::Encoding;
use crate::document::has_image_extension;
use crate::document::save::{self, Existing, SaveError};
use crate::document::text::plain_name;

/// The flag of every command that writes files.
#[derive(clap::Args, Clone, Copy)]
pub struct Overwrite {
    /// Replace files that exist
    #[arg(short, long)]
    force: bool,
}

impl Overwrite {
    /// Refuses, before the work is done, a file that [`Self::save`] would refuse after it.
    pub fn check(self, path: &Path) -> Result<(), String> {
        save::check(path, self.existing()).map_err(explain)
    }

    pub fn save(self, path: &Path, bytes: &[u8]) -> Result<(), String> {
        interrupt::clean_up_on_signals();
        save::save_derived(path, bytes, self.existing()).map_err(explain)
    }

    /// Like [`Self::check`] for an argument, which may be `-`.
    pub fn check_argument(self, path: &Path, terminal: &Terminal) -> Result<(), Stop> {
        if !is_dash(path) {
            self.check(path).map_err(|cause| terminal.fail_on(path, cause))
        } else if io::stdout().is_terminal() && !self.force {
            Err(Stop::usage("an image would garble the terminal; redirect standard output, or use --force"))
        } else {
            Ok(())
        }
    }

    /// Like [`Self::check_argument`], for output that can only be PNG.
    pub fn check_png_argument(self, path: &Path, terminal: &Terminal) -> Result<(), Stop> {
        if has_image_extension(path) && Encoding::for_path(path) != Some(Encoding::Png) {
            return Err(Stop::usage(format!("{} would hold a PNG; end its name in .png", plain_name(path))));
        }
        self.check_argument(path, terminal)
    }

    /// Like [`Self::save`] for an argument, which may be `-`.
    pub fn save_argument(self, path: &Path, bytes: &[u8], terminal: &Terminal) -> Result<(), Stop> {
        if is_dash(path) {
            terminal.print(bytes)
        } else {
            self.save(path, bytes).map_err(|cause| terminal.fail_on(path, cause))
        }
    }

    fn existing(self) -> Existing {
        if self.force { Existing::Replace } else { Existing::Keep }
    }
}

fn explain(error: SaveError) -> String {
    match error {
        SaveError::Exists => format!("{error}; use --force to replace it"),
        _ => error.to_string(),
    }
}
