//! `qoi check`.

use std::path::{Path, PathBuf};

use qoi_codec::Statistics;

use super::input;
use super::terminal::{Stop, Terminal};
use crate::document::report::finding_line;
use crate::document::text::{counted, plain_name};
use crate::document::{LoadError, check_pixel_limit};

const EXAMPLES: &str = "\
Examples:
  qoi check sprites/
  my-encoder photo.png | qoi check --strict -";

/// Test whether QOI files decode, and list what is odd about them
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Check {
    /// QOI files, folders to search for them, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Fail on any finding too, not only on a file that does not decode
    #[arg(long)]
    strict: bool,
}

impl Check {
    pub fn run(self, terminal: &Terminal) -> Result<(), Stop> {
        let mut output = Ok(());
        for file in input::with_folders_expanded(&self.files, terminal) {
            let name = input::name(&file);
            let statistics = match examine(&file) {
                Ok(statistics) => statistics,
                Err(cause) => {
                    terminal.fail_on(name, cause);
                    continue;
                }
            };
            // The exit status is the verdict on every file, so checking goes on when nobody reads any more.
            output = output.and_then(|()| terminal.print(lines(name, &statistics)));
            let findings = statistics.findings().len() as u64;
            if self.strict && findings > 0 {
                terminal.fail_on(name, format_args!("{} under --strict", counted(findings, "finding")));
            }
        }
        output
    }
}

fn examine(file: &Path) -> Result<Statistics, LoadError> {
    let bytes = match input::read(file) {
        // Only QOI will do here, so the codec gets to say what is wrong with these.
        Err(LoadError::Empty) => Vec::new(),
        Err(LoadError::UnknownFormat { magic }) => magic,
        read => read?,
    };
    check_pixel_limit(qoi_codec::decode_header(&bytes)?)?;
    Ok(qoi_codec::statistics(&bytes)?)
}

fn lines(name: &Path, statistics: &Statistics) -> String {
    let name = plain_name(name);
    match statistics.findings() {
        [] => format!("{name}: ok\n"),
        findings => findings.iter().map(|finding| format!("{name}: {}\n", finding_line(finding))).collect(),
    }
}
