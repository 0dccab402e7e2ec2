//! The decoder without vectors, for small inputs, odd streams and plain CPUs.

use super::{Extent, Target};
use crate::op::{op_len, op_pixels, tag};
use crate::state::{Spread, State, Word};

/// The change that each first byte of a DIFF or LUMA op makes, in spread form.
static FIRST_BYTE: [u64; 256] = {
    let mut table = [0; 256];
    let mut bits = 0u8;
    while bits < 64 {
        let (r, g, b) = (bits >> 4, bits >> 2 & 3, bits & 3);
        table[(tag::DIFF | bits) as usize] = change(r.wrapping_sub(2), g.wrapping_sub(2), b.wrapping_sub(2));
        let (green, others) = (bits.wrapping_sub(32), bits.wrapping_sub(32 + 8));
        table[(tag::LUMA | bits) as usize] = change(others, green, others);
        bits += 1;
    }
    table
};

const fn change(r: u8, g: u8, b: u8) -> u64 {
    Spread::new(Word::from_le_bytes([r, g, b, 0])).0
}

/// See [`super::decode_ops`].
pub(super) fn decode(state: &mut State, ops: &[u8], output: &mut [u8], target: Target) -> Extent {
    match target {
        Target::Rgb => decode_to::<3, 0>(state, ops, output.as_chunks_mut().0),
        Target::Rgba => decode_to::<4, 0>(state, ops, output.as_chunks_mut().0),
        Target::OpaqueRgba => decode_to::<4, { crate::state::OPAQUE }>(state, ops, output.as_chunks_mut().0),
    }
}

fn decode_to<const N: usize, const FORCED: Word>(
    state: &mut State,
    ops: &[u8],
    output: &mut [[u8; N]],
) -> Extent {
    let bytes = |pixel: Spread| -> [u8; N] {
        let bytes = (pixel.word() | FORCED).to_le_bytes();
        core::array::from_fn(|channel| bytes[channel])
    };
    let mut index = state.index.map(Spread::new);
    let mut pixel = Spread::new(state.previous);
    let mut rest = ops;

    let mut at = usize::from(state.run).min(output.len());
    output[..at].fill(bytes(pixel));
    state.run -= at as u8;

    while at < output.len() {
        match *rest {
            [first @ tag::INDEX..tag::DIFF, ref after @ ..] => {
                pixel = index[usize::from(first)];
                rest = after;
            }
            [first @ tag::DIFF..tag::LUMA, ref after @ ..] => {
                pixel.0 = (pixel.0 + FIRST_BYTE[usize::from(first)]) & Spread::CHANNELS;
                rest = after;
            }
            [first @ tag::LUMA..tag::RUN, second, ref after @ ..] => {
                let red_and_blue = u64::from(second >> 4) | u64::from(second & 15) << 16;
                pixel.0 = (pixel.0 + FIRST_BYTE[usize::from(first)] + red_and_blue) & Spread::CHANNELS;
                rest = after;
            }
            [first @ tag::RUN..tag::RGB, ref after @ ..] => {
                let more = usize::from(first - tag::RUN);
                let fits = more.min(output.len() - at - 1);
                output[at..at + fits].fill(bytes(pixel));
                state.run = (more - fits) as u8;
                at += fits;
                rest = after;
            }
            [tag::RGB, r, g, b, ref after @ ..] => {
                pixel.0 = pixel.0 & Spread::ALPHA | change(r, g, b);
                rest = after;
            }
            [tag::RGBA, r, g, b, a, ref after @ ..] => {
                pixel = Spread::new(Word::from_le_bytes([r, g, b, a]));
                rest = after;
            }
            _ => break,
        }
        index[pixel.slot()] = pixel;
        output[at] = bytes(pixel);
        at += 1;
    }
    state.index = index.map(Spread::word);
    state.previous = pixel.word();
    Extent { bytes: ops.len() - rest.len(), pixels: at as u64 }
}

/// See [`super::measure`].
pub(super) fn measure(ops: &[u8], pixels: u64) -> Extent {
    let mut extent = Extent::default();
    while extent.pixels < pixels
        && let Some(&first) = ops.get(extent.bytes)
        && op_len(first) <= ops.len() - extent.bytes
    {
        extent.bytes += op_len(first);
        extent.pixels += u64::from(op_pixels(first));
    }
    extent
}
