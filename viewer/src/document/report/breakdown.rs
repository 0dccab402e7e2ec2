//! Bytes and pixels by op, with the shares that follow from them.

use std::collections::BTreeMap;
use std::ops::AddAssign;

use qoi_codec::{OpKind, OpTotals, Statistics};

use crate::document::text::{grouped, op_label, percent, table};

/// Where the bytes of a file, of several files or of a region go.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Breakdown {
    pub(super) ops: BTreeMap<OpKind, OpTotals>,
    pub(super) header_bytes: u64,
    pub(super) marker_bytes: u64,
    pub(super) trailing_bytes: u64,
}

/// What a line of a [`Breakdown`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Op(OpKind),
    Header,
    Marker,
    Trailing,
    Total,
}

impl Part {
    /// The name to show a person.
    pub fn label(self) -> String {
        match self {
            Self::Op(kind) => op_label(kind),
            _ => self.name().to_owned(),
        }
    }

    /// The name for programs.
    pub fn name(self) -> &'static str {
        match self {
            Self::Op(kind) => kind.name(),
            Self::Header => "header",
            Self::Marker => "marker",
            Self::Trailing => "trailing",
            Self::Total => "total",
        }
    }
}

/// One line of a [`Breakdown`]. Shares run from 0 to 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Line {
    pub part: Part,
    pub count: u64,
    pub pixels: u64,
    pub bytes: u64,
    pub pixel_share: f64,
    pub byte_share: f64,
    /// `None` for a part that gives no pixels.
    pub bits_per_pixel: Option<f64>,
}

impl Breakdown {
    pub fn of(statistics: &Statistics) -> Self {
        Self {
            header_bytes: statistics.header_bytes(),
            marker_bytes: statistics.marker_bytes(),
            trailing_bytes: statistics.trailing_bytes(),
            ..Self::of_ops(statistics.ops())
        }
    }

    /// For ops that are not a whole file.
    pub fn of_ops(ops: impl IntoIterator<Item = (OpKind, OpTotals)>) -> Self {
        Self { ops: ops.into_iter().collect(), ..Self::default() }
    }

    /// Every op, used or not, and then whatever else takes bytes. They add up to [`Self::total`].
    pub fn lines(&self) -> Vec<Line> {
        let sum = self.sum();
        let ops = self.ops.iter().map(|(&kind, &totals)| line(Part::Op(kind), totals, sum));
        let frame = self.frame().into_iter().filter(|(_, totals)| totals.bytes > 0);
        ops.chain(frame.map(|(part, totals)| line(part, totals, sum))).collect()
    }

    pub fn total(&self) -> Line {
        line(Part::Total, self.sum(), self.sum())
    }

    /// The lines and their total as aligned text.
    pub fn table(&self) -> String {
        let heading = ["op", "count", "pixels", "% pixels", "bytes", "% bytes", "bits/px"];
        let mut rows = vec![heading.map(String::from).to_vec()];
        for line in self.lines().into_iter().chain([self.total()]) {
            let if_ops =
                |cell| if matches!(line.part, Part::Op(_) | Part::Total) { cell } else { String::new() };
            rows.push(vec![
                line.part.label(),
                if_ops(grouped(line.count)),
                if_ops(grouped(line.pixels)),
                if_ops(percent(line.pixel_share)),
                grouped(line.bytes),
                percent(line.byte_share),
                line.bits_per_pixel.map_or_else(String::new, |bits| format!("{bits:.2}")),
            ]);
        }
        table(&rows)
    }

    fn frame(&self) -> [(Part, OpTotals); 3] {
        let parts = [
            (Part::Header, self.header_bytes),
            (Part::Marker, self.marker_bytes),
            (Part::Trailing, self.trailing_bytes),
        ];
        parts.map(|(part, bytes)| {
            let mut totals = OpTotals::default();
            totals.bytes = bytes;
            (part, totals)
        })
    }

    fn sum(&self) -> OpTotals {
        let mut sum = OpTotals::default();
        for totals in self.ops.values().copied().chain(self.frame().map(|(_, totals)| totals)) {
            sum += totals;
        }
        sum
    }
}

impl AddAssign<&Self> for Breakdown {
    fn add_assign(&mut self, other: &Self) {
        for (&kind, &totals) in &other.ops {
            *self.ops.entry(kind).or_default() += totals;
        }
        self.header_bytes += other.header_bytes;
        self.marker_bytes += other.marker_bytes;
        self.trailing_bytes += other.trailing_bytes;
    }
}

fn line(part: Part, totals: OpTotals, sum: OpTotals) -> Line {
    let ratio = |part: u64, whole: u64| (whole > 0).then(|| part as f64 / whole as f64);
    Line {
        part,
        count: totals.count,
        pixels: totals.pixels,
        bytes: totals.bytes,
        pixel_share: ratio(totals.pixels, sum.pixels).unwrap_or(0.0),
        byte_share: ratio(totals.bytes, sum.bytes).unwrap_or(0.0),
        bits_per_pixel: ratio(totals.bytes * 8, totals.pixels),
    }
}
