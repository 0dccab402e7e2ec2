//! What a file shows without a reference.

use alloc::vec::Vec;

use super::cancel::Cancel;
use super::cause::Mistake;
use super::framing::Framing;
use super::habits::{Habits, is_run, ops_in};
use super::hash::WrongHash;
use crate::ending::END_MARKER;
use crate::error::{area, little_endian_size};
use crate::header::HEADER_LEN;
use crate::op::{MAX_RUN, op_len, op_pixels, tag};
use crate::{Error, Finding, Op, Pixel, RunLength, Slot};

const FULL_RUN: u8 = tag::RUN + MAX_RUN - 1;
/// By chance, one LF in 256 follows a CR.
const TELLING_LINE_ENDS: usize = 16;
/// The ops that a hash is tried on, and how many of them must be INDEX for it to be told from others.
const HASH_SAMPLE: usize = 1 << 16;
const TELLING_INDEX_OPS: u64 = 32;

#[derive(Default)]
pub(super) struct Verdict {
    pub mistakes: Vec<Mistake>,
    pub repaired: Option<Vec<u8>>,
}

impl Verdict {
    /// What still stands when no reading gives the reference. That it does not end in a run, for one.
    pub fn despite_reference(mut self) -> Self {
        if self.mistakes.iter().any(|mistake| matches!(mistake, Mistake::UnflushedRun { .. })) {
            self.mistakes.retain(|mistake| !matches!(mistake, Mistake::UnflushedRun { .. }));
            self.repaired = None;
        }
        self
    }
}

/// A way to read the file that ends on the last pixel and the marker.
struct Reading<'a> {
    /// Its file has the mistakes undone.
    framing: Framing<'a>,
    /// Where the marker is.
    end: usize,
}

impl Reading<'_> {
    fn adds_run(&self) -> bool {
        matches!(self.framing.mistakes.last(), Some(Mistake::UnflushedRun { .. }))
    }

    fn ops(&self) -> &[u8] {
        &self.framing.file[HEADER_LEN..self.end]
    }

    fn habits(&self, cancel: Cancel<'_>) -> Habits {
        let mut habits = Habits::default();
        ops_in(self.ops()).take_while(|_| !cancel.is_set()).for_each(|op| habits.note(op, Pixel::slot));
        habits
    }
}

pub(super) fn diagnose(file: &[u8], cancel: Cancel<'_>) -> Verdict {
    if crate::statistics(file).is_ok_and(|statistics| !statistics.findings().iter().any(Finding::casts_doubt))
    {
        return Verdict::default();
    }

    let mut readings: Vec<_> = Framing::all(file).filter_map(|framing| read(framing, cancel)).collect();
    // Being a few pixels short is far weaker evidence than being exact.
    if !readings.iter().all(Reading::adds_run) {
        readings.retain(|reading| !reading.adds_run());
    }
    // Of two readings, the one that undoes text mode comes last.
    if let [_, undone] = &readings[..]
        && file.len().saturating_sub(undone.framing.file.len()) >= TELLING_LINE_ENDS
    {
        readings.remove(0);
    }
    let has_rival = readings.len() > 1;
    let mut judged = Vec::from_iter(readings.into_iter().map(|reading| (reading.habits(cancel), reading)));
    // Ops that were lost in the middle leave a file short too, but they put its habits out.
    judged.retain(|(habits, reading)| {
        !(has_rival || reading.adds_run()) || !habits.read_empty_slot && !habits.are_fickle()
    });
    let Ok([(habits, reading)]) = <[_; 1]>::try_from(judged) else {
        return Verdict { mistakes: plain_signs(file), repaired: None };
    };

    let hash = if habits.read_empty_slot { wrong_hash(reading.ops()) } else { None };
    let Framing { file, mut mistakes, .. } = reading.framing;
    mistakes.extend(hash);
    let is_certain = !habits.read_empty_slot && !mistakes.is_empty();
    Verdict { mistakes, repaired: is_certain.then(|| file.into_owned()) }
}

/// What the ops before the end marker add up to.
#[derive(Default)]
struct Count {
    end: usize,
    pixels: u64,
    runs: u64,
    has_run_of_one: bool,
    /// The first bytes of the last two ops.
    last: [u8; 2],
}

impl Count {
    fn of(file: &[u8], cancel: Cancel<'_>) -> Option<Self> {
        let mut count = Self { end: HEADER_LEN, ..Self::default() };
        // The marker is seven INDEX ops in a row, which no encoder may write.
        while !file.get(count.end..)?.starts_with(&END_MARKER) {
            let first = *file.get(count.end).filter(|_| !cancel.is_set())?;
            count.end += op_len(first);
            count.pixels += u64::from(op_pixels(first));
            count.runs += u64::from(is_run(first));
            count.has_run_of_one |= first == tag::RUN;
            count.last = [count.last[1], first];
        }
        Some(count)
    }

    /// Whether the ops can have been followed by an open run of this length.
    fn may_lack_run(&self, pixels: u64, width: u32) -> bool {
        let [before, last] = self.last;
        // A run that was cut short has been flushed.
        let is_open = if is_run(last) { last == FULL_RUN || last == before } else { true };
        // A missing row is as well explained by the height.
        let is_row = pixels == width.into() && width > 1 && !is_run(last);
        (1..=MAX_RUN.into()).contains(&pixels) && is_open && !is_row
    }
}

fn read<'a>(mut framing: Framing<'a>, cancel: Cancel<'_>) -> Option<Reading<'a>> {
    // No byte gives more than 64 pixels, even when it is misread.
    if area(framing.size()) > 64 * framing.file.len() as u64 {
        framing.take_size(framing.little_endian_size())?;
    }
    let (count, expected) = (Count::of(&framing.file, cancel)?, area(framing.size()));
    let mut end = count.end;
    if count.pixels == expected {
        // The ops are right.
    } else if count.pixels - count.runs == expected && !count.has_run_of_one {
        let (file, mut offset) = (framing.file.to_mut(), HEADER_LEN);
        while offset < end {
            file[offset] -= u8::from(is_run(file[offset]));
            offset += op_len(file[offset]);
        }
        framing.mistakes.push(Mistake::RunBias { bias: 0, is_partial: false });
    } else {
        let pixels = expected
            .checked_sub(count.pixels)
            .filter(|&pixels| count.may_lack_run(pixels, framing.size().0))?;
        // Ops can spell the marker, so only one that ends the file is trusted with so little.
        let run = Op::Run(RunLength::new(pixels as u8).filter(|_| framing.file[end..] == END_MARKER)?);
        framing.file.to_mut().insert(end, run.to_bytes()[0]);
        end += 1;
        framing.mistakes.push(Mistake::UnflushedRun { pixels });
    }
    Some(Reading { framing, end })
}

/// The mistakes that stand out even in a file that no reading explains.
fn plain_signs(file: &[u8]) -> Vec<Mistake> {
    let Some(mut framing) = Framing::all(file).last() else { return Vec::new() };
    if file.len() - framing.file.len() < TELLING_LINE_ENDS {
        let Some(as_it_is) = Framing::all(file).next().filter(|it| it.mistakes.is_empty()) else {
            return Vec::new();
        };
        framing = as_it_is;
    }
    // A size that is off by no more than a factor of two, where the stored one is off by thousands.
    if let Some((width, height)) = little_endian_size(framing.size().0, framing.size().1)
        && let Err(Error::Truncated { found, .. }) = crate::statistics(&framing.file)
        && (found / 2..=found * 2).contains(&area((width, height)))
    {
        framing.mistakes.push(Mistake::LittleEndianHeader { width, height });
    }
    framing.mistakes
}

/// The hash under which these ops are exactly an encoder's choice, where the true one reads an empty slot.
fn wrong_hash(ops: &[u8]) -> Option<Mistake> {
    let habits_under = |hash: &dyn Fn(Pixel) -> Slot| {
        let mut habits = Habits::default();
        ops_in(ops).take(HASH_SAMPLE).for_each(|op| habits.note(op, hash));
        habits
    };
    let right = habits_under(&Pixel::slot);
    if !right.read_empty_slot || right.index_ops < TELLING_INDEX_OPS {
        return None;
    }
    let fits = |hash: &WrongHash| {
        let habits = habits_under(&|pixel| Slot::wrapping(hash.slot(pixel)));
        !habits.read_empty_slot && !habits.passed_over_index()
    };
    // Red and blue may as well be swapped in the ops as in the hash.
    WrongHash::ALL
        .into_iter()
        .filter(|&hash| hash != WrongHash::RedAndBlueSwapped)
        .find(fits)
        .map(Mistake::NamedHash)
}
