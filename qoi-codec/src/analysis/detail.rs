//! One op, with the decoder's state at that moment.

use super::{Explanation, Field, field, is_run};
use crate::outline::Outline;
use crate::tally::Cursor;
use crate::{Format, Model, OpKind, OpRecord, Slot};

/// A place between two ops, with all that explaining the next one takes.
#[derive(Clone, Debug)]
pub(super) struct Checkpoint {
    pub cursor: Cursor,
    /// The number of the next op.
    pub number: u64,
    /// The op before, if it gave the same pixel as the one before it.
    pub repeat: Option<Repeat>,
    /// The slot that the image's opening run filled, until another op writes to it.
    pub leading_run_slot: Option<Slot>,
}

/// The extent of an op that repeats the previous pixel.
#[derive(Clone, Copy, Debug)]
pub(super) struct Repeat {
    pub pixels: u16,
    pub bytes: u8,
}

impl Checkpoint {
    pub fn start(outline: &Outline) -> Self {
        Self { cursor: Cursor::start(outline), number: 0, repeat: None, leading_run_slot: None }
    }

    #[inline]
    pub fn advance<'a>(&mut self, file: &'a [u8], outline: &Outline) -> Option<OpRecord<'a>> {
        let previous = self.cursor.model.previous();
        let op = self.cursor.advance(file, outline)?;
        if self.number == 0 && is_run(op.kind()) {
            self.leading_run_slot = Some(op.slot());
        } else if self.leading_run_slot.is_some_and(|slot| slot == op.slot()) && !is_run(op.kind()) {
            self.leading_run_slot = None;
        }
        self.repeat = (op.pixel() == previous)
            .then_some(Repeat { pixels: op.pixel_count() as u16, bytes: op.bytes().len() as u8 });
        self.number += 1;
        Some(op)
    }

    /// Advances, and keeps the state from before.
    pub fn detail<'a>(&mut self, file: &'a [u8], outline: &Outline) -> Option<OpDetail<'a>> {
        let before = self.clone();
        Some(OpDetail { record: self.advance(file, outline)?, format: outline.format, before })
    }
}

/// Everything about one op.
#[derive(Clone, Debug)]
pub struct OpDetail<'a> {
    record: OpRecord<'a>,
    format: Format,
    before: Checkpoint,
}

impl<'a> OpDetail<'a> {
    /// How many ops come before it.
    pub const fn number(&self) -> u64 {
        self.before.number
    }

    /// Its kind, bytes, offset, pixel and extent, and the slot that it writes.
    pub const fn record(&self) -> OpRecord<'a> {
        self.record
    }

    /// The previous pixel and the 64 slots, as the op finds them.
    pub const fn model(&self) -> &Model {
        &self.before.cursor.model
    }

    /// The slot that it reads, if it is an INDEX op.
    pub fn slot_read(&self) -> Option<Slot> {
        (self.record.kind() == OpKind::Index).then(|| Slot::wrapping(self.record.bytes()[0]))
    }

    /// Its bit fields, from the top bit of the first byte. They cover every bit once.
    pub fn fields(&self) -> impl Iterator<Item = Field> + use<> {
        field::split(self.format, self.record.kind(), self.record.bytes())
    }

    /// Why no cheaper op fit, or which one would have.
    pub fn explanation(&self) -> Explanation {
        Explanation::of(self.format, &self.before, self.record)
    }
}
