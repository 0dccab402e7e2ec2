//! The breakdown of a rectangle.

use super::span::Spans;
use crate::{Format, OpKind};

/// What some ops add up to within a rectangle.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct RegionTotals {
    /// The ops that give at least one of its pixels.
    pub count: u64,
    /// Its pixels that they give.
    pub pixels: u64,
    /// The bytes that fall to those pixels. A run that crosses the edge counts in part.
    pub bytes: f64,
}

/// Where the bytes of a rectangle go.
#[derive(Clone, Debug, PartialEq)]
pub struct Region {
    format: Format,
    totals: [RegionTotals; OpKind::COUNT],
}

impl Region {
    pub(super) fn of(format: Format, spans: Spans<'_>) -> Self {
        let mut totals = [RegionTotals::default(); OpKind::COUNT];
        let mut last_offset = None;
        for span in spans {
            let (totals, pixels) = (&mut totals[span.kind() as usize], span.columns().len() as u32);
            // A run can come back in the next row.
            totals.count += u64::from(last_offset.replace(span.op.offset) != Some(span.op.offset));
            totals.pixels += u64::from(pixels);
            totals.bytes += span.op.share(pixels);
        }
        Self { format, totals }
    }

    /// The totals for one op.
    pub const fn op(&self, kind: OpKind) -> RegionTotals {
        self.totals[kind as usize]
    }

    /// The totals for every op of the file's format, used or not.
    pub fn ops(&self) -> impl Iterator<Item = (OpKind, RegionTotals)> {
        self.format.op_kinds().iter().map(|&kind| (kind, self.op(kind)))
    }

    /// The totals for all ops together.
    pub fn total(&self) -> RegionTotals {
        self.totals.iter().fold(RegionTotals::default(), |sum, totals| RegionTotals {
            count: sum.count + totals.count,
            pixels: sum.pixels + totals.pixels,
            bytes: sum.bytes + totals.bytes,
        })
    }
}
