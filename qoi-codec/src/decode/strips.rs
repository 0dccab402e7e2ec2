//! Decoding any standard file on several threads.
//!
//! Where a strip's ops and pixels start follows from op lengths alone. A thread decodes it from a
//! guessed state, which in most images soon becomes the true one. Once the strip before it is
//! final, its start is decoded again until the two states agree.

use alloc::vec::Vec;
use core::sync::atomic::{AtomicBool, Ordering};

use super::{Canvas, Target, decode_ops};
use crate::Op;
use crate::level::Engine;
use crate::scan::{Extent, measure};
use crate::state::State;
use crate::threads::in_order;

/// In pixels.
#[derive(Clone, Copy)]
pub(crate) struct Sizes {
    /// Strips shrink towards the end of the image, so that the threads finish together.
    pub shortest_strip: usize,
    pub longest_strip: usize,
    /// Before the first checkpoint. Each later piece is four times as long as the one before.
    pub first_piece: usize,
}

/// The longest strips span a huge page, or two threads would fault each page in at once.
pub(super) const SIZES: Sizes =
    Sizes { shortest_strip: 1 << 17, longest_strip: 3 << 18, first_piece: 1 << 12 };

/// Decodes until `output` is full or `ops` runs out. The extent counts all of the last run.
pub(crate) fn decode(engine: Engine, ops: &[u8], output: &mut [u8], target: Target, sizes: Sizes) -> Extent {
    let mut rest = Rest { strip: Strip { engine, target, ops, output }, taken: Extent::default() };
    let mut state = State::START;
    // Guessing in vain costs time, so it pauses for longer each time it fails soon after starting.
    let (threads, mut pause) = (rayon::current_num_threads(), sizes.shortest_strip);
    loop {
        let (has_failed, mut strips) = (AtomicBool::new(false), 0);
        let mut known_state = Some(state.clone());
        let next_strip = || {
            let pixels = (rest.strip.room() / (2 * threads)).clamp(sizes.shortest_strip, sizes.longest_strip);
            if has_failed.load(Ordering::Relaxed) {
                None
            } else {
                Some((rest.take(pixels)?, known_state.take()))
            }
        };
        in_order(
            core::iter::from_fn(next_strip),
            |(strip, known_state)| Guess::new(strip, known_state, sizes.first_piece),
            |guess| {
                has_failed.fetch_or(!guess.correct(&mut state), Ordering::Relaxed);
                strips += 1;
            },
        );
        pause = if strips > 3 * threads { sizes.shortest_strip } else { pause.saturating_mul(8) };
        if rest.is_finished() {
            return rest.taken;
        }
        rest.decode(&mut state, pause);
    }
}

/// Some ops, and room for their pixels.
struct Strip<'a> {
    engine: Engine,
    target: Target,
    ops: &'a [u8],
    output: &'a mut [u8],
}

impl Strip<'_> {
    fn room(&self) -> usize {
        self.output.len() / self.target.channels().count()
    }

    /// Decodes up to `pixels` more after `done`.
    fn decode(&mut self, state: &mut State, done: &mut Extent, pixels: usize) {
        let pixel_len = self.target.channels().count();
        let output = &mut self.output[done.pixels as usize * pixel_len..];
        let len = output.len().min(pixels.saturating_mul(pixel_len));
        let canvas = Canvas::Fixed(&mut output[..len]);
        *done += decode_ops(self.engine, state, &self.ops[done.bytes..], canvas, self.target);
    }
}

/// What is not yet given to a thread. It starts between two ops.
struct Rest<'a> {
    strip: Strip<'a>,
    taken: Extent,
}

impl<'a> Rest<'a> {
    fn is_finished(&self) -> bool {
        self.strip.room() == 0 || Op::parse(self.strip.ops).is_none()
    }

    /// Splits off the whole ops that give the next `pixels`.
    fn take(&mut self, pixels: usize) -> Option<Strip<'a>> {
        let extent = measure(self.strip.engine, self.strip.ops, pixels.min(self.strip.room()) as u64);
        (extent.pixels > 0).then(|| self.split_off(extent))
    }

    /// Decodes the whole ops that give the next `pixels`, from the true state.
    fn decode(&mut self, state: &mut State, pixels: usize) {
        let mut done = Extent::default();
        self.strip.decode(state, &mut done, pixels);
        self.strip.decode(state, &mut done, state.run.into());
        done.pixels += u64::from(core::mem::take(&mut state.run));
        self.split_off(done);
    }

    fn split_off(&mut self, extent: Extent) -> Strip<'a> {
        let len = self.strip.room().min(extent.pixels as usize) * self.strip.target.channels().count();
        let (ops, output);
        (ops, self.strip.ops) = self.strip.ops.split_at(extent.bytes);
        (output, self.strip.output) = core::mem::take(&mut self.strip.output).split_at_mut(len);
        self.taken += extent;
        Strip { ops, output, ..self.strip }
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
        while done.pixels < strip.room() as u64 {
            strip.decode(&mut state, &mut done, piece);
            checkpoints.push((piece, state.clone()));
            piece *= 4;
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
