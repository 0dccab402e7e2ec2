//! `qoi extract`.

use std::collections::{HashMap, HashSet};
use std::error::Error;
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;

use clap::ValueEnum;
use qoi_codec::stream::Cutter;

use super::input::{self, Pick};
use super::output::Overwrite;
use super::terminal::{Stop, Terminal};
use crate::document::container::{Fault, ImageFile, Images, MOST_IMAGES};
use crate::document::export::{self, DEFAULT_METHOD, Encoding, Settings};
use crate::document::folder::{is_named_like_a_picture, stem};
use crate::document::save::identity;
use crate::document::text::{counted, io_cause, plain_name};
use crate::document::{Document, LoadError};

const EXAMPLES: &str = "\
Examples:
  qoi extract print.bgcode thumbnails/
  qoi extract --to png data.win textures/
  ffmpeg -i film.mp4 -c:v qoi -f image2pipe - | qoi extract - frames/";

/// Write out every image of G-code, GameMaker data, frames or a compressed file
///
/// The images of print.gcode become print-000001.qoi and so on, in the file's order. A damaged image is left
/// out, and keeps its number.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Extract {
    /// Files that hold images, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Where to write them. It is created if need be
    folder: PathBuf,
    /// The format to write. QOI 1.0 is copied byte for byte
    #[arg(short, long, value_name = "FORMAT", default_value = "qoi")]
    to: Target,
    #[command(flatten)]
    pick: Pick,
    #[command(flatten)]
    overwrite: Overwrite,
}

#[derive(Clone, Copy, ValueEnum)]
enum Target {
    Qoi,
    Png,
    Webp,
}

impl Extract {
    pub fn run(self, terminal: &Terminal) -> Result<(), Stop> {
        // `qoi extract *.gcode` must not take the last file for a folder to create.
        let folder = &self.folder;
        if !input::is_folder(folder)
            && (input::is_dash(folder) || folder.exists() || is_named_like_a_picture(folder))
        {
            return Err(Stop::usage(format!("the images need a folder, not {}", plain_name(folder))));
        }
        let inputs: HashSet<PathBuf> = self.files.iter().map(|file| identity(file)).collect();
        let mut run = Run { extract: &self, inputs, written: 0, terminal };
        let mut owners = HashMap::new();
        let outcome = self.files.iter().try_for_each(|file| {
            let owner = *owners.entry(identity(&self.output(file, 0))).or_insert(file);
            if std::ptr::eq(owner, file) {
                return run.file(file);
            } else if identity(owner) != identity(file) {
                let cause = format!(
                    "not extracted: its images would have the names of those of {}",
                    plain_name(owner)
                );
                terminal.fail_on(file, cause);
            }
            Ok(())
        });
        if run.written > 0 {
            terminal.say(format_args!("Extracted {}", counted(run.written, "image")));
        }
        outcome
    }

    fn encoding(&self) -> Encoding {
        match self.to {
            Target::Qoi => Encoding::Qoi,
            Target::Png => Encoding::Png,
            Target::Webp => Encoding::LosslessWebP { method: DEFAULT_METHOD },
        }
    }

    /// A pipe does not tell how many images will come, so every number has the digits of the highest.
    fn output(&self, file: &Path, index: usize) -> PathBuf {
        const DIGITS: usize = MOST_IMAGES.ilog10() as usize + 1;
        let mut name = OsString::from(if input::is_dash(file) { "image".as_ref() } else { stem(file) });
        name.push(format!("-{:0DIGITS$}.{}", index + 1, self.encoding().extension()));
        self.folder.join(name)
    }
}

struct Run<'a> {
    extract: &'a Extract,
    inputs: HashSet<PathBuf>,
    written: u64,
    terminal: &'a Terminal,
}

impl Run<'_> {
    /// Stops only if the folder cannot be made.
    fn file(&mut self, file: &Path) -> Result<(), Stop> {
        let (name, terminal) = (input::name(file), self.terminal);
        let refuse = |cause: LoadError| drop(terminal.fail_on(name, cause));
        if let Some(index) = self.extract.pick.index() {
            return self
                .extract
                .pick
                .read(file)
                .map_err(refuse)
                .map_or(Ok(()), |image| self.image(file, index, image));
        }
        let Ok(mut images) = input::stream(file).and_then(Images::new).map_err(refuse) else { return Ok(()) };
        let mut is_empty = true;
        while let Some(found) = images.next() {
            is_empty = false;
            match found {
                // A file that cannot be written is likely to be the first of thousands.
                Ok(image) => match self.image(file, images.count_so_far() - 1, image) {
                    Err(Stop::Failed) if self.extract.folder.is_dir() => return Ok(()),
                    outcome => outcome?,
                },
                // Any QOI file may have bytes after its end marker.
                Err(fault @ Fault::Stray { after: 1, bytes: Some(_) }) if images.is_at_end() => {
                    terminal.warn_about(name, fault)
                }
                Err(fault) => refuse(fault.into()),
            }
        }
        if is_empty {
            refuse(images.emptiness());
        }
        Ok(())
    }

    fn image(&mut self, file: &Path, index: usize, image: ImageFile) -> Result<(), Stop> {
        let (name, terminal, Extract { folder, overwrite, .. }) =
            (input::name(file), self.terminal, self.extract);
        let about = |message: &dyn std::fmt::Display| format!("image {}: {message}", index + 1);
        if let Some(fault) = image.fault {
            terminal.fail_on(name, fault);
            return Ok(());
        }
        let (bytes, losses) = match encode(image, self.extract.encoding()) {
            Ok(encoded) => encoded,
            Err(cause) => {
                terminal.fail_on(name, about(&cause));
                return Ok(());
            }
        };
        let output = self.extract.output(file, index);
        if self.written == 0 {
            fs::create_dir_all(folder).map_err(|error| {
                terminal.fail_on(folder, format!("cannot create this folder: {}", io_cause(&error)))
            })?;
        }
        if output.exists() && self.inputs.contains(&identity(&output)) {
            return Err(terminal.fail_on(&output, "not saved: this is one of the inputs"));
        }
        overwrite.save(&output, &bytes).map_err(|cause| terminal.fail_on(&output, cause))?;
        self.written += 1;
        if !losses.is_empty() {
            terminal.warn_about(name, about(&format_args!("dropped {}", losses.join(", "))));
        }
        Ok(())
    }
}

/// The new file, and what it lacks.
fn encode(image: ImageFile, encoding: Encoding) -> Result<(Vec<u8>, Vec<String>), Box<dyn Error>> {
    if encoding == Encoding::Qoi && Cutter::new().file_len(&image.bytes).is_ok_and(|len| len.is_some()) {
        return Ok((image.bytes, Vec::new()));
    }
    let (document, settings) = (Document::from_intact_image_file(image)?, Settings::new(encoding));
    let losses = export::losses(&document, settings).iter().map(ToString::to_string).collect();
    Ok((export::encode(&document, settings, &AtomicBool::new(false))?, losses))
}
