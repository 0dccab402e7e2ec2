//! All that the inspector knows about one picture.

use std::ops::ControlFlow;
use std::path::Path;

use qoi_codec::analysis::{Analysis, OpDetail};

use crate::document::report::Report;
use crate::document::{Document, SharedBytes};
use crate::window::state::region::point_of;

pub struct Inspection {
    /// The [`Picture::id`](super::Picture::id) of the version that it is about.
    pub picture_id: u64,
    pub analysis: Analysis<SharedBytes>,
    pub report: Report,
}

impl Inspection {
    /// Analyses `document`, telling `progress` the share that is done. `None` if that called it off.
    pub(super) fn new(
        picture_id: u64,
        name: &str,
        document: &Document,
        progress: impl FnMut(f32) -> ControlFlow<()>,
    ) -> Result<Option<Self>, qoi_codec::Error> {
        let analysis = Analysis::with_progress(document.qoi_bytes()?, progress)?;
        Ok(analysis.map(|analysis| {
            let report = Report::new(Path::new(name), document, &analysis);
            Self { picture_id, analysis, report }
        }))
    }

    /// Damage counts as one.
    pub fn finding_count(&self) -> usize {
        self.analysis.statistics().findings().len() + usize::from(self.analysis.damage().is_some())
    }

    pub fn op_at(&self, [x, y]: [u32; 2]) -> Option<OpDetail<'_>> {
        self.analysis.op_at_pixel(x, y)
    }

    /// The first pixel that an op gives.
    pub fn pixel_of(&self, op: &OpDetail<'_>) -> [u32; 2] {
        point_of(op.record().position(), self.analysis.header().width())
    }

    /// The first pixel of the op that holds a byte. Bytes of the header and of the end lead to the nearest op.
    pub fn pixel_near_offset(&self, offset: u64) -> Option<[u32; 2]> {
        let is_header = offset < self.analysis.statistics().header_bytes();
        let nearest = if is_header { 0 } else { self.analysis.op_count().checked_sub(1)? };
        let op = self.analysis.op_at_offset(offset).or_else(|| self.analysis.op(nearest))?;
        Some(self.pixel_of(&op))
    }

    /// The first pixel of the op that comes `steps` after the one at `pixel`, stopping at either end.
    pub fn pixel_after_steps(&self, pixel: Option<[u32; 2]>, steps: i64) -> Option<[u32; 2]> {
        let last = self.analysis.op_count().checked_sub(1)?;
        let number = pixel.map_or(0, |pixel| {
            self.op_at(pixel).map_or(last, |op| op.number().saturating_add_signed(steps).min(last))
        });
        Some(self.pixel_of(&self.analysis.op(number)?))
    }
}
