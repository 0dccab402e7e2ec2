//! Where a file's bytes go, as text, JSON and CSV. The window and `qoi stats` both print from here.

mod breakdown;
mod csv;
mod json;
mod text;

use std::path::{Path, PathBuf};

use qoi_codec::Statistics;
use qoi_codec::analysis::Analysis;

use super::container::Wrapping;
use super::{Document, Source};

pub use breakdown::{Breakdown, Line, Part};
pub use csv::CSV_HEADING;
pub use json::{finding_json, json_line, json_name};
pub use text::finding_line;

/// The numbers of one file. Those of another format are the numbers of our QOI encoding of it.
#[derive(Clone, Debug)]
pub struct Report {
    name: PathBuf,
    source: Source,
    /// In the image's own format, inside any wrapping.
    image_bytes: u64,
    wrapping: Option<Wrapping>,
    damage: Option<qoi_codec::Error>,
    statistics: Statistics,
    sizes: Sizes,
}

/// The numbers of several files added up.
#[derive(Clone, Debug, Default)]
pub struct Total {
    files: u64,
    /// How many of them are not QOI files.
    as_qoi_files: u64,
    sizes: Sizes,
}

/// What can be added from file to file.
#[derive(Clone, Debug, Default)]
struct Sizes {
    breakdown: Breakdown,
    /// As stored: in the file's own format, and outside any wrapping.
    file_bytes: u64,
    raw_bytes: u64,
    /// What our encoder writes for the same pixels. Unknown for a damaged file.
    reencoded_bytes: Option<u64>,
}

impl Report {
    /// `analysis` is that of the document's QOI bytes. This takes no time.
    pub fn new(name: &Path, document: &Document, analysis: &Analysis<impl AsRef<[u8]>>) -> Self {
        Self::from_parts(name, document, analysis.statistics().clone(), analysis.reencoded_bytes())
    }

    /// The same report for an undamaged document, sooner than an analysis could be made.
    pub fn count(name: &Path, document: &Document) -> Result<Self, qoi_codec::Error> {
        let statistics = qoi_codec::statistics(&document.qoi_bytes()?)?;
        let reencoded_bytes = match document.source() {
            Source::Qoi(_) => document.encode_qoi(document.header(), true)?.len() as u64,
            _ => statistics.file_bytes(),
        };
        Ok(Self::from_parts(name, document, statistics, Some(reencoded_bytes)))
    }

    fn from_parts(
        name: &Path,
        document: &Document,
        statistics: Statistics,
        reencoded_bytes: Option<u64>,
    ) -> Self {
        let (header, source) = (document.header(), document.source());
        let damage = document.damage().map(|damage| damage.cause);
        let statistics = statistics.followed_by(document.origin.unread_bytes);
        let sizes = Sizes {
            breakdown: Breakdown::of(&statistics),
            file_bytes: document.stored_bytes().unwrap_or(0),
            raw_bytes: header.pixel_count() * header.channels().count() as u64,
            reencoded_bytes,
        };
        let (image_bytes, wrapping) = (document.file_bytes().unwrap_or(0), document.wrapping().cloned());
        Self { name: name.to_owned(), source, image_bytes, wrapping, damage, statistics, sizes }
    }

    pub fn statistics(&self) -> &Statistics {
        &self.statistics
    }

    pub fn breakdown(&self) -> &Breakdown {
        &self.sizes.breakdown
    }

    /// The QOI bytes as a share of the raw ones.
    pub fn ratio_to_raw(&self) -> f64 {
        self.sizes.ratio_to_raw()
    }
}

impl Total {
    pub fn add(&mut self, report: &Report) {
        let (sum, more) = (&mut self.sizes, &report.sizes);
        sum.breakdown += &more.breakdown;
        sum.file_bytes += more.file_bytes;
        sum.raw_bytes += more.raw_bytes;
        let so_far = if self.files == 0 { Some(0) } else { sum.reencoded_bytes };
        sum.reencoded_bytes = so_far.zip(more.reencoded_bytes).map(|(so_far, more)| so_far + more);
        self.files += 1;
        self.as_qoi_files += u64::from(!report.source.is_qoi());
    }

    pub fn files(&self) -> u64 {
        self.files
    }
}

impl Sizes {
    fn qoi_bytes(&self) -> u64 {
        self.breakdown.total().bytes
    }

    fn ratio_to_raw(&self) -> f64 {
        self.qoi_bytes() as f64 / self.raw_bytes as f64
    }

    /// How many bytes fewer our encoder writes for these pixels.
    fn saved_bytes(&self) -> Option<i64> {
        self.qoi_bytes().checked_signed_diff(self.reencoded_bytes?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Three equal pixels as three RGB ops.
    const WASTEFUL: &[u8] = b"qoif\0\0\0\x03\0\0\0\x01\x03\0\xfeabz\xfeabz\xfeabz\0\0\0\0\0\0\0\x01";

    fn analysed(document: &Document) -> Report {
        Report::new(Path::new("a"), document, &Analysis::new(document.qoi_bytes().unwrap()).unwrap())
    }

    #[test]
    fn the_window_and_the_command_line_report_the_same() {
        let pasted = Document::from_rgba(16, 4, (0..=255).collect()).unwrap();
        for document in [Document::from_bytes(WASTEFUL.to_vec()).unwrap(), pasted] {
            assert_eq!(analysed(&document).json(), Report::count(Path::new("a"), &document).unwrap().json());
        }
    }

    #[test]
    fn a_damaged_file_is_reported_with_its_cause_and_its_bytes_still_add_up() {
        let report = analysed(&Document::from_bytes(WASTEFUL[..20].to_vec()).unwrap());
        assert_eq!((report.breakdown().total().bytes, report.saving_line()), (20, None));
        assert!(report.text().contains("Damaged: truncated: 1 of 3 pixels\n"));
        assert!(report.json().contains(r#""damage":"truncated: 1 of 3 pixels""#));
    }
}
