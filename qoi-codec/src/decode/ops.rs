//! Decoding a stretch of ops, at any vector level.

use super::{Canvas, block, scalar};
use crate::Channels;
use crate::level::{Engine, Kernel};
use crate::scan::Extent;
use crate::state::State;
use crate::vector::Lanes;

/// With fewer bytes or pixels than these, setting up a block costs more than it saves.
const MIN_VECTOR_BYTES: usize = 128;
const MIN_VECTOR_PIXELS: usize = 512;
/// Pixels that the scalar decoder takes before the vector decoder gets another turn. They double
/// while that keeps giving up.
const SHORTEST_STRETCH: usize = 1 << 11;
const LONGEST_STRETCH: usize = 1 << 17;
/// Pixels that the scalar decoder takes in one call, so that they are still cached after being zeroed.
const PIECE: usize = 1 << 14;

/// Decodes whole ops until the canvas is full or `ops` runs out, and returns the bytes read and the
/// pixels written. The part of a run that does not fit is left in `state`.
/// The canvas may be overwritten beyond those pixels.
pub(crate) fn decode_ops(engine: Engine, state: &mut State, ops: &[u8], canvas: &mut Canvas<'_>) -> Extent {
    let (mut done, mut stretch) = (Extent::default(), SHORTEST_STRETCH);
    loop {
        if !decode_singly(state, ops, canvas, state.run.into(), &mut done) {
            return done;
        }
        let pixels_before = done.pixels;
        if canvas.room() >= MIN_VECTOR_PIXELS && ops.len() - done.bytes >= MIN_VECTOR_BYTES {
            let (state, canvas, done) = (&mut *state, &mut *canvas, &mut done);
            match canvas.target.channels() {
                Channels::Rgb => engine.run(DecodeBlocks::<3> { state, ops, canvas, done }),
                Channels::Rgba => engine.run(DecodeBlocks::<4> { state, ops, canvas, done }),
            }
        }
        let gave_up_soon = done.pixels - pixels_before <= 2 * SHORTEST_STRETCH as u64;
        stretch = if gave_up_soon { LONGEST_STRETCH.min(2 * stretch) } else { SHORTEST_STRETCH };
        if !decode_singly(state, ops, canvas, stretch, &mut done) {
            return done;
        }
    }
}

/// Decodes `pixels` more without vectors, and says whether there may be any after them.
fn decode_singly(
    state: &mut State,
    ops: &[u8],
    canvas: &mut Canvas<'_>,
    mut pixels: usize,
    done: &mut Extent,
) -> bool {
    let (target, pixel_len) = (canvas.target, canvas.target.channels().count());
    while pixels > 0 && canvas.room() > 0 {
        let row = canvas.open_row();
        let (len, mut piece) = (row.len().min(pixels.min(PIECE) * pixel_len), Extent::default());
        row.lend(len, |output| {
            piece = scalar::decode(state, &ops[done.bytes..], output, target);
            let written = piece.pixels as usize * pixel_len;
            target.reorder(&mut output[..written]);
            written
        });
        *done += piece;
        pixels -= piece.pixels as usize;
        if piece.pixels as usize * pixel_len < len {
            return false;
        }
    }
    canvas.room() > 0
}

struct DecodeBlocks<'a, 'canvas, const N: usize> {
    state: &'a mut State,
    ops: &'a [u8],
    canvas: &'a mut Canvas<'canvas>,
    done: &'a mut Extent,
}

impl<const N: usize> Kernel for DecodeBlocks<'_, '_, N> {
    type Output = ();

    #[inline(always)]
    fn vector<S: Lanes>(self, simd: S) {
        block::decode::<S, N>(simd, self.state, self.ops, self.canvas, self.done);
    }

    fn scalar(self) {}
}
