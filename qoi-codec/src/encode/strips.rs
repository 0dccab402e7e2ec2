//! Encoding on several threads, to the same bytes as on one.
//!
//! A thread encodes a strip without knowing the index or the open run at its start. Those can only
//! change the first op that uses each slot, so the strip is encoded in small pieces, and the few
//! that use a slot for the first time are encoded again once the state before them is known.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::ops::Range;
use std::sync::Mutex;

use rayon::prelude::*;

use super::{Full, Sink, SliceSink, Source, write_repeats};
use crate::level::Engine;
use crate::state::{State, Word, slot};
use crate::threads::{in_order, lock};

/// In pixels.
#[derive(Clone, Copy)]
pub(crate) struct Sizes {
    pub strip: usize,
    pub piece: usize,
}

/// A strip's ops stay in the second-level cache until they are copied out.
pub(super) const SIZES: Sizes = Sizes { strip: 1 << 18, piece: 1 << 11 };

/// Writes the ops of the whole image from the calling thread, and returns the state after them.
pub(crate) fn encode(
    engine: Engine,
    source: &Source<'_>,
    sizes: Sizes,
    sink: &mut dyn Sink,
) -> Result<State, Full> {
    let spare_buffers = Mutex::new(Vec::new());
    encode_strips(
        (engine, source, sizes),
        || lock(&spare_buffers).pop().unwrap_or_default(),
        |settled| {
            settled.write(sink)?;
            lock(&spare_buffers).push(settled.ops);
            Ok(())
        },
    )
}

/// Like [`encode`], but all threads share the copying, and the page faults that it takes.
/// Also returns the length.
pub(crate) fn encode_into(
    engine: Engine,
    source: &Source<'_>,
    sizes: Sizes,
    mut output: &mut [u8],
) -> Result<(State, usize), Full> {
    let (placed, mut len) = (Mutex::new(VecDeque::new()), 0);
    let copy = |(settled, place): (Settled, &mut [u8])| {
        settled.write(&mut SliceSink::new(place)).expect("the place has the strip's length");
        settled.ops
    };
    let state = encode_strips(
        (engine, source, sizes),
        || {
            let next = lock(&placed).pop_front();
            next.map(copy).unwrap_or_default()
        },
        |settled| {
            let strip_len = settled.parts.iter().map(Range::len).sum();
            len += strip_len;
            let place = output.split_off_mut(..strip_len).ok_or(Full { wanted: len })?;
            lock(&placed).push_back((settled, place));
            Ok(())
        },
    )?;
    core::mem::take(&mut *lock(&placed)).into_par_iter().for_each(|last| drop(copy(last)));
    Ok((state, len))
}

/// Encodes each strip in a buffer from `get_buffer`, and gives them to `deliver` in order.
fn encode_strips(
    (engine, source, sizes): (Engine, &Source<'_>, Sizes),
    get_buffer: impl Fn() -> Vec<u8> + Sync,
    mut deliver: impl FnMut(Settled) -> Result<(), Full>,
) -> Result<State, Full> {
    let (mut state, mut result) = (State::START, Ok(()));
    let count = source.pixel_count();
    in_order(
        (0..count).step_by(sizes.strip).map(|start| start..count.min(start + sizes.strip)),
        |pixels| Strip::encode(engine, source, pixels, sizes.piece, get_buffer()),
        |strip| {
            result = result.and(strip).and_then(|strip| deliver(strip.settle(engine, source, &mut state)?))
        },
    );
    result.map(|()| state)
}

/// A strip whose true ops are these parts of `ops`, in turn.
struct Settled {
    ops: Vec<u8>,
    parts: Vec<Range<usize>>,
}

impl Settled {
    fn write(&self, sink: &mut dyn Sink) -> Result<(), Full> {
        self.parts.iter().try_for_each(|part| sink.put(&self.ops[part.clone()]))
    }
}

struct Strip {
    /// The pixels of the first pieces, as far as they only repeat the one before the strip.
    repeats: usize,
    stretches: Vec<Stretch>,
    ops: Vec<u8>,
}

/// A piece that must be encoded again, and the pieces after it that need not.
struct Stretch {
    doubtful_pixels: Range<usize>,
    certain_ops: Range<usize>,
    end: State,
}

impl Strip {
    fn encode(
        engine: Engine,
        source: &Source<'_>,
        mut pixels: Range<usize>,
        piece_len: usize,
        mut ops: Vec<u8>,
    ) -> Result<Self, Full> {
        let mut previous = [State::START.previous.to_le_bytes()];
        if pixels.start > 0 {
            source.read(engine, pixels.start - 1, &mut previous);
        }
        // No pixel can match a slot that holds one with another hash, so that stands for "unknown".
        let blank = State::made_up_index(1);
        let count_unknown = |index: &[Word; 64]| index.iter().zip(blank).filter(|(a, b)| *a == b).count();
        let mut state = State { index: blank, previous: Word::from_le_bytes(previous[0]), run: 0 };

        let (mut repeats, mut stretches, mut unknown) = (0, Vec::<Stretch>::new(), blank.len());
        ops.clear();
        while !pixels.is_empty() {
            let end = if unknown == 0 { pixels.end } else { pixels.end.min(pixels.start + piece_len) };
            let piece = core::mem::replace(&mut pixels.start, end)..end;
            source.encode(engine, &mut state, piece.clone(), &mut ops)?;
            let is_doubtful = core::mem::replace(&mut unknown, count_unknown(&state.index)) != unknown;
            if is_doubtful {
                let certain_ops = ops.len()..ops.len();
                stretches.push(Stretch { doubtful_pixels: piece, certain_ops, end: state.clone() });
            } else if let Some(stretch) = stretches.last_mut() {
                (stretch.certain_ops.end, stretch.end) = (ops.len(), state.clone());
            } else {
                repeats += piece.len();
            }
        }
        Ok(Self { repeats, stretches, ops })
    }

    /// Encodes what was in doubt after the true `state`, and moves that past the strip.
    fn settle(self, engine: Engine, source: &Source<'_>, state: &mut State) -> Result<Settled, Full> {
        let Self { repeats, stretches, mut ops } = self;
        let (mut parts, mut start) = (Vec::new(), ops.len());
        write_repeats(state, repeats, &mut ops)?;
        for Stretch { doubtful_pixels, certain_ops, end } in stretches {
            source.encode(engine, state, doubtful_pixels, &mut ops)?;
            parts.extend([core::mem::replace(&mut start, ops.len())..ops.len(), certain_ops]);
            let known = |place| Some(end.index[place]).filter(|&word| slot(word) == place);
            let index = core::array::from_fn(|place| known(place).unwrap_or(state.index[place]));
            *state = State { index, ..end };
        }
        parts.push(start..ops.len());
        Ok(Settled { ops, parts })
    }
}
