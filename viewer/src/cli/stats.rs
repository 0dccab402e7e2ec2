//! `qoi stats`.

use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;

use super::input::{self, Pick};
use super::output::Overwrite;
use super::terminal::{Stop, Terminal};
use crate::document::maps::{self, Map};
use crate::document::report::{CSV_HEADING, Report, Total};
use crate::document::save::identity;
use crate::document::{Document, LoadError};

const EXAMPLES: &str = "\
Examples:
  qoi stats photo.qoi
  qoi stats photo.png                    What it would cost as QOI
  qoi stats --total sprites/
  qoi stats --json *.qoi | jq .ops.run.bytes
  qoi stats photo.qoi --op-map ops.png --cost-map cost.png";

/// Show where the bytes of QOI files go, op by op
///
/// An image of another format is counted at what it would cost as QOI, and labelled so.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Stats {
    /// Image files, folders to search for .qoi files, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Print one line of JSON for each file
    #[arg(long)]
    json: bool,
    /// Print CSV, with a row for each op of each file
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    /// Print only the total over all files
    #[arg(long)]
    total: bool,
    /// Write a PNG with each pixel in its op's colour
    #[arg(long, value_name = "PNG")]
    op_map: Option<PathBuf>,
    /// Write a PNG of bits per pixel, from black (0) to pale yellow (40)
    #[arg(long, value_name = "PNG")]
    cost_map: Option<PathBuf>,
    #[command(flatten)]
    pick: Pick,
    #[command(flatten)]
    overwrite: Overwrite,
}

#[derive(Clone, Copy, PartialEq)]
enum Style {
    Text,
    Json,
    Csv,
}

impl Stats {
    pub fn run(self, terminal: &Terminal) -> Result<(), Stop> {
        self.check_maps(terminal)?;
        // A map on standard output takes the report's place.
        let prints = !self.maps().any(|(_, path)| input::is_dash(path));
        let mut printer = Printer { style: self.style(), has_printed: false, terminal };
        let mut total = Total::default();
        for file in input::with_folders_expanded(&self.files, terminal) {
            let (document, report) = match examine(&file, self.pick) {
                Ok(examined) => examined,
                Err(cause) => {
                    terminal.fail_on(input::name(&file), cause);
                    continue;
                }
            };
            input::warn_of_other_faults(&file, &document, terminal);
            self.save_maps(&document, terminal)?;
            total.add(&report);
            if prints && !self.total {
                printer.print(&report, Report::text, Report::json, Report::csv_rows)?;
            }
        }
        // Programs expect only files among the lines, unless they ask.
        let wants_total = self.total || (printer.style == Style::Text && total.files() > 1);
        if prints && wants_total && total.files() > 0 {
            printer.print(&total, Total::text, Total::json, Total::csv_rows)?;
        }
        Ok(())
    }

    fn style(&self) -> Style {
        match (self.json, self.csv) {
            (true, _) => Style::Json,
            (_, true) => Style::Csv,
            _ => Style::Text,
        }
    }

    fn maps(&self) -> impl Iterator<Item = (Map, &Path)> {
        let maps = [(Map::Ops, &self.op_map), (Map::Cost, &self.cost_map)];
        maps.into_iter().filter_map(|(map, path)| Some((map, path.as_deref()?)))
    }

    fn check_maps(&self, terminal: &Terminal) -> Result<(), Stop> {
        for (_, path) in self.maps() {
            if self.files.len() > 1 || input::is_folder(&self.files[0]) {
                return Err(Stop::usage("a map shows one image; give one FILE"));
            }
            if input::is_dash(path) && (self.json || self.csv) {
                return Err(Stop::usage("standard output cannot take both a map and the numbers"));
            }
            self.overwrite.check_png_argument(path, terminal)?;
        }
        if let (Some(ops), Some(cost)) = (&self.op_map, &self.cost_map)
            && identity(ops) == identity(cost)
        {
            return Err(Stop::usage("the two maps need two names"));
        }
        Ok(())
    }

    fn save_maps(&self, document: &Document, terminal: &Terminal) -> Result<(), Stop> {
        self.maps().try_for_each(|(map, path)| {
            let png = maps::png(document, map, &AtomicBool::new(false));
            self.overwrite.save_argument(path, &png.map_err(|cause| terminal.fail_on(path, cause))?, terminal)
        })
    }
}

fn examine(file: &Path, pick: Pick) -> Result<(Document, Report), LoadError> {
    let document = pick.open(file)?;
    let report = Report::count(input::name(file), &document)?;
    Ok((document, report))
}

struct Printer<'a> {
    style: Style,
    has_printed: bool,
    terminal: &'a Terminal,
}

impl Printer<'_> {
    fn print<T>(
        &mut self,
        numbers: &T,
        text: fn(&T) -> String,
        json: fn(&T) -> String,
        csv: fn(&T) -> String,
    ) -> Result<(), Stop> {
        let is_first = !std::mem::replace(&mut self.has_printed, true);
        self.terminal.print(match self.style {
            Style::Text if is_first => text(numbers),
            Style::Text => format!("\n{}", text(numbers)),
            Style::Json => json(numbers),
            Style::Csv if is_first => format!("{CSV_HEADING}{}", csv(numbers)),
            Style::Csv => csv(numbers),
        })
    }
}
