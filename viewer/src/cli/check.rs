//! `qoi check`.

use std::path::{Path, PathBuf};

use qoi_codec::diagnosis::Diagnosis;
use qoi_codec::{Error, Finding};
use serde_json::{Value, json};

use super::input::{self, Pick};
use super::terminal::{Stop, Terminal};
use crate::document::container::ImageFile;
use crate::document::diff::{REPAIR_HINT, cause_json, cause_line, is_encoders_work};
use crate::document::report::{finding_json, finding_line, json_line, json_name};
use crate::document::text::{counted, plain_name};
use crate::document::{LoadError, check_pixel_limit};

const EXAMPLES: &str = "\
Examples:
  qoi check sprites/
  my-encoder photo.png | qoi check --strict -";

/// Test whether QOI files decode, list what is odd about them, and name the cause
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Check {
    /// QOI files, folders to search for them, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Fail on any finding too, not only on a file that does not decode
    #[arg(long)]
    strict: bool,
    /// Print one JSON object for each file
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    pick: Pick,
}

#[derive(Default)]
struct Examination {
    error: Option<LoadError>,
    findings: Vec<Finding>,
    diagnosis: Diagnosis,
}

impl Check {
    pub fn run(self, terminal: &Terminal) -> Result<(), Stop> {
        let mut output = Ok(());
        for file in input::with_folders_expanded(&self.files, terminal) {
            let (name, examined) = (input::name(&file), Examination::of(&file, self.pick));
            let fails_strictly = self.strict && !examined.findings.is_empty();
            if let Some(cause) = &examined.error {
                terminal.fail_on(name, cause);
            }
            let result = if self.json { examined.json(name, fails_strictly) } else { examined.lines(name) };
            // The exit status is the verdict on every file, so checking goes on when nobody reads any more.
            output = output.and_then(|()| terminal.print(result));
            if fails_strictly {
                let findings = counted(examined.findings.len() as u64, "finding");
                terminal.fail_on(name, format_args!("{findings} under --strict"));
            }
        }
        output
    }
}

impl Examination {
    fn of(path: &Path, pick: Pick) -> Self {
        let file = match pick.read_to_check(path) {
            Ok(file) => file,
            // Only QOI will do here, so the codec gets to say what is wrong with these.
            Err(LoadError::Empty) => ImageFile::default(),
            Err(LoadError::UnknownFormat { magic }) => ImageFile { bytes: magic, ..ImageFile::default() },
            Err(error) => return Self { error: Some(error), ..Self::default() },
        };
        let (findings, error) = match findings(&file) {
            Ok(findings) => (findings, None),
            Err(error) => (Vec::new(), Some(error)),
        };
        let is_suspect =
            is_encoders_work(&file) && (error.is_some() || findings.iter().any(Finding::casts_doubt));
        Self {
            diagnosis: if is_suspect { Diagnosis::new(&file.bytes, None) } else { Diagnosis::default() },
            error: file.fault.map(LoadError::from).or(error).or(file
                .origin
                .other_faults
                .into_iter()
                .next()
                .map(LoadError::from)),
            findings,
        }
    }

    fn lines(&self, name: &Path) -> String {
        let mut lines: Vec<String> = self.findings.iter().map(finding_line).collect();
        lines.extend(self.diagnosis.causes().iter().map(cause_line));
        lines.extend(self.diagnosis.repaired().map(|_| REPAIR_HINT.to_owned()));
        if lines.is_empty() && self.error.is_none() {
            lines.push("ok".to_owned());
        }
        lines.iter().map(|line| format!("{}: {line}\n", plain_name(name))).collect()
    }

    fn json(&self, name: &Path, fails_strictly: bool) -> String {
        json_line(&json!({
            "file": json_name(name),
            "ok": self.error.is_none() && !fails_strictly,
            "error": self.error.as_ref().map(LoadError::to_string),
            "findings": self.findings.iter().map(finding_json).collect::<Value>(),
            "causes": self.diagnosis.causes().iter().map(cause_json).collect::<Value>(),
            "repairable": self.diagnosis.repaired().is_some(),
        }))
    }
}

fn findings(file: &ImageFile) -> Result<Vec<Finding>, LoadError> {
    let statistics = qoi_codec::statistics(&file.bytes);
    // A size in the wrong byte order is no size to quote.
    if !matches!(statistics, Err(Error::Truncated { likely_size: Some(_), .. })) {
        check_pixel_limit(qoi_codec::decode_header(&file.bytes)?)?;
    }
    Ok(statistics?.followed_by(file.origin.unread_bytes).findings().to_vec())
}
