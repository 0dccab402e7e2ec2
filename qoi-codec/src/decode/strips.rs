//! Decoding any standard file on several threads.
//!
//! A strip is cut from the ops by bytes. A reader that starts inside an op nearly always falls into step
//! within a few more, so each thread counts its strip's pixels alone, and only their sum passes in turn.
//! It then decodes the strip from a guessed state, which in most images soon becomes the true one.
//! Once the strip before it is final, its start is decoded again until the two states agree.

use alloc::vec::Vec;
use core::mem::{replace, take};
use core::ops::Range;
use core::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::channel;

use super::{Canvas, Target, decode_ops};
use crate::Op;
use crate::level::Engine;
use crate::op::{MAX_OP_LEN, op_len};
use crate::scan::{Extent, measure};
use crate::state::State;
use crate::threads::in_order;

#[derive(Clone, Copy)]
pub(crate) struct Sizes {
    /// In bytes of ops. Strips shrink towards the end of the image, so that the threads finish together.
    pub shortest_strip: usize,
    pub longest_strip: usize,
    /// The pixels before the first checkpoint. Each later piece is twice as long as the one before.
    pub first_piece: usize,
}

/// The longest strips span a huge page, or two threads would fault each page in at once.
pub(crate) const SIZES: Sizes =
    Sizes { shortest_strip: 1 << 17, longest_strip: 1 << 20, first_piece: 1 << 12 };

/// The bytes that a reader has for falling into step.
const RUN_UP: usize = 128;

/// Decodes `pixels` after a `state` that owes none, as [`decode_ops`] does.
pub(crate) fn decode(
    (engine, target, sizes): (Engine, Target, Sizes),
    state: &mut State,
    ops: &[u8],
    output: &mut [u8],
    pixels: usize,
) -> Extent {
    let ops = &ops[..ops.len().min(pixels.saturating_mul(MAX_OP_LEN))];
    let mut rest =
        Rest { strip: Strip { engine, target, ops, output, pixels: 0..pixels }, taken: Extent::default() };
    // Guessing in vain costs time, so it pauses for longer each time it fails soon after starting.
    let mut pause = sizes.shortest_strip;
    while !rest.is_finished() {
        let strips;
        (rest, strips) = guess_until_it_fails(rest, sizes, state);
        let has_paid = strips > 3 * rayon::current_num_threads();
        pause = if has_paid { sizes.shortest_strip } else { pause.saturating_mul(8) };
        rest.decode(state, pause);
    }
    let written = rest.strip.pixels.start as u64;
    state.run = (rest.taken.pixels - written) as u8;
    Extent { bytes: rest.taken.bytes, pixels: written }
}

/// Returns what is left, and how many strips it took.
fn guess_until_it_fails<'a>(rest: Rest<'a>, sizes: Sizes, state: &mut State) -> (Rest<'a>, usize) {
    let (engine, ops, offset) = (rest.strip.engine, rest.strip.ops, rest.taken.bytes);
    let (mut known_state, stops) = (Some(state.clone()), AtomicBool::new(false));
    let (mut start, mut strips) = (0, 0);
    // Each strip's thread gets the rest from the one before, which is already counting, and hands it on.
    let (sender, mut receiver) = channel();
    let _ = sender.send(rest);
    let next_strip = || {
        (start < ops.len() && !stops.load(Ordering::Relaxed)).then(|| {
            let share = (ops.len() - start) / (2 * rayon::current_num_threads());
            let end = guess_op_start(ops, start + share.clamp(sizes.shortest_strip, sizes.longest_strip));
            let (sender, next) = channel();
            (replace(&mut start, end)..end, replace(&mut receiver, next), sender, known_state.take())
        })
    };
    in_order(
        core::iter::from_fn(next_strip),
        |(bytes, receiver, sender, known_state)| {
            let count = measure(engine, &ops[bytes.clone()], u64::MAX);
            let mut rest: Rest<'a> = receiver.recv().expect("no worker has panicked");
            let strip = rest.take(offset + bytes.start..offset + bytes.end, count);
            stops.fetch_or(rest.is_finished(), Ordering::Relaxed);
            let _ = sender.send(rest);
            Guess::new(strip, known_state, sizes.first_piece)
        },
        |guess| {
            stops.fetch_or(!guess.correct(state), Ordering::Relaxed);
            strips += 1;
        },
    );
    (receiver.recv().expect("no worker has panicked"), strips)
}

/// Where the first op from `at` on probably starts, or else the end of `ops`.
fn guess_op_start(ops: &[u8], at: usize) -> usize {
    let mut start = at.saturating_sub(RUN_UP);
    while start < at.min(ops.len()) {
        start += op_len(ops[start]);
    }
    start.min(ops.len())
}

/// Some ops, and room for their pixels.
struct Strip<'a> {
    engine: Engine,
    target: Target,
    ops: &'a [u8],
    /// It starts at the first of `pixels`, which are counted from the image's first.
    output: &'a mut [u8],
    pixels: Range<usize>,
}

impl Strip<'_> {
    /// Decodes up to `pixels` more after `done`.
    fn decode(&mut self, state: &mut State, done: &mut Extent, pixels: usize) {
        let start = self.pixels.start + done.pixels as usize;
        // The last row may have no padding.
        let output =
            self.output.get_mut(self.target.distance(self.pixels.start..start)..).unwrap_or_default();
        let mut canvas =
            Canvas::new(self.target, output, start..self.pixels.end.min(start.saturating_add(pixels)));
        *done += decode_ops(self.engine, state, &self.ops[done.bytes..], &mut canvas);
    }
}

/// What is not yet given to a thread. It starts between two ops.
struct Rest<'a> {
    strip: Strip<'a>,
    taken: Extent,
}

impl<'a> Rest<'a> {
    fn is_finished(&self) -> bool {
        self.strip.pixels.is_empty() || Op::parse(self.strip.ops).is_none()
    }

    /// Splits off the whole ops up to the end of `bytes`. Their `count` is right if they start on an op.
    fn take(&mut self, bytes: Range<usize>, count: Extent) -> Strip<'a> {
        let room = self.strip.pixels.len() as u64;
        self.split_off(match bytes.start == self.taken.bytes && count.pixels <= room {
            true => count,
            false => measure(self.strip.engine, &self.strip.ops[..bytes.end - self.taken.bytes], room),
        })
    }

    /// Decodes the whole ops that give the next `pixels`, from the true state.
    fn decode(&mut self, state: &mut State, pixels: usize) {
        if self.is_finished() {
            return;
        }
        let mut done = Extent::default();
        self.strip.decode(state, &mut done, pixels);
        self.strip.decode(state, &mut done, state.run.into());
        done.pixels += u64::from(take(&mut state.run));
        self.split_off(done);
    }

    fn split_off(&mut self, extent: Extent) -> Strip<'a> {
        let start = self.strip.pixels.start;
        self.strip.pixels.start += (self.strip.pixels.len() as u64).min(extent.pixels) as usize;
        let pixels = start..self.strip.pixels.start;
        let len = self.strip.target.distance(pixels.clone()).min(self.strip.output.len());
        let (ops, output);
        (ops, self.strip.ops) = self.strip.ops.split_at(extent.bytes);
        (output, self.strip.output) = take(&mut self.strip.output).split_at_mut(len);
        self.taken += extent;
        Strip { ops, output, pixels, ..self.strip }
    }
}

/// A strip that was decoded from a guessed state.
struct Guess<'a> {
    strip: Strip<'a>,
    /// Each piece's length, and the state after it.
    checkpoints: Vec<(usize, State)>,
}

impl<'a> Guess<'a> {
    fn new(mut strip: Strip<'a>, known_state: Option<State>, mut piece: usize) -> Self {
        // With every slot's hash right, wrong pixels still go to the slots that the true ones do.
        let mut state =
            known_state.unwrap_or_else(|| State { index: State::made_up_index(0), ..State::START });
        let (mut done, mut checkpoints) = (Extent::default(), Vec::new());
        while done.pixels < strip.pixels.len() as u64 {
            strip.decode(&mut state, &mut done, piece);
            checkpoints.push((piece, state.clone()));
            piece *= 2;
        }
        Self { strip, checkpoints }
    }

    /// Decodes again from the true `state` as far as needed, and moves that past the strip.
    /// Returns whether the guess saved any work.
    fn correct(mut self, state: &mut State) -> bool {
        let (mut done, mut checkpoints) = (Extent::default(), self.checkpoints.into_iter());
        for (piece, guessed) in checkpoints.by_ref() {
            self.strip.decode(state, &mut done, piece);
            if *state == guessed {
                break;
            }
        }
        let Some((_, end)) = checkpoints.next_back() else { return false };
        *state = end;
        true
    }
}
