//! `qoi extract`.

use std::collections::{HashMap, HashSet};
use std::error::Error;
use std::ffi::OsStr;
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
        let mut run = Run {
            extract: &self,
            inputs: self.files.iter().map(|file| identity(file)).collect(),
            written: 0,
            terminal,
        };
        let outcome = self.named_files(terminal).into_iter().try_for_each(|named| run.file(named));
        if run.written > 0 {
            terminal.say(format_args!("Extracted {}", counted(run.written, "image")));
        }
        outcome
    }

    /// Files with one stem, such as `a.gcode` and `a.bgcode`, keep their extensions. If that does not tell
    /// them apart, neither is extracted: whichever won, its images could be taken for the other's.
    fn named_files(&self, terminal: &Terminal) -> Vec<Named<'_>> {
        let mut seen = HashSet::new();
        let mut files: Vec<Named> = (self.files.iter().filter(|file| seen.insert(identity(file))))
            .map(|file| Named {
                file,
                prefix: if input::is_dash(file) { "image".as_ref() } else { stem(file) },
            })
            .collect();
        let have_rivals = |files: &[Named]| {
            let names: Vec<PathBuf> = files.iter().map(|&named| identity(&self.output(named, 0))).collect();
            let mut uses = HashMap::<_, usize>::new();
            names.iter().for_each(|name| *uses.entry(name).or_default() += 1);
            names.iter().map(|name| uses[name] > 1).collect::<Vec<_>>()
        };
        for (has_rival, named) in have_rivals(&files).into_iter().zip(&mut files) {
            if has_rival && !input::is_dash(named.file) {
                named.prefix = named.file.file_name().unwrap_or_default();
            }
        }
        let mut has_rival = have_rivals(&files).into_iter();
        for named in files.extract_if(.., |_| has_rival.next() == Some(true)) {
            terminal.fail_on(input::name(named.file), "not extracted: another input has the same name");
        }
        files
    }

    fn encoding(&self) -> Encoding {
        match self.to {
            Target::Qoi => Encoding::Qoi,
            Target::Png => Encoding::Png,
            Target::Webp => Encoding::LosslessWebP { method: DEFAULT_METHOD },
        }
    }

    /// A pipe does not tell how many images will come, so every number has the digits of the highest.
    fn output(&self, named: Named, index: usize) -> PathBuf {
        const DIGITS: usize = MOST_IMAGES.ilog10() as usize + 1;
        let mut name = named.prefix.to_owned();
        name.push(format!("-{:0DIGITS$}.{}", index + 1, self.encoding().extension()));
        self.folder.join(name)
    }
}

/// An input, and how its outputs' names start. Nothing in them comes from inside the file.
#[derive(Clone, Copy)]
struct Named<'a> {
    file: &'a Path,
    prefix: &'a OsStr,
}

struct Run<'a> {
    extract: &'a Extract,
    inputs: HashSet<PathBuf>,
    written: u64,
    terminal: &'a Terminal,
}

impl Run<'_> {
    /// Stops only when a write fails, as it would for thousands of further frames.
    fn file(&mut self, named: Named) -> Result<(), Stop> {
        let (name, terminal, pick) = (input::name(named.file), self.terminal, self.extract.pick);
        let refuse = |cause: LoadError| drop(terminal.fail_on(name, cause));
        if let Some(index) = pick.index() {
            let Ok(image) = pick.read(named.file).map_err(refuse) else { return Ok(()) };
            return self.image(named, index, image);
        }
        let Ok(mut images) = input::stream(named.file).and_then(Images::new).map_err(refuse) else {
            return Ok(());
        };
        let mut is_empty = true;
        while let Some(found) = images.next() {
            is_empty = false;
            match found {
                Ok(image) => self.image(named, images.count_so_far() - 1, image)?,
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

    fn image(&mut self, named: Named, index: usize, image: ImageFile) -> Result<(), Stop> {
        let (name, terminal, extract) = (input::name(named.file), self.terminal, self.extract);
        let output = extract.output(named, index);
        let Ok((bytes, remarks)) = self.prepare(name, index, image, &output) else { return Ok(()) };
        if self.written == 0 {
            let cause = |error| format!("cannot create this folder: {}", io_cause(&error));
            fs::create_dir_all(&extract.folder)
                .map_err(|error| terminal.fail_on(&extract.folder, cause(error)))?;
        }
        extract.overwrite.save(&output, &bytes).map_err(|cause| terminal.fail_on(&output, cause))?;
        self.written += 1;
        if !remarks.is_empty() {
            terminal.warn_about(name, format_args!("image {}: {}", index + 1, remarks.join("; ")));
        }
        Ok(())
    }

    /// All that can fail for one image alone.
    fn prepare(&self, name: &Path, index: usize, image: ImageFile, output: &Path) -> Result<Encoded, Stop> {
        let terminal = self.terminal;
        if let Some(fault) = image.fault {
            return Err(terminal.fail_on(name, fault));
        } else if output.exists() && self.inputs.contains(&identity(output)) {
            return Err(terminal.fail_on(output, "not saved: this is one of the inputs"));
        }
        self.extract.overwrite.check(output).map_err(|cause| terminal.fail_on(output, cause))?;
        encode(image, self.extract.encoding())
            .map_err(|cause| terminal.fail_on(name, format_args!("image {}: {cause}", index + 1)))
    }
}

/// A new file's bytes, and what the person should know about them.
type Encoded = (Vec<u8>, Vec<String>);

fn encode(image: ImageFile, encoding: Encoding) -> Result<Encoded, Box<dyn Error>> {
    if encoding == Encoding::Qoi && Cutter::new().file_len(&image.bytes).is_ok_and(|len| len.is_some()) {
        return Ok((image.bytes, Vec::new()));
    }
    let (document, settings) = (Document::from_intact_image_file(image)?, Settings::new(encoding));
    let losses = export::losses(&document, settings).into_iter().map(|loss| format!("dropped {loss}"));
    let remarks = document.warnings().iter().map(ToString::to_string).chain(losses).collect();
    Ok((export::encode(&document, settings, &AtomicBool::new(false))?, remarks))
}
