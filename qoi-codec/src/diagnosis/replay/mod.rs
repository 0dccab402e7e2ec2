//! Holds each op against the pixel that the encoder was given there.
//!
//! The previous pixel and the index come from the reference, as the encoder's did. So one wrong op does not
//! spoil the next, and each kind of op is evidence for its own rule, however many rules are wrong.

mod alpha;
mod differences;
mod runs;
mod slots;
mod spill;

use alloc::vec;
use alloc::vec::Vec;

use super::cancel::Cancel;
use super::cause::Mistake;
use crate::ending::END_MARKER;
use crate::op::{op_len, tag};
use crate::{Op, OpKind, Pixel};
use alpha::Alphas;
use differences::Differences;
use runs::Runs;
use slots::Slots;
use spill::Spill;

/// The changed rules that decide where an op ends or what it is, and so cannot be worked out on the way.
#[derive(Clone, Copy, Default, PartialEq)]
struct Rules {
    runs_ignore_alpha: bool,
    diff: Option<Spill>,
    luma: Option<Spill>,
}

/// The mistakes with which `ops` give exactly these pixels, if there are any such.
pub(super) fn explain(ops: &[u8], pixels: &[[u8; 4]], cancel: Cancel<'_>) -> Option<Vec<Mistake>> {
    // Wrong rules fail within a few ops. This bounds the time where they do not.
    let mut pixels_left = 2 * pixels.len() + 100_000;
    let (mut queue, mut tried, mut loosest) = (vec![Rules::default()], 0, None);
    while let Some(&rules) = queue.get(tried) {
        let mut replay = Replay::new(ops, pixels, rules);
        match replay.run(cancel) {
            // A hash of no known form can be made to fit spilled ops, so those get their turn.
            Some(mistakes) if mistakes.iter().any(|it| matches!(it, Mistake::OtherHash { .. })) => {
                loosest.get_or_insert(mistakes);
            }
            Some(mistakes) => return Some(mistakes),
            None => {}
        }
        let Some(left) = pixels_left.checked_sub(replay.position + 100) else { break };
        pixels_left = left;
        for rules in replay.other_rules() {
            if !queue.contains(&rules) {
                queue.push(rules);
            }
        }
        tried += 1;
    }
    loosest
}

struct Replay<'a> {
    ops: &'a [u8],
    pixels: &'a [[u8; 4]],
    rules: Rules,
    offset: usize,
    position: usize,
    previous: Pixel,
    /// Where the first op is that the specification reads otherwise: its offset and position.
    first_odd: Option<(usize, usize)>,
    has_literal: bool,
    runs: Runs,
    slots: Slots,
    differences: Differences,
    alphas: Alphas,
}

impl<'a> Replay<'a> {
    fn new(ops: &'a [u8], pixels: &'a [[u8; 4]], rules: Rules) -> Self {
        Self {
            ops,
            pixels,
            rules,
            offset: 0,
            position: 0,
            previous: Pixel::START,
            first_odd: None,
            has_literal: false,
            runs: Runs::default(),
            slots: Slots::new(),
            differences: Differences::default(),
            alphas: Alphas::default(),
        }
    }

    /// Stops at the first op that no mistake explains.
    fn run(&mut self, cancel: Cancel<'_>) -> Option<Vec<Mistake>> {
        let opening = self.open();
        while self.position < self.pixels.len() {
            self.step().filter(|()| !cancel.is_set())?;
        }
        let start = opening.map_or(Some(Pixel::START), |op| self.start_before(op))?;

        let mut mistakes = self.runs.verdict()?;
        mistakes.extend(self.slots.verdict(&mut self.alphas, self.has_literal)?);
        mistakes.extend([self.rules.diff, self.rules.luma].into_iter().flatten().map(Spill::mistake));
        mistakes.extend(self.differences.verdict()?);
        // With no literal to anchor them, another start and another rule can explain a tint.
        if start.change_from(Pixel::START)[..3] != [0; 3] && !mistakes.is_empty() && !self.has_literal {
            return None;
        }
        // Another alpha at the start is a lost change of alpha, in a file that loses others or can hold none.
        match opening.filter(|_| start != Pixel::START && Pixel { a: 255, ..start } == Pixel::START) {
            Some(op) if self.alphas.would_lose(start.a) => self.alphas.note_lost_at_start(op.kind()),
            _ => mistakes.extend((start != Pixel::START).then_some(Mistake::StartPixel(start))),
        }
        mistakes.extend(self.alphas.verdict()?);
        Some(mistakes)
    }

    /// Passes over a first op that depends on the start, which is judged when the other rules are known.
    fn open(&mut self) -> Option<Op> {
        let pixel = Pixel::from(self.pixels[0]);
        if self.spilled(pixel).is_some() {
            return None;
        }
        let op = Op::parse(self.ops)?;
        self.note_if_odd(op, pixel);
        match op {
            Op::Index(_) => return None,
            Op::Diff(_) | Op::Luma(_) => {}
            _ if runs::is_literal(self.ops, pixel) => self.has_literal = true,
            _ => {
                // The run is left for `step`.
                self.previous = pixel;
                self.slots.open_with_run(pixel);
                return Op::parse(&[tag::RUN]);
            }
        }
        self.advance(op_len(self.ops[0]), pixel);
        Some(op)
    }

    /// The previous pixel from which the first op gives the first pixel.
    fn start_before(&mut self, op: Op) -> Option<Pixel> {
        let pixel = Pixel::from(self.pixels[0]);
        let black = Pixel { a: pixel.a, ..Pixel::START };
        let change = match op {
            Op::Diff(diff) => diff.change(),
            Op::Luma(luma) => luma.change(),
            Op::Run(_) => return Some(pixel),
            Op::Rgb(_) => return Some(black),
            Op::Index(_) | Op::Rgba(_) => return Some(Pixel::START),
        };
        let start = pixel.moved_by(change.map(i8::wrapping_neg));
        let is_round = start.r == start.g && start.g == start.b && matches!(start.r, 0 | 128 | 255);
        let mut with_it = self.differences.clone();
        let fits_black = with_it.note(op, black, pixel).is_some() && with_it.verdict().is_some();
        let others_are_right = self.differences.verdict().is_some_and(|mistakes| mistakes.is_empty());
        if fits_black && !(is_round && others_are_right) {
            self.differences = with_it;
            return Some(black);
        }
        // Some start explains any tint of a picture that has no literal, such as a flat one.
        (others_are_right && (is_round || self.has_literal)).then_some(start)
    }

    #[inline]
    fn step(&mut self) -> Option<()> {
        let (rest, pixel) = (&self.ops[self.offset..], Pixel::from(self.pixels[self.position]));
        if let Some(len) = self.spilled(pixel) {
            self.advance(len, pixel);
            return Some(());
        }
        if (Pixel { a: self.previous.a, ..pixel }) == self.previous {
            let taken =
                self.runs.take(rest, self.pixels, self.position, self.previous, self.rules.runs_ignore_alpha);
            if let Some((bytes, pixels)) = taken {
                return self.repeat(bytes, pixels);
            }
        }
        let op = Op::parse(rest).filter(|_| rest != END_MARKER)?;
        self.note_if_odd(op, pixel);
        match op {
            Op::Run(_) => return None,
            Op::Index(slot) => self.slots.note_read(slot, pixel, &self.pixels[..self.position])?,
            Op::Diff(_) if self.rules.diff.is_some() => return None,
            Op::Luma(_) if self.rules.luma.is_some() => return None,
            Op::Diff(_) | Op::Luma(_) => self.differences.note(op, self.previous, pixel)?,
            Op::Rgb(_) | Op::Rgba(_) if runs::is_literal(rest, pixel) => self.has_literal = true,
            Op::Rgb(_) | Op::Rgba(_) => return None,
        }
        if pixel.a != self.previous.a {
            self.alphas.note_change(op.kind(), self.previous, pixel);
        }
        self.advance(op_len(rest[0]), pixel);
        Some(())
    }

    #[inline]
    fn note_if_odd(&mut self, op: Op, pixel: Pixel) {
        let is_odd = || match op {
            Op::Index(slot) => slot != pixel.slot(),
            Op::Diff(diff) => self.previous.moved_by(diff.change()) != pixel,
            Op::Luma(luma) => self.previous.moved_by(luma.change()) != pixel,
            Op::Run(_) | Op::Rgb(_) | Op::Rgba(_) => {
                self.previous != pixel && !runs::is_literal(&op.to_bytes(), pixel)
            }
        };
        if self.first_odd.is_none() && is_odd() {
            self.first_odd = Some((self.offset, self.position));
        }
    }

    #[inline]
    fn advance(&mut self, bytes: usize, pixel: Pixel) {
        self.slots.store(pixel);
        (self.offset, self.position, self.previous) = (self.offset + bytes, self.position + 1, pixel);
    }

    fn repeat(&mut self, bytes: usize, pixels: usize) -> Option<()> {
        if self.rules.runs_ignore_alpha {
            for pixel in self.pixels[self.position..][..pixels].iter().copied().map(Pixel::from) {
                if pixel != self.previous {
                    self.alphas.note_change(OpKind::Run, self.previous, pixel);
                    self.previous = pixel;
                }
            }
        }
        (self.offset, self.position) = (self.offset + bytes, self.position + pixels);
        Some(())
    }

    /// The length of the op here, if it is `pixel` as a spilling rule writes it.
    #[inline]
    fn spilled(&self, pixel: Pixel) -> Option<usize> {
        let len = |spill: Option<Spill>| spill?.len_in(&self.ops[self.offset..], self.previous, pixel);
        len(self.rules.diff).or_else(|| len(self.rules.luma))
    }

    /// The rules that might get past the place where this replay stopped.
    fn other_rules(&self) -> Vec<Rules> {
        let mut others = Vec::new();
        if self.runs.may_ignore_alpha() {
            others.push(Rules { runs_ignore_alpha: true, ..self.rules });
        }
        // A spilled op can pass for another mistake, so that the replay fails only later.
        for (offset, position) in self.first_odd.into_iter().chain([(self.offset, self.position)]) {
            let Some(&pixel) = self.pixels.get(position) else { continue };
            let previous = self.pixels[..position].last().map_or(Pixel::START, |&pixel| pixel.into());
            let rest = &self.ops[offset..];
            for spill in Spill::all().filter(|spill| spill.len_in(rest, previous, pixel.into()).is_some()) {
                others.push(match spill.kind() {
                    OpKind::Diff => Rules { diff: self.rules.diff.or(Some(spill)), ..self.rules },
                    _ => Rules { luma: self.rules.luma.or(Some(spill)), ..self.rules },
                });
            }
        }
        others
    }
}
