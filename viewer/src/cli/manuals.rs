//! `qoi manuals`, from the same text as `--help`.

use std::fs;
use std::path::PathBuf;

use clap::{Command, CommandFactory};

use super::output::Overwrite;
use super::terminal::{Stop, Terminal};
use crate::arguments::Viewer;
use crate::document::text::io_cause;

/// Write the manual pages of both programs
#[derive(clap::Args)]
#[command(after_help = "Example:\n  qoi manuals ~/.local/share/man/man1")]
pub struct Manuals {
    /// The folder that gets a page for each command
    folder: PathBuf,
    #[command(flatten)]
    overwrite: Overwrite,
}

impl Manuals {
    pub fn run(self, qoi: Command, terminal: &Terminal) -> Result<(), Stop> {
        fs::create_dir_all(&self.folder).map_err(|error| terminal.fail_on(&self.folder, io_cause(&error)))?;
        [qoi, Viewer::command()].into_iter().try_for_each(|program| {
            let mut program = program.disable_help_subcommand(true);
            program.build();
            self.write_pages(&program, terminal)
        })
    }

    fn write_pages(&self, command: &Command, terminal: &Terminal) -> Result<(), Stop> {
        let manual =
            clap_mangen::Man::new(command.clone()).source(concat!("qoi ", env!("CARGO_PKG_VERSION")));
        let mut page = Vec::new();
        manual.render(&mut page).expect("memory takes any write");
        // The examples are in columns, which would be run together as a paragraph.
        let page = String::from_utf8_lossy(&page)
            .replace(".SH EXTRA\n", ".SH NOTES\n.nf\n")
            .replace(".SH VERSION\n", ".fi\n.SH VERSION\n");
        self.overwrite.save_argument(&self.folder.join(manual.get_filename()), page.as_bytes(), terminal)?;
        command.get_subcommands().try_for_each(|subcommand| self.write_pages(subcommand, terminal))
    }
}
