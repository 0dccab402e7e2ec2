//! Encoding on several threads, to the same bytes as on one.
//!
//! A thread encodes a strip without knowing the index or the open run at its start. Those can only
//! change the first op that uses each slot, so the strip is encoded in small pieces, and the few
//! that use a slot for the first time are encoded again once the state before them is known.

use alloc::vec::Vec;
use core::ops::Range;
use std::sync::Mutex;

use super::{Full, Sink, Source, write_repeats};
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

/// Writes the ops of the whole image, and returns the state after them.
pub(crate) fn encode(
    engine: Engine,
    source: &Source<'_>,
    sizes: Sizes,
    sink: &mut dyn Sink,
) -> Result<State, Full> {
    let spare_buffers = Mutex::new(Vec::new());
    let (mut state, mut result) = (State::START, Ok(()));
    let count = source.pixel_count();
    in_order(
        (0..count).step_by(sizes.strip).map(|start| start..count.min(start + sizes.strip)),
        |pixels| {
            let buffer = lock(&spare_buffers).pop().unwrap_or_default();
            Strip::encode(engine, source, pixels, sizes.piece, buffer)
        },
        |strip| {
            result = result.and(strip).and_then(|strip| {
                strip.append(engine, source, &mut state, sink)?;
                lock(&spare_buffers).push(strip.ops);
                Ok(())
            });
        },
    );
    result.map(|()| state)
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

    /// Writes the strip after the true `state`, and moves that past it.
    fn append(
        &self,
        engine: Engine,
        source: &Source<'_>,
        state: &mut State,
        sink: &mut dyn Sink,
    ) -> Result<(), Full> {
        write_repeats(state, self.repeats, sink)?;
        for Stretch { doubtful_pixels, certain_ops, end } in &self.stretches {
            source.encode(engine, state, doubtful_pixels.clone(), sink)?;
            sink.put(&self.ops[certain_ops.clone()])?;
            let known = |place| Some(end.index[place]).filter(|&word| slot(word) == place);
            let index = core::array::from_fn(|place| known(place).unwrap_or(state.index[place]));
            *state = State { index, ..*end };
        }
        Ok(())
    }
}
