//! `qoi convert`: the arguments, and the conversion of one file.

mod batch;
mod plan;
mod progress;

use std::path::{self, Path, PathBuf};
use std::sync::atomic::AtomicBool;

use clap::{ValueEnum, value_parser};
use qoi_codec::{Channels, Colorspace};

use super::input::{self, Pick};
use super::output::Overwrite;
use super::terminal::{Stop, Terminal};
use crate::document::container::Compression;
use crate::document::export::{self, DEFAULT_METHOD, Encoding, MAX_METHOD, MAX_QUALITY, Settings};
use crate::document::folder::is_named_like_a_picture;
use crate::document::near_lossless::{MAX_ERROR, NearLossless};
use crate::document::text::plain_name;
use crate::document::{Document, FORMATS, Loss, diff};

const EXAMPLES: &str = "\
Examples:
  qoi convert photo.jpg photo.qoi
  qoi convert photo.png photo.qoi --max-error 4     About half the size
  qoi convert photo.qoi photo.webp --quality 80
  qoi convert *.qoi out/ --to png
  qoi convert art/ out/                             A whole tree, to QOI
  cat a.qoi | qoi convert - - --to png > a.png";

/// Convert images to QOI, PNG or WebP
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, long_about = format!(
    "Convert images to QOI, PNG or WebP\n\nAn input is {FORMATS}, or a draft of QOI, recognised by content. \
     Whatever a conversion drops is said on standard error."
))]
pub struct Convert {
    /// Image files, folders to search at any depth, or - for standard input
    #[arg(required = true, value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    /// A .qoi, .png, .webp, .qoi.zst, .qoi.lz4 or .qoi.gz file, a folder, or - for standard output
    output: PathBuf,
    /// The format to write [default: by OUTPUT's extension; qoi for a folder]
    #[arg(short, long, value_name = "FORMAT")]
    to: Option<Target>,
    #[command(flatten)]
    overwrite: Overwrite,
    #[command(flatten)]
    pick: Pick,
    /// Write 3 (RGB) or 4 (RGBA) channels [default: as the input]
    #[arg(long, value_name = "N", hide_possible_values = true)]
    channels: Option<ChannelCount>,
    /// Apply the input's colour profile [default: keep the stored values]
    #[arg(long)]
    srgb: bool,
    /// Convert what a damaged QOI file holds, with its missing pixels blank
    #[arg(long)]
    recover: bool,
    /// Read a faulty QOI file as its encoder meant it, where the cause is certain
    #[arg(long, conflicts_with = "recover")]
    repair: bool,
    /// How many files to convert at once [default: one for each core]
    #[arg(short, long, value_name = "N", value_parser = value_parser!(u16).range(1..))]
    jobs: Option<u16>,
    /// Effort for WebP and --max-error, from 0 (fast) to 6 (small) [default: 4]
    #[arg(long, value_name = "M", value_parser = value_parser!(u8).range(..=i64::from(MAX_METHOD)))]
    method: Option<u8>,
    /// Set the colourspace flag, which changes no pixel [default: as the input]
    #[arg(long, alias = "colourspace", value_name = "FLAG", help_heading = "QOI")]
    colorspace: Option<ColorspaceFlag>,
    /// Write the 2021 draft format with the 14-byte header
    #[arg(long, help_heading = "QOI")]
    draft: bool,
    /// Make a smaller file by moving each colour value at most this far, 0 to 32 [default: 0]
    #[arg(long, value_name = "N", value_parser = value_parser!(u8).range(..=i64::from(MAX_ERROR)))]
    #[arg(conflicts_with = "draft", help_heading = "QOI")]
    max_error: Option<u8>,
    /// Make a smaller file by changing the colour of fully transparent pixels
    #[arg(long, alias = "drop-hidden-colour", conflicts_with = "draft", help_heading = "QOI")]
    drop_hidden_color: bool,
    /// Write lossy WebP of this quality, 0 to 100 [default: lossless]
    #[arg(long, value_name = "Q", value_parser = value_parser!(u8).range(..=i64::from(MAX_QUALITY)))]
    #[arg(help_heading = "WebP")]
    quality: Option<u8>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Target {
    Qoi,
    Png,
    Webp,
    #[value(name = "qoi.zst")]
    QoiZstd,
    #[value(name = "qoi.lz4")]
    QoiLz4,
    #[value(name = "qoi.gz")]
    QoiGzip,
}

impl Target {
    fn compression(self) -> Option<Compression> {
        match self {
            Self::QoiZstd => Some(Compression::Zstd),
            Self::QoiLz4 => Some(Compression::Lz4),
            Self::QoiGzip => Some(Compression::Gzip),
            Self::Qoi | Self::Png | Self::Webp => None,
        }
    }
}

#[derive(Clone, Copy, ValueEnum)]
enum ChannelCount {
    #[value(name = "3", alias = "rgb")]
    Rgb,
    #[value(name = "4", alias = "rgba")]
    Rgba,
}

#[derive(Clone, Copy, ValueEnum)]
enum ColorspaceFlag {
    Srgb,
    Linear,
}

impl Convert {
    pub fn run(self, terminal: &Terminal) -> Result<(), Stop> {
        if self.writes_to_folder()? {
            let settings = self.settings(self.to.unwrap_or(Target::Qoi))?;
            return batch::run(&self, settings, terminal);
        }
        let settings = self.settings(self.target_of_file()?)?;
        let (input, name) = (&self.inputs[0], input::name(&self.inputs[0]));
        self.overwrite.check_argument(&self.output, terminal)?;
        let converted = self.convert(input, settings, &progress::bar());
        let converted = converted.map_err(|cause| terminal.fail_on(name, cause))?;
        self.overwrite.save_argument(&self.output, &converted.bytes, terminal)?;
        if let Some(warning) = converted.warning() {
            terminal.warn_about(name, warning);
        }
        Ok(())
    }

    fn convert(
        &self,
        input: &Path,
        settings: Settings,
        progress: &dyn Fn(f32),
    ) -> Result<Converted, Box<dyn std::error::Error>> {
        let file = self.pick.read(input)?;
        let (document, repairs) = match (self.repair, self.recover) {
            (true, _) => diff::open_repaired(file)?,
            (_, true) => (Document::from_image_file(file)?, None),
            _ => (Document::from_intact_image_file(file)?, None),
        };
        Ok(Converted {
            bytes: export::encode_with_progress(&document, settings, &AtomicBool::new(false), progress)?,
            input_bytes: document.stored_bytes().unwrap_or(0),
            remarks: repairs.into_iter().chain(remarks(&document, settings)).collect(),
        })
    }

    fn writes_to_folder(&self) -> Result<bool, Stop> {
        let output = &self.output;
        let is_many = self.inputs.len() > 1 || input::is_folder(&self.inputs[0]);
        let is_folder = input::is_folder(output) || output.to_string_lossy().ends_with(path::is_separator);
        // `qoi convert *.png` must not take the last picture for a folder to create.
        if is_many
            && !is_folder
            && (input::is_dash(output) || is_named_like_a_picture(output) || output.exists())
        {
            return Err(Stop::usage(format!(
                "several images need a folder as OUTPUT, not {}",
                plain_name(output)
            )));
        }
        if (is_many || is_folder) && self.inputs.iter().any(|input| input::is_dash(input)) {
            return Err(Stop::usage(
                "standard input has no name to take into a folder; give a file as OUTPUT",
            ));
        }
        Ok(is_many || is_folder)
    }

    fn target_of_file(&self) -> Result<Target, Stop> {
        let output = plain_name(&self.output);
        let extension = Encoding::for_path(&self.output).map(Encoding::extension);
        match (extension.and_then(|extension| Target::from_str(extension, true).ok()), self.to) {
            (named, Some(asked)) if named != Some(asked) && is_named_like_a_picture(&self.output) => {
                Err(Stop::usage(format!("--to contradicts the extension of {output}")))
            }
            (Some(target), _) | (None, Some(target)) => Ok(target),
            (None, None) if input::is_dash(&self.output) && (self.draft || self.is_near_lossless()) => {
                Ok(Target::Qoi)
            }
            (None, None) if input::is_dash(&self.output) => {
                Err(Stop::usage("standard output needs --to qoi, --to png or --to webp"))
            }
            (None, None) => Err(Stop::usage(format!(
                "cannot tell what to write to {output}; end it in .qoi, .png or .webp, or in / for a folder"
            ))),
        }
    }

    fn is_near_lossless(&self) -> bool {
        self.max_error.is_some() || self.drop_hidden_color
    }

    fn settings(&self, target: Target) -> Result<Settings, Stop> {
        let compression = target.compression();
        if compression.is_some() && self.draft {
            return Err(Stop::usage("--draft cannot be compressed"));
        }
        let target = if compression.is_some() { Target::Qoi } else { target };
        let flags_of_one_format = [
            (self.draft, "--draft", Target::Qoi, "QOI"),
            (self.colorspace.is_some(), "--colorspace", Target::Qoi, "QOI"),
            (self.max_error.is_some(), "--max-error", Target::Qoi, "QOI"),
            (self.drop_hidden_color, "--drop-hidden-color", Target::Qoi, "QOI"),
            (self.quality.is_some(), "--quality", Target::Webp, "WebP"),
            (
                self.method.is_some() && !self.is_near_lossless(),
                "--method",
                Target::Webp,
                "WebP, or QOI with --max-error",
            ),
        ];
        for (is_given, flag, owner, format) in flags_of_one_format {
            if is_given && owner != target {
                return Err(Stop::usage(format!("{flag} applies only when writing {format}")));
            }
        }
        let method = self.method.unwrap_or(DEFAULT_METHOD);
        let encoding = match (target, self.quality) {
            (Target::Qoi, _) if self.draft => Encoding::Draft,
            (Target::Qoi, _) if self.is_near_lossless() => Encoding::NearLossless(NearLossless {
                max_error: self.max_error.unwrap_or(0),
                method,
                drop_hidden_color: self.drop_hidden_color,
                compression,
            }),
            (Target::Qoi | Target::QoiZstd | Target::QoiLz4 | Target::QoiGzip, _) => {
                compression.map_or(Encoding::Qoi, Encoding::Compressed)
            }
            (Target::Png, _) => Encoding::Png,
            (Target::Webp, None) => Encoding::LosslessWebP { method },
            (Target::Webp, Some(quality)) => Encoding::LossyWebP { quality, method },
        };
        let channels = self.channels.map(|count| match count {
            ChannelCount::Rgb => Channels::Rgb,
            ChannelCount::Rgba => Channels::Rgba,
        });
        let colorspace = self.colorspace.map(|flag| match flag {
            ColorspaceFlag::Srgb => Colorspace::Srgb,
            ColorspaceFlag::Linear => Colorspace::Linear,
        });
        Ok(Settings { encoding, channels, colorspace, srgb: self.srgb })
    }
}

/// One input in its new format, not yet written. Its pixels are already freed.
struct Converted {
    bytes: Vec<u8>,
    input_bytes: u64,
    remarks: Vec<String>,
}

impl Converted {
    fn warning(&self) -> Option<String> {
        (!self.remarks.is_empty()).then(|| self.remarks.join("; "))
    }
}

/// How the input was read, what the output lacks, and the remedy if there is one.
fn remarks(document: &Document, settings: Settings) -> Vec<String> {
    let mut remarks: Vec<String> = document.warnings().iter().map(ToString::to_string).collect();
    remarks.extend(diff::doubt_warning(document));
    remarks.extend(document.other_faults().iter().map(ToString::to_string));
    let losses: Vec<String> = export::losses(document, settings).iter().map(Loss::to_string).collect();
    if !losses.is_empty() {
        remarks.push(format!("dropped {}", losses.join(", ")));
    }
    if let Some(profile) = document.profile().filter(|_| !settings.srgb) {
        remarks.push(format!("use --srgb to convert its colours from {}", profile.name()));
    }
    remarks
}
