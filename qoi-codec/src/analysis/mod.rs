//! Ties every byte of a file to its pixels, and says why it was needed.
//!
//! ```
//! use qoi_codec::analysis::Analysis;
//! use qoi_codec::{Channels, Colorspace, Header, OpKind};
//!
//! let header = Header::new(2, 1, Channels::Rgb, Colorspace::Srgb)?;
//! let analysis = Analysis::new(qoi_codec::encode(header, &[9, 9, 9, 49, 49, 49])?)?;
//!
//! let op = analysis.op_at_pixel(1, 0).unwrap();
//! assert_eq!((op.record().kind(), op.record().offset()), (OpKind::Rgb, 16));
//! assert_eq!(
//!     op.explanation().to_string(),
//!     "green moved by 40; LUMA reaches 31, and slot 20 held another colour"
//! );
//! # Ok::<(), qoi_codec::Error>(())
//! ```
//!
//! Wherever bytes are counted by place, the bytes of a run are shared evenly among its pixels.

mod detail;
mod explanation;
mod field;
mod reencoding;
mod region;
mod span;
mod survey;

use core::fmt;
use core::ops::{ControlFlow, Range};

pub use detail::OpDetail;
pub use explanation::Explanation;
pub use field::Field;
pub use region::{Region, RegionTotals};
pub use span::Span;

use crate::level::Engine;
use crate::outline::{Outline, identify};
use crate::{Error, Header, Statistics};
use detail::Checkpoint;
use span::Spans;
use survey::Survey;

/// A file in any format, damaged or not, ready for questions about any op or pixel.
///
/// `F` holds the file's bytes: a slice, a `Vec<u8>` or an `Arc<[u8]>`, for instance. On top of them
/// it keeps the decoder's state at every 1,024th op, which is under 0.3 bytes per pixel, and no
/// pixels. A question about one op replays the ops from the checkpoint before it.
#[derive(Clone)]
pub struct Analysis<F> {
    file: F,
    outline: Outline,
    statistics: Statistics,
    survey: Survey,
}

impl<F: AsRef<[u8]>> Analysis<F> {
    /// Analyses the ops that `file` holds. No pixel limit applies.
    ///
    /// # Errors
    ///
    /// If the header cannot be read, or if memory runs out. For other faults see [`damage`](Self::damage).
    pub fn new(file: F) -> Result<Self, Error> {
        let analysis = Self::with_progress(file, |_| ControlFlow::Continue(()))?;
        Ok(analysis.expect("only `progress` can stop an analysis"))
    }

    /// As [`new`](Self::new), calling `progress` every few thousand ops with the share that is done,
    /// from 0 to 1. If that breaks, the work stops and the result is `None`.
    ///
    /// # Errors
    ///
    /// As [`new`](Self::new).
    pub fn with_progress(
        file: F,
        mut progress: impl FnMut(f32) -> ControlFlow<()>,
    ) -> Result<Option<Self>, Error> {
        let (bytes, engine) = (file.as_ref(), Engine::best(None));
        let (header, format) = identify(bytes, engine)?;
        let outline = Outline::new(bytes, header, format, engine);
        let statistics = Statistics::of(bytes, &outline);
        let survey = Survey::with_room_for(statistics.ops().map(|(_, totals)| totals.count).sum())?;
        let survey = survey.walk(bytes, &outline, &mut progress);
        Ok(survey.map(|survey| Self { file, outline, statistics, survey }))
    }

    /// The bytes that were analysed.
    pub fn file(&self) -> &F {
        &self.file
    }

    /// The file's header.
    pub fn header(&self) -> Header {
        self.outline.header
    }

    /// The totals and findings. For a damaged file they cover the ops that it holds.
    pub fn statistics(&self) -> &Statistics {
        &self.statistics
    }

    /// Why the file does not decode, if it does not.
    pub fn damage(&self) -> Option<Error> {
        self.outline.damage
    }

    /// How many pixels, from the first, the file holds.
    pub fn pixels_found(&self) -> u64 {
        self.outline.pixels_found()
    }

    /// How many ops give those pixels.
    pub fn op_count(&self) -> u64 {
        self.survey.op_count
    }

    /// The size of the file that [`encode`](crate::encode()) writes for the same image, or `None` if
    /// this file is damaged. It can be the larger of the two.
    pub fn reencoded_bytes(&self) -> Option<u64> {
        self.damage().is_none().then_some(self.survey.reencoded_bytes)
    }

    /// Each length in pixels that a run op has, from the shortest, with the number of such ops.
    pub fn run_lengths(&self) -> impl Iterator<Item = (u32, u64)> {
        self.survey.run_lengths.iter().copied()
    }

    /// How many INDEX ops read each slot.
    pub fn slot_hits(&self) -> &[u64; 64] {
        &self.survey.slot_hits
    }

    /// The op with this number, counting from 0.
    pub fn op(&self, number: u64) -> Option<OpDetail<'_>> {
        self.ops_from(number).next()
    }

    /// The ops from the one with this number to the last.
    pub fn ops_from(&self, number: u64) -> impl Iterator<Item = OpDetail<'_>> {
        let mut place = self.seek(|place| place.number <= number);
        core::iter::from_fn(move || place.as_mut()?.detail(self.file.as_ref(), &self.outline))
    }

    /// The op that gives a pixel, or `None` if the pixel is outside the image or missing from the file.
    pub fn op_at_pixel(&self, x: u32, y: u32) -> Option<OpDetail<'_>> {
        let width = self.header().width();
        let position = (x < width).then(|| u64::from(y) * u64::from(width) + u64::from(x))?;
        self.seek(|place| place.cursor.position <= position)?.detail(self.file.as_ref(), &self.outline)
    }

    /// The op that holds a byte of the file, or `None` for a byte before or after the ops.
    pub fn op_at_offset(&self, offset: u64) -> Option<OpDetail<'_>> {
        self.seek(|place| place.cursor.offset as u64 <= offset)?.detail(self.file.as_ref(), &self.outline)
    }

    /// The pixels of a rectangle, row by row, as stretches that come from one op each.
    ///
    /// This is what maps are drawn from. The time it takes follows the rectangle's area, not its
    /// place. Pixels that are outside the image or missing from the file are in no span.
    pub fn spans(&self, columns: Range<u32>, rows: Range<u32>) -> impl Iterator<Item = Span> {
        Spans::new(self.file.as_ref(), &self.outline, &self.survey.checkpoints, columns, rows)
    }

    /// The totals for each op within a rectangle, which is clipped as for [`spans`](Self::spans).
    pub fn region(&self, columns: Range<u32>, rows: Range<u32>) -> Region {
        let spans = Spans::new(self.file.as_ref(), &self.outline, &self.survey.checkpoints, columns, rows);
        Region::of(self.outline.format, spans)
    }

    /// The bytes that some rows take together. It is as quick for many rows as for one.
    pub fn bytes_in_rows(&self, rows: Range<u32>) -> f64 {
        let bytes_above = |y: u32| {
            let position = u64::from(y) * u64::from(self.header().width());
            span::bytes_before(self.file.as_ref(), &self.outline, &self.survey.checkpoints, position)
        };
        if rows.is_empty() { 0.0 } else { bytes_above(rows.end) - bytes_above(rows.start) }
    }

    /// The last place between ops that `is_not_past` the one sought.
    fn seek(&self, is_not_past: impl Fn(&Checkpoint) -> bool) -> Option<Checkpoint> {
        let checkpoints = &self.survey.checkpoints;
        let start = checkpoints[..checkpoints.partition_point(&is_not_past)].last()?;
        // Walking twice is cheaper than keeping a copy of the index at every step.
        let (mut scout, mut place) = (start.clone(), start.clone());
        let advance = |place: &mut Checkpoint| place.advance(self.file.as_ref(), &self.outline).is_some();
        while advance(&mut scout) && is_not_past(&scout) {
            advance(&mut place);
        }
        Some(place)
    }
}

impl<F> fmt::Debug for Analysis<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Analysis")
            .field("statistics", &self.statistics)
            .field("damage", &self.outline.damage)
            .finish_non_exhaustive()
    }
}

const fn is_run(kind: crate::OpKind) -> bool {
    use crate::OpKind::{Run, Run8, Run16};
    matches!(kind, Run | Run8 | Run16)
}
