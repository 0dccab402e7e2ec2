//! Decoding any standard file on several threads.
//!
//! Where a strip's ops and pixels start follows from op lengths alone, so a [`survey`] finds it.
//! A thread decodes the strip from a guessed state, which in most images soon becomes the true one.
//! Once the strip before it is final, its start is decoded again until the two states agree.

use alloc::vec::Vec;
use core::ops::Range;
use core::sync::atomic::{AtomicBool, Ordering};

use super::{Canvas, Target, decode_ops};
use crate::Op;
use crate::level::Engine;
use crate::op::MAX_OP_LEN;
use crate::scan::Extent;
use crate::scan::survey::survey;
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
pub(crate) const SIZES: Sizes =
    Sizes { shortest_strip: 1 << 17, longest_strip: 3 << 18, first_piece: 1 << 12 };

/// Decodes `pixels` after a `state` that owes none, as [`decode_ops`] does.
pub(crate) fn decode(
    (engine, target, sizes): (Engine, Target, Sizes),
    state: &mut State,
    ops: &[u8],
    output: &mut [u8],
    pixels: usize,
) -> Extent {
    let mut rest =
        Rest { strip: Strip { engine, target, ops, output, pixels: 0..pixels }, taken: Extent::default() };
    let threads = rayon::current_num_threads();
    // A piece of the survey gives a quarter of a short strip, on average.
    let piece = ops.len().min(pixels.saturating_mul(MAX_OP_LEN)) / (4 * pixels / sizes.shortest_strip + 1)
        + MAX_OP_LEN;
    // Guessing in vain costs time, so it starts with a short trial, and pauses for longer each time that fails.
    let (mut is_trial, mut pause) = (true, sizes.shortest_strip);
    let mut pieces = Vec::new().into_iter();
    while !rest.is_finished() {
        if pieces.len() == 0 {
            let reach = if is_trial { 2 * threads * sizes.shortest_strip } else { usize::MAX };
            pieces =
                survey(engine, rest.strip.ops, reach.min(rest.strip.pixels.len()) as u64, piece).into_iter();
        }
        let end = rest.taken.pixels + pieces.as_slice().iter().map(|piece| piece.pixels).sum::<u64>();
        let (has_failed, mut strips) = (AtomicBool::new(false), 0);
        let mut known_state = Some(state.clone());
        let next_strip = || {
            let share = (end - rest.taken.pixels) as usize / (2 * threads);
            let pixels = share.clamp(sizes.shortest_strip, sizes.longest_strip);
            if has_failed.load(Ordering::Relaxed) {
                None
            } else {
                Some((rest.take(&mut pieces, pixels)?, known_state.take()))
            }
        };
        in_order(
            core::iter::from_fn(next_strip),
            |(strip, known_state)| Guess::new(strip, known_state, sizes.first_piece),
            |guess| {
                has_failed.fetch_or(!guess.correct(state), Ordering::Relaxed);
                strips += 1;
            },
        );
        is_trial = has_failed.into_inner();
        if is_trial {
            pause = if strips > 3 * threads { sizes.shortest_strip } else { pause.saturating_mul(8) };
            rest.decode(state, &mut pieces, pause);
        }
    }
    let written = rest.strip.pixels.start as u64;
    state.run = (rest.taken.pixels - written) as u8;
    Extent { bytes: rest.taken.bytes, pixels: written }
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

    /// Splits off enough of the surveyed `pieces` for the next `pixels`.
    fn take(&mut self, pieces: &mut impl Iterator<Item = Extent>, pixels: usize) -> Option<Strip<'a>> {
        let mut extent = Extent::default();
        while extent.pixels < pixels as u64
            && let Some(piece) = pieces.next()
        {
            extent += piece;
        }
        (extent.pixels > 0).then(|| self.split_off(extent))
    }

    /// Decodes the whole ops that give the next `pixels`, from the true state.
    fn decode(&mut self, state: &mut State, pieces: &mut impl Iterator<Item = Extent>, mut pixels: usize) {
        if let Some(mut surveyed) = self.take(pieces, pixels) {
            surveyed.decode(state, &mut Extent::default(), usize::MAX);
            pixels = pixels.saturating_sub(surveyed.pixels.len());
        }
        if pixels == 0 || self.is_finished() {
            return;
        }
        let mut done = Extent::default();
        self.strip.decode(state, &mut done, pixels);
        self.strip.decode(state, &mut done, state.run.into());
        done.pixels += u64::from(core::mem::take(&mut state.run));
        self.split_off(done);
    }

    fn split_off(&mut self, extent: Extent) -> Strip<'a> {
        let start = self.strip.pixels.start;
        self.strip.pixels.start += (self.strip.pixels.len() as u64).min(extent.pixels) as usize;
        let pixels = start..self.strip.pixels.start;
        let len = self.strip.target.distance(pixels.clone()).min(self.strip.output.len());
        let (ops, output);
        (ops, self.strip.ops) = self.strip.ops.split_at(extent.bytes);
        (output, self.strip.output) = core::mem::take(&mut self.strip.output).split_at_mut(len);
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
