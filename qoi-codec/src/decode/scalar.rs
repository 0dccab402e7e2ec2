//! The decoder without vectors, for small inputs, odd streams and plain CPUs.

use super::Target;
use crate::op::{MAX_OP_LEN, op_len, tag};
use crate::scan::Extent;
use crate::state::{OPAQUE, Spread, State, Word};
use crate::{Channels, Op};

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

/// See [`super::decode_ops`]. Red comes first, whatever the target.
pub(super) fn decode(state: &mut State, ops: &[u8], output: &mut [u8], target: Target) -> Extent {
    match (target.channels(), target.forced_bits()) {
        (Channels::Rgb, _) => decode_to::<3, 0>(state, ops, output),
        (Channels::Rgba, 0) => decode_to::<4, 0>(state, ops, output),
        (Channels::Rgba, _) => decode_to::<4, OPAQUE>(state, ops, output),
    }
}

fn decode_to<const N: usize, const FORCED: Word>(state: &mut State, ops: &[u8], output: &mut [u8]) -> Extent {
    let mut done = Extent::default();
    let mut is_first_turn = true;
    loop {
        let room = &mut output[done.pixels as usize * N..];
        let owed = usize::from(state.run).min(room.len() / N);
        let pixel = (state.previous | FORCED).to_le_bytes();
        room.as_chunks_mut::<N>().0[..owed].fill(core::array::from_fn(|channel| pixel[channel]));
        state.run -= owed as u8;
        done.pixels += owed as u64;

        let (room, rest) = (&mut room[owed * N..], &ops[done.bytes..]);
        let Some(op) = Op::parse(rest).filter(|_| !room.is_empty()) else { return done };
        if core::mem::take(&mut is_first_turn) {
            done += decode_loosely::<N, FORCED>(state, rest, room);
        } else {
            state.apply(op);
            done.bytes += op_len(rest[0]);
        }
    }
}

/// Decodes while there is room to read any op and to write a little too much,
/// which leaves a few ops at the end of either buffer.
fn decode_loosely<const N: usize, const FORCED: Word>(
    state: &mut State,
    ops: &[u8],
    output: &mut [u8],
) -> Extent {
    let bytes = |pixel: Spread| (pixel.word() | FORCED).to_le_bytes();
    let mut index = state.index.map(Spread::new);
    let mut pixel = Spread::new(state.previous);
    let (len, mut rest, mut room) = (output.len(), ops, output);

    while let Some(&[first, ref operands @ ..]) = rest.first_chunk::<MAX_OP_LEN>()
        && room.len() >= 4
    {
        let mut needs_store = true;
        if first < tag::DIFF {
            pixel = index[usize::from(first)];
            // Storing would change nothing, unless the slot was never written.
            needs_store = pixel.0 | u64::from(first == 0) == 0;
            rest = &rest[1..];
        } else if first >= tag::RGB {
            let operands = Spread::new(Word::from_le_bytes(*operands));
            if first == tag::RGB {
                pixel.0 = pixel.0 & Spread::ALPHA | operands.0 & !Spread::ALPHA;
                rest = &rest[4..];
            } else {
                pixel = operands;
                rest = &rest[5..];
            }
        } else if first < tag::RUN {
            // Photos switch between DIFF and LUMA too often for a branch predictor.
            let is_luma = first >> 7;
            let second = u64::from(operands[0] & is_luma.wrapping_neg());
            let change = FIRST_BYTE[usize::from(first)] + (second >> 4 | (second & 15) << 16);
            pixel.0 = (pixel.0 + change) & Spread::CHANNELS;
            rest = &rest[1 + usize::from(is_luma)..];
        } else {
            // Four pixels at a time, so that most runs take the same branches.
            let more = usize::from(first - tag::RUN);
            let Some(mut run) = room.get_mut(..more * N + 16) else { break };
            while let Some(four) = run.first_chunk_mut::<16>() {
                for number in 0..4 {
                    four[number * N..][..4].copy_from_slice(&bytes(pixel));
                }
                run = &mut run[4 * N..];
            }
            (rest, room) = (&rest[1..], &mut room[more * N..]);
        }
        if needs_store {
            index[pixel.slot()] = pixel;
        }
        room[..4].copy_from_slice(&bytes(pixel));
        room = &mut room[N..];
    }
    state.index = index.map(Spread::word);
    state.previous = pixel.word();
    Extent { bytes: ops.len() - rest.len(), pixels: ((len - room.len()) / N) as u64 }
}
