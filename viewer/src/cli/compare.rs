//! `qoi compare`.

use std::path::PathBuf;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use clap::value_parser;
use indicatif::ProgressBar;
use serde_json::json;

use super::input::{self, Pick};
use super::terminal::{Stop, Terminal};
use crate::document::Document;
use crate::document::compare::{self, Row};
use crate::document::export::{
    DEFAULT_METHOD, DEFAULT_QUALITY, Encoding, ExportError, MAX_METHOD, MAX_QUALITY,
};
use crate::document::near_lossless::{DEFAULT_MAX_ERROR, MAX_ERROR};
use crate::document::report::{json_line, json_name};
use crate::document::text::{counted, grouped, milliseconds, plain_name, table};

const EXAMPLES: &str = "\
Examples:
  qoi compare photo.png
  qoi compare photo.png --quality 90 --method 0,2,4,6";

/// Measure size and speed as QOI, PNG, WebP and compressed QOI, on one image
///
/// Times are taken in memory and on one thread, and a quick step's is the best of several runs. To save a
/// row, give its settings to `qoi convert`.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Compare {
    /// An image of any readable format, or - for standard input
    file: PathBuf,
    /// The quality of lossy WebP, 0 to 100
    #[arg(long, value_name = "Q", default_value_t = DEFAULT_QUALITY)]
    #[arg(value_parser = value_parser!(u8).range(..=i64::from(MAX_QUALITY)))]
    quality: u8,
    /// The bound of near-lossless QOI, 0 to 32
    #[arg(long, value_name = "N", default_value_t = DEFAULT_MAX_ERROR)]
    #[arg(value_parser = value_parser!(u8).range(..=i64::from(MAX_ERROR)))]
    max_error: u8,
    /// The methods of WebP and near-lossless QOI to try, each from 0 (fast) to 6 (small)
    #[arg(long, value_name = "M,...", value_delimiter = ',', default_values_t = [DEFAULT_METHOD])]
    #[arg(value_parser = value_parser!(u8).range(..=i64::from(MAX_METHOD)))]
    method: Vec<u8>,
    /// Print one line of JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    pick: Pick,
}

impl Compare {
    pub fn run(self, terminal: &Terminal) -> Result<(), Stop> {
        let name = input::name(&self.file);
        let document = self.pick.open(&self.file).map_err(|cause| terminal.fail_on(name, cause))?;
        input::warn_of_other_faults(&self.file, &document, terminal);
        let candidates = compare::candidates(self.quality, self.max_error, &self.method);
        let spinner = ProgressBar::new_spinner();
        spinner.enable_steady_tick(Duration::from_millis(100));
        let mut rows = Vec::new();
        for encoding in candidates {
            spinner.set_message(format!("Measuring {}", encoding.description()));
            let left_out = |cause| format!("{} is left out: {cause}", encoding.name());
            match compare::measure(&document, encoding, &AtomicBool::new(false)) {
                Ok(row) => rows.push(row),
                // That a format cannot hold the image is part of the answer.
                Err(cause @ (ExportError::TooLarge { .. } | ExportError::TooDetailed)) => {
                    spinner.suspend(|| terminal.warn_about(name, left_out(cause)))
                }
                Err(cause) => drop(spinner.suspend(|| terminal.fail_on(name, left_out(cause)))),
            }
        }
        spinner.finish_and_clear();
        terminal.print(if self.json {
            self.as_json(&document, &rows)
        } else {
            self.as_text(&document, &rows)
        })
    }

    fn as_text(&self, document: &Document, rows: &[Row]) -> String {
        let mut cells =
            vec![["format", "bytes", "bits/px", "encode", "decode", "PSNR"].map(String::from).to_vec()];
        cells.extend(rows.iter().map(|row| {
            vec![
                row.encoding.description(),
                grouped(row.bytes),
                format!("{:.2}", row.bits_per_pixel),
                milliseconds(row.encode_time),
                milliseconds(row.decode_time),
                row.psnr
                    .filter(|psnr| psnr.is_finite())
                    .map_or("exact".into(), |psnr| format!("{psnr:.1} dB")),
            ]
        }));
        let name = plain_name(input::name(&self.file));
        let wrapping =
            document.wrapping().map_or_else(String::new, |wrapping| format!(" in {}", wrapping.name()));
        let format = document.source().name().to_owned() + &wrapping;
        let bytes = counted(document.stored_bytes().unwrap_or(0), "byte");
        format!("{name}: {format}, {}×{}, {bytes}\n\n{}", document.width(), document.height(), table(&cells))
    }

    fn as_json(&self, document: &Document, rows: &[Row]) -> String {
        let rows = rows.iter().map(|row| {
            let (quality, max_error, method) = match row.encoding {
                Encoding::LosslessWebP { method } => (None, None, Some(method)),
                Encoding::LossyWebP { quality, method } => (Some(quality), None, Some(method)),
                Encoding::NearLossless(search) => (None, Some(search.max_error), Some(search.method)),
                _ => (None, None, None),
            };
            json!({
                "format": row.encoding.extension(),
                "quality": quality,
                "method": method,
                "bytes": row.bytes,
                "bits_per_pixel": row.bits_per_pixel,
                "encode_seconds": row.encode_time.as_secs_f64(),
                "decode_seconds": row.decode_time.as_secs_f64(),
                "psnr": row.psnr,
                "max_error": max_error,
            })
        });
        json_line(&json!({
            "file": json_name(input::name(&self.file)),
            "format": document.source().id(),
            "file_bytes": document.stored_bytes(),
            "width": document.width(),
            "height": document.height(),
            "rows": rows.collect::<Vec<_>>(),
        }))
    }
}
