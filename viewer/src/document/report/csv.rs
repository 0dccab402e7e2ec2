//! Reports as CSV, with a row for each part of a file, so that a file's rows add up to its QOI size.

use std::path::Path;

use super::{Breakdown, Report, Total};
use crate::document::text::plain_name;

/// The first line. The columns are part of the public interface.
pub const CSV_HEADING: &str = "file,format,as_qoi,width,height,part,count,pixels,bytes\n";

impl Report {
    /// The heading and the rows.
    pub fn csv(&self) -> String {
        CSV_HEADING.to_owned() + &self.csv_rows()
    }

    pub fn csv_rows(&self) -> String {
        let (name, source, header) = (name_field(&self.name), self.source, self.statistics.header());
        let file =
            format!("{name},{},{},{},{}", source.id(), !source.is_qoi(), header.width(), header.height());
        rows(&file, &self.sizes.breakdown)
    }
}

impl Total {
    /// The columns that describe one file are empty.
    pub fn csv_rows(&self) -> String {
        rows(&format!(",,{},,", self.as_qoi_files > 0), &self.sizes.breakdown)
    }
}

fn rows(file: &str, breakdown: &Breakdown) -> String {
    let lines = breakdown.lines().into_iter();
    lines
        .map(|line| format!("{file},{},{},{},{}\n", line.part.name(), line.count, line.pixels, line.bytes))
        .collect()
}

/// Always quoted, as some spreadsheets split at semicolons. A name that could start a formula gets `./`
/// in front, which leaves it a path to the same file.
fn name_field(path: &Path) -> String {
    let name = plain_name(path);
    let is_inert = name.starts_with(|first: char| first.is_alphanumeric() || r"/\._<".contains(first));
    format!("\"{}{}\"", if is_inert { "" } else { "./" }, name.replace('"', "\"\""))
}
