//! The ops within a rectangle. Their kinds and extents need no decoder state, so this walk is quick.

use core::ops::Range;

use super::detail::Checkpoint;
use crate::draft::Shape;
use crate::op::{op_len, op_pixels, tag};
use crate::outline::Outline;
use crate::{Format, OpKind};

/// Neighbouring pixels of one row that come from one op. Only a run gives more than one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    x: u32,
    y: u32,
    width: u32,
    pub(super) op: PlacedOp,
}

impl Span {
    /// The columns of its pixels, in the image. Never empty.
    #[inline]
    pub const fn columns(&self) -> Range<u32> {
        self.x..self.x + self.width
    }

    /// The row of its pixels, in the image.
    #[inline]
    pub const fn row(&self) -> u32 {
        self.y
    }

    /// The op that gives them.
    #[inline]
    pub const fn kind(&self) -> OpKind {
        self.op.kind
    }

    /// What each of them costs: the op's bits, shared among all of its pixels. At most 40.
    #[inline]
    pub fn bits_per_pixel(&self) -> f32 {
        f32::from(8 * self.op.len) / f32::from(self.op.pixels)
    }
}

/// An op's kind, its bytes in the file and its pixels in the image.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct PlacedOp {
    pub offset: usize,
    position: u64,
    pixels: u16,
    len: u8,
    kind: OpKind,
}

impl PlacedOp {
    /// The part of the op's bytes that falls to some of its pixels.
    #[inline]
    pub fn share(&self, pixels: u32) -> f64 {
        f64::from(u32::from(self.len) * pixels) / f64::from(self.pixels)
    }

    #[inline]
    fn end(&self) -> u64 {
        self.position + u64::from(self.pixels)
    }
}

/// Kind, bytes and pixels of a QOI 1.0 op by its first byte: a look-up, since branches mispredict.
static SHAPES: [(OpKind, u8, u8); 256] = {
    let mut shapes = [(OpKind::Index, 0, 0); 256];
    let mut byte = 0;
    while byte < shapes.len() {
        let first = byte as u8;
        let kind = match first {
            tag::INDEX..tag::DIFF => OpKind::Index,
            tag::DIFF..tag::LUMA => OpKind::Diff,
            tag::LUMA..tag::RUN => OpKind::Luma,
            tag::RUN..tag::RGB => OpKind::Run,
            tag::RGB => OpKind::Rgb,
            tag::RGBA => OpKind::Rgba,
        };
        shapes[byte] = (kind, op_len(first) as u8, op_pixels(first));
        byte += 1;
    }
    shapes
};

/// Finds the ops of pixels that come in rising order.
struct Finder<'a> {
    /// The file, up to the end of its ops.
    file: &'a [u8],
    format: Format,
    pixels_found: u64,
    /// Those that it has not passed yet, and perhaps some that it has.
    checkpoints: &'a [Checkpoint],
    /// The op found last, or one with no bytes and no pixels at a checkpoint.
    op: PlacedOp,
}

impl<'a> Finder<'a> {
    fn new(file: &'a [u8], outline: &Outline, checkpoints: &'a [Checkpoint]) -> Self {
        let op = PlacedOp { offset: outline.ops.start, position: 0, pixels: 0, len: 0, kind: OpKind::Index };
        let (format, pixels_found) = (outline.format, outline.pixels_found());
        Self { file: &file[..outline.ops.end], format, pixels_found, checkpoints, op }
    }

    /// Jumps to the last checkpoint before a pixel, if that is ahead.
    fn approach(&mut self, position: u64) {
        let is_before = |checkpoint: &Checkpoint| checkpoint.cursor.position <= position;
        if self.checkpoints.first().is_some_and(is_before) {
            let (before, after) = self.checkpoints.split_at(self.checkpoints.partition_point(is_before));
            self.checkpoints = after;
            if let Some(Checkpoint { cursor, .. }) =
                before.last().filter(|last| last.cursor.offset > self.op.offset)
            {
                self.op = PlacedOp {
                    offset: cursor.offset,
                    position: cursor.position,
                    pixels: 0,
                    len: 0,
                    ..self.op
                };
            }
        }
    }

    #[inline]
    fn find(&mut self, position: u64) -> Option<PlacedOp> {
        while self.op.end() <= position {
            let (offset, start) = (self.op.offset + usize::from(self.op.len), self.op.end());
            let (kind, len, pixels) = if self.format == Format::Qoi {
                let (kind, len, pixels) = SHAPES[usize::from(*self.file.get(offset)?)];
                (kind, len, u64::from(pixels))
            } else {
                let Shape { kind, len, pixels } = Shape::parse(self.file.get(offset..)?)?;
                (kind, len as u8, u64::from(pixels))
            };
            let pixels = pixels.min(self.pixels_found - start) as u16;
            self.op = PlacedOp { offset, position: start, pixels, len, kind };
        }
        Some(self.op)
    }
}

/// The bytes of the ops before a pixel.
pub(super) fn bytes_before(file: &[u8], outline: &Outline, checkpoints: &[Checkpoint], position: u64) -> f64 {
    let mut finder = Finder::new(file, outline, checkpoints);
    finder.approach(position);
    match finder.find(position) {
        Some(op) => (op.offset - outline.ops.start) as f64 + op.share((position - op.position) as u32),
        None => outline.ops.len() as f64,
    }
}

pub(super) struct Spans<'a> {
    finder: Finder<'a>,
    image_width: u64,
    columns: Range<u32>,
    /// The rows after the current one.
    rows: Range<u32>,
    x: u32,
    y: u32,
}

impl<'a> Spans<'a> {
    pub fn new(
        file: &'a [u8],
        outline: &Outline,
        checkpoints: &'a [Checkpoint],
        columns: Range<u32>,
        rows: Range<u32>,
    ) -> Self {
        let columns = columns.start..columns.end.min(outline.header.width());
        let rows = if columns.is_empty() { 0..0 } else { rows.start..rows.end.min(outline.header.height()) };
        let finder = Finder::new(file, outline, checkpoints);
        Self { finder, image_width: outline.header.width().into(), x: columns.end, y: 0, columns, rows }
    }

    #[inline]
    fn next_pixel(&self) -> u64 {
        u64::from(self.y) * self.image_width + u64::from(self.x)
    }
}

impl Iterator for Spans<'_> {
    type Item = Span;

    #[inline]
    fn next(&mut self) -> Option<Span> {
        if self.x == self.columns.end {
            (self.x, self.y) = (self.columns.start, self.rows.next()?);
            self.finder.approach(self.next_pixel());
        }
        let op = self.finder.find(self.next_pixel())?;
        let width = ((op.end() - self.next_pixel()) as u32).min(self.columns.end - self.x);
        let span = Span { x: self.x, y: self.y, width, op };
        self.x += width;
        Some(span)
    }
}
