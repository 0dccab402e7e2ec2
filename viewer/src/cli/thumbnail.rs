//! `qoi thumbnail`, which file managers call.

use std::error::Error;
use std::ops::Range;
use std::path::PathBuf;
use std::sync::atomic::AtomicBool;

use clap::value_parser;

use super::input::{self, Pick};
use super::output::Overwrite;
use super::terminal::{Stop, Terminal};
use crate::document::export::{self, Encoding, Settings};
use crate::document::{Document, LoadError};

/// Write a small PNG of an image, as file managers ask for
#[derive(clap::Args)]
#[command(after_help = "Example:\n  qoi thumbnail --size 128 photo.qoi small.png")]
pub struct Thumbnail {
    /// An image of any readable format, or - for standard input
    input: PathBuf,
    /// The PNG file to write, or - for standard output
    output: PathBuf,
    /// The longest side in pixels. A smaller image is not enlarged
    #[arg(short, long, value_name = "N", default_value_t = 256, value_parser = value_parser!(u32).range(1..))]
    size: u32,
    #[command(flatten)]
    pick: Pick,
    #[command(flatten)]
    overwrite: Overwrite,
}

impl Thumbnail {
    pub fn run(self, terminal: &Terminal) -> Result<(), Stop> {
        self.overwrite.check_png_argument(&self.output, terminal)?;
        let png = self.png(terminal).map_err(|cause| terminal.fail_on(input::name(&self.input), cause))?;
        self.overwrite.save_argument(&self.output, &png, terminal)
    }

    fn png(&self, terminal: &Terminal) -> Result<Vec<u8>, Box<dyn Error>> {
        let full = self.pick.open(&self.input)?;
        input::warn_of_other_faults(&self.input, &full, terminal);
        let small = shrink(full.in_srgb().unwrap_or(full), self.size)?;
        Ok(export::encode(&small, Settings::new(Encoding::Png), &AtomicBool::new(false))?)
    }
}

fn shrink(full: Document, size: u32) -> Result<Document, LoadError> {
    let longest = u64::from(full.width().max(full.height()));
    if longest <= u64::from(size) {
        return Ok(full);
    }
    let scaled = |side: u32| ((u64::from(side) * u64::from(size) + longest / 2) / longest).max(1) as u32;
    let (width, height) = (scaled(full.width()), scaled(full.height()));
    let mut pixels = Vec::new();
    for rows in spans(full.height(), height) {
        for columns in spans(full.width(), width) {
            let lines = full.pixels().as_chunks().0.chunks_exact(full.width() as usize);
            let block = lines.skip(rows.start).take(rows.len()).flat_map(|line| &line[columns.clone()]);
            pixels.extend(average(block));
        }
    }
    Document::from_rgba(width, height, pixels)
}

/// Cuts `0..length` into `count` nearly equal ranges, none empty while `count <= length`.
fn spans(length: u32, count: u32) -> impl Iterator<Item = Range<usize>> {
    let edge = move |index: u32| (u64::from(index) * u64::from(length) / u64::from(count)) as usize;
    (0..count).map(move |index| edge(index)..edge(index + 1))
}

/// Colour is weighted by alpha, so that what hides under transparent pixels does not tint the edges.
fn average<'a>(block: impl Iterator<Item = &'a [u8; 4]>) -> [u8; 4] {
    let (mut color, mut alpha, mut count) = ([0; 3], 0, 0);
    for pixel in block {
        let [r, g, b, a] = pixel.map(u64::from);
        color = [color[0] + r * a, color[1] + g * a, color[2] + b * a];
        alpha += a;
        count += 1;
    }
    let mean = |sum: u64, weight: u64| (sum + weight / 2).checked_div(weight).unwrap_or(0) as u8;
    [mean(color[0], alpha), mean(color[1], alpha), mean(color[2], alpha), mean(alpha, count)]
}
