//! `qoi diff`.

mod json;
mod text;

use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;

use qoi_codec::diagnosis::Cause;

use super::input::{self, Pick};
use super::terminal::{Stop, Terminal};
use crate::document::diff::{ByteChange, Diff, OpMismatch, diagnose, is_encoders_work};
use crate::document::{Document, LoadError};

const EXAMPLES: &str = "\
Examples:
  qoi diff mine.qoi source.png
  my-encoder source.png | qoi diff --json - source.png
  qoi diff --tolerance 2 small.qoi source.png

Exit status: 0 if the pixels agree, and otherwise 1.";

/// Compare an image with a reference, and name the encoder's mistake
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct DiffCommand {
    /// The image to test, or - for standard input. A QOI file need not decode
    file: PathBuf,
    /// The picture that it should hold, in any format
    reference: PathBuf,
    /// Accept a difference of up to this much in each channel
    #[arg(long, value_name = "N", default_value_t = 0)]
    tolerance: u8,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    pick: Pick,
}

/// All that was found out. Of a file that does not open, that is little.
#[derive(Default)]
struct Outcome {
    /// Why the file does not decode, or the reference.
    error: Option<String>,
    /// The file's and the reference's.
    sizes: [Option<(u32, u32)>; 2],
    diff: Option<Diff>,
    /// Of two QOI files.
    mismatch: Option<OpMismatch>,
    bytes: Option<ByteChange>,
    causes: Vec<Cause>,
}

impl Outcome {
    fn agrees(&self) -> bool {
        self.diff.as_ref().is_some_and(Diff::agrees)
    }
}

impl DiffCommand {
    pub fn run(self, terminal: &Terminal) -> Result<(), Stop> {
        if input::is_dash(&self.file) && input::is_dash(&self.reference) {
            return Err(Stop::usage("standard input can be only one of FILE and REFERENCE"));
        }
        let names = [input::name(&self.file), input::name(&self.reference)];
        let (outcome, at_fault) = match input::open(&self.reference) {
            Ok(reference) => {
                input::warn_of_other_faults(&self.reference, &reference, terminal);
                (self.compare(&reference, terminal), names[0])
            }
            Err(error) => (Outcome { error: Some(error.to_string()), ..Outcome::default() }, names[1]),
        };
        match &outcome.error {
            Some(error) => drop(terminal.fail_on(at_fault, error)),
            None if outcome.agrees() => {}
            None => terminal.fail_silently(),
        }
        terminal.print(if self.json { outcome.json(names) } else { outcome.text(names, self.tolerance) })
    }

    fn compare(&self, reference: &Document, terminal: &Terminal) -> Outcome {
        let size = |document: &Document| Some((document.width(), document.height()));
        let mut outcome = Outcome { sizes: [None, size(reference)], ..Outcome::default() };
        let (document, qoi_bytes) = open(&self.file, self.pick);
        match document {
            Ok(document) => {
                input::warn_of_other_faults(&self.file, &document, terminal);
                outcome.error = document.damage().map(|damage| damage.cause.to_string());
                outcome.sizes[0] = size(&document);
                outcome.diff = Some(Diff::between(&document, reference, self.tolerance));
                if let (Some(ours), true) = (&qoi_bytes, reference.source().is_qoi()) {
                    outcome.mismatch =
                        reference.qoi_bytes().ok().and_then(|theirs| OpMismatch::between(ours, &theirs));
                    outcome.bytes = ByteChange::between(&document, reference);
                }
            }
            Err(error) => outcome.error = Some(error.to_string()),
        }
        if let Some(bytes) = qoi_bytes.filter(|_| !outcome.agrees())
            && let Some(diagnosis) = diagnose(&bytes, Some(reference), &AtomicBool::new(false))
        {
            outcome.causes = diagnosis.causes().to_vec();
        }
        outcome
    }
}

/// The image as far as it decodes, and its bytes if it is QOI.
fn open(path: &Path, pick: Pick) -> (Result<Document, LoadError>, Option<Vec<u8>>) {
    match pick.read(path) {
        Ok(file) => {
            let bytes = is_encoders_work(&file).then(|| file.bytes.clone());
            (Document::from_image_file(file), bytes)
        }
        Err(error) => (Err(error), None),
    }
}
