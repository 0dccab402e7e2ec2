//! The specification, written plainly. Every fast path must agree with it.

use crate::op::MAX_RUN;
use crate::{Diff, Luma, Op, Pixel, RunLength, Slot};

/// What a QOI decoder knows between two ops: the previous pixel and the index.
///
/// ```
/// use qoi_codec::{Model, OpKind, Pixel};
///
/// let mut model = Model::new();
/// let grey = Pixel::new(20, 20, 20, 255);
/// let op = model.choose(grey);
/// assert_eq!(op.kind(), OpKind::Luma);
/// assert_eq!(model.apply(op), grey);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Model {
    previous: Pixel,
    index: [Pixel; 64],
}

impl Model {
    /// The state before the first op: opaque black, and an index of zeros.
    pub const fn new() -> Self {
        Self { previous: Pixel::START, index: [Pixel::new(0, 0, 0, 0); 64] }
    }

    /// The pixel that the last op gave.
    #[inline]
    pub const fn previous(&self) -> Pixel {
        self.previous
    }

    /// The 64 slots.
    #[inline]
    pub const fn index(&self) -> &[Pixel; 64] {
        &self.index
    }

    /// The pixel that `op` would give.
    #[inline]
    pub const fn peek(&self, op: Op) -> Pixel {
        match op {
            Op::Index(slot) => self.index[slot.get() as usize],
            Op::Diff(diff) => self.previous.moved_by(diff.change()),
            Op::Luma(luma) => self.previous.moved_by(luma.change()),
            Op::Run(_) => self.previous,
            Op::Rgb([r, g, b]) => Pixel { r, g, b, a: self.previous.a },
            Op::Rgba(pixel) => pixel,
        }
    }

    /// Decodes `op` and returns its pixel. Every op stores its pixel, RUN and INDEX too.
    #[inline]
    pub const fn apply(&mut self, op: Op) -> Pixel {
        let pixel = self.peek(op);
        self.remember(pixel, pixel.slot());
        pixel
    }

    /// The op that the reference encoder picks for `pixel`: a run of one if it repeats.
    #[inline]
    pub fn choose(&self, pixel: Pixel) -> Op {
        let [r, g, b, a] = pixel.change_from(self.previous);
        if pixel == self.previous {
            Op::Run(RunLength::ONE)
        } else if self.peek(Op::Index(pixel.slot())) == pixel {
            Op::Index(pixel.slot())
        } else if a != 0 {
            Op::Rgba(pixel)
        } else if let Some(diff) = Diff::new([r, g, b]) {
            Op::Diff(diff)
        } else if let Some(luma) = Luma::new([r, g, b]) {
            Op::Luma(luma)
        } else {
            Op::Rgb([pixel.r, pixel.g, pixel.b])
        }
    }

    /// The slot is given because the draft formats hash differently.
    #[inline]
    pub(crate) const fn remember(&mut self, pixel: Pixel, slot: Slot) {
        self.previous = pixel;
        self.index[slot.get() as usize] = pixel;
    }
}

impl Default for Model {
    fn default() -> Self {
        Self::new()
    }
}

/// Turns pixels into the ops that the reference encoder writes, one pixel at a time.
///
/// It is for study and for tests; [`encode`](crate::encode()) gives the same ops much faster.
///
/// ```
/// use qoi_codec::{Op, OpEncoder, OpKind, Pixel};
///
/// let mut encoder = OpEncoder::new();
/// let mut ops: Vec<Op> = [Pixel::new(90, 0, 0, 255); 3].into_iter().flat_map(|pixel| encoder.push(pixel)).collect();
/// ops.extend(encoder.finish());
/// assert_eq!(ops.iter().map(|op| op.kind()).collect::<Vec<_>>(), [OpKind::Rgb, OpKind::Run]);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct OpEncoder {
    /// Never sees a RUN, so a run that opens the image stays out of its index, as in `qoi.h`.
    model: Model,
    /// Repeats not yet written, under 62.
    run: u8,
}

impl OpEncoder {
    /// An encoder before the first pixel.
    pub const fn new() -> Self {
        Self { model: Model::new(), run: 0 }
    }

    /// Takes the next pixel and returns the ops that it completes: none, one or two.
    #[inline]
    pub fn push(&mut self, pixel: Pixel) -> impl Iterator<Item = Op> + use<> {
        let ops = match self.model.choose(pixel) {
            Op::Run(_) => {
                self.run += 1;
                [if self.run == MAX_RUN { self.end_run() } else { None }, None]
            }
            op => {
                self.model.apply(op);
                [self.end_run(), Some(op)]
            }
        };
        ops.into_iter().flatten()
    }

    /// Returns the run that is still open after the last pixel.
    #[inline]
    pub fn finish(mut self) -> Option<Op> {
        self.end_run()
    }

    #[inline]
    fn end_run(&mut self) -> Option<Op> {
        RunLength::new(core::mem::take(&mut self.run)).map(Op::Run)
    }
}
