//! Reports for people.

use qoi_codec::{Channels, Colorspace, Finding};

use super::{Report, Sizes, Total};
use crate::document::Source;
use crate::document::text::{counted, grouped, percent, plain_name};

impl Report {
    /// The whole report.
    pub fn text(&self) -> String {
        let header = self.statistics.header();
        let mut text = format!(
            "{}: {}, {}×{}, {}, {}\n",
            plain_name(&self.name),
            self.source.name(),
            header.width(),
            header.height(),
            if header.channels() == Channels::Rgb { "RGB" } else { "RGBA" },
            if header.colorspace() == Colorspace::Srgb { "sRGB" } else { "linear" },
        );
        let damage = self.damage.map(|cause| format!("Damaged: {cause}"));
        text.extend(
            [damage, self.wrapping_line(), self.as_qoi_line()].into_iter().flatten().map(|line| line + "\n"),
        );
        text += &self.sizes.text(self.saving_line());
        text.extend(self.statistics.findings().iter().map(|finding| finding_line(finding) + "\n"));
        text
    }

    /// "Wrapped in zstd: 5,072 bytes inside, 3,543 outside (0.70×)".
    pub fn wrapping_line(&self) -> Option<String> {
        let wrapping = self.wrapping.as_ref()?;
        let outside = wrapping.outer_bytes.map_or_else(String::new, |bytes| {
            format!(", {} outside ({:.2}×)", grouped(bytes), bytes as f64 / self.image_bytes as f64)
        });
        Some(format!("Wrapped in {}: {} inside{outside}", wrapping.name(), counted(self.image_bytes, "byte")))
    }

    /// For a source that is not QOI, the label that says so.
    pub fn as_qoi_line(&self) -> Option<String> {
        let cost = counted(self.sizes.qoi_bytes(), "byte");
        match self.source {
            Source::Qoi(_) => None,
            Source::Pixels => Some(format!("As QOI it would cost {cost}")),
            source => Some(format!(
                "As QOI it would cost {cost}, {:.2}× this {}'s {}",
                self.sizes.qoi_bytes() as f64 / self.image_bytes as f64,
                source.name(),
                grouped(self.image_bytes),
            )),
        }
    }

    /// "27.1% of the raw 1,920,000 bytes".
    pub fn size_line(&self) -> String {
        self.sizes.size_line()
    }

    /// What our encoder would save. `None` where the bytes are ours already, or the file is damaged.
    pub fn saving_line(&self) -> Option<String> {
        self.sizes.saving_line().filter(|_| self.source.is_qoi())
    }
}

impl Total {
    pub fn text(&self) -> String {
        let mut text = format!("Total of {}", counted(self.files, "file"));
        if self.as_qoi_files > 0 {
            text += &format!(", with {} counted at what QOI would cost", grouped(self.as_qoi_files));
        }
        text + "\n" + &self.sizes.text(self.sizes.saving_line().filter(|_| self.as_qoi_files < self.files))
    }
}

impl Sizes {
    fn text(&self, saving_line: Option<String>) -> String {
        let saving = saving_line.map_or_else(String::new, |line| line + "\n");
        format!("\n{}\n{}\n{saving}", self.breakdown.table(), self.size_line())
    }

    fn size_line(&self) -> String {
        format!("{} of the raw {}", percent(self.ratio_to_raw()), counted(self.raw_bytes, "byte"))
    }

    fn saving_line(&self) -> Option<String> {
        let saved = self.saved_bytes()?;
        let change = counted(saved.unsigned_abs(), "byte");
        let share = percent(saved.unsigned_abs() as f64 / self.qoi_bytes() as f64);
        Some(match saved {
            0 => "Already as small as QOI gets".to_owned(),
            1.. => format!("Encoding it again would save {change} ({share})"),
            ..0 => format!("Encoding it again would add {change} ({share})"),
        })
    }
}

/// "trailing-bytes at byte 28: 4 bytes follow the end marker".
pub fn finding_line(finding: &Finding) -> String {
    format!("{} at byte {}: {finding}", finding.kind().name(), finding.offset())
}
