//! Decoding a stretch of ops, at any vector level.

use super::{Canvas, Target, block, scalar};
use crate::level::{Engine, Kernel};
use crate::scan::Extent;
use crate::state::State;
use crate::vector::Lanes;

/// With fewer bytes or pixels than these, setting up a block costs more than it saves.
const MIN_VECTOR_BYTES: usize = 128;
const MIN_VECTOR_PIXELS: usize = 512;
/// Pixels that the scalar decoder takes before the vector decoder gets another turn.
const SCALAR_STRETCH: usize = 1 << 16;

/// Decodes whole ops until the canvas is full or `ops` runs out, and returns the bytes read and the
/// pixels written. The part of a run that does not fit is left in `state`.
/// The canvas may be overwritten beyond those pixels.
pub(crate) fn decode_ops(
    engine: Engine,
    state: &mut State,
    ops: &[u8],
    mut canvas: Canvas<'_>,
    target: Target,
) -> Extent {
    let (len, pixel_len) = (canvas.len(), target.channels().count());
    let mut done = Extent::default();
    let mut stretch = usize::from(state.run);
    loop {
        let start = done.pixels as usize * pixel_len;
        let output = &mut canvas.reveal(start.saturating_add(stretch * pixel_len))[start..];
        let scalar = scalar::decode(state, &ops[done.bytes..], output, target);
        done += scalar;
        let room = len / pixel_len - done.pixels as usize;
        if room == 0 || scalar.pixels < stretch as u64 {
            return done;
        }
        if state.run > 0 {
            stretch = state.run.into();
            continue;
        }
        if room >= MIN_VECTOR_PIXELS && ops.len() - done.bytes >= MIN_VECTOR_BYTES {
            let (state, canvas, done) = (&mut *state, &mut canvas, &mut done);
            match target {
                Target::Rgb => engine.run(DecodeBlocks::<3> { state, ops, canvas, target, done }),
                _ => engine.run(DecodeBlocks::<4> { state, ops, canvas, target, done }),
            }
        }
        stretch = SCALAR_STRETCH;
    }
}

struct DecodeBlocks<'a, 'canvas, const N: usize> {
    state: &'a mut State,
    ops: &'a [u8],
    canvas: &'a mut Canvas<'canvas>,
    target: Target,
    done: &'a mut Extent,
}

impl<const N: usize> Kernel for DecodeBlocks<'_, '_, N> {
    type Output = ();

    #[inline(always)]
    fn vector<S: Lanes>(self, simd: S) {
        block::decode::<S, N>(simd, self.state, self.ops, self.canvas, self.target.forced_bits(), self.done);
    }

    fn scalar(self) {}
}
