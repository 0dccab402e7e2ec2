//! One op, with the decoder's state at that moment.

use core::fmt;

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
    /// The slot that the op before read, if that was an INDEX.
    pub slot_read: Option<Slot>,
}

/// The extent of an op that repeats the previous pixel.
#[derive(Clone, Copy, Debug)]
pub(super) struct Repeat {
    pub pixels: u16,
    pub bytes: u8,
}

impl Checkpoint {
    pub fn start(outline: &Outline) -> Self {
        Self {
            cursor: Cursor::start(outline),
            number: 0,
            repeat: None,
            leading_run_slot: None,
            slot_read: None,
        }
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
        self.slot_read = slot_read(op);
        self.number += 1;
        Some(op)
    }

    /// Advances, and keeps the state from before.
    pub fn detail<'a>(&mut self, file: &'a [u8], outline: &Outline) -> Option<OpDetail<'a>> {
        let before = self.clone();
        Some(OpDetail { record: self.advance(file, outline)?, format: outline.format, before })
    }
}

#[inline]
pub(super) fn slot_read(op: OpRecord<'_>) -> Option<Slot> {
    (op.kind() == OpKind::Index).then(|| Slot::wrapping(op.bytes()[0]))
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
        slot_read(self.record)
    }

    /// Its bit fields, from the top bit of the first byte. They cover every bit once.
    pub fn fields(&self) -> impl Iterator<Item = Field> + use<> {
        field::split(self.format, self.record.kind(), self.record.bytes())
    }

    /// The arithmetic that gives its pixel's slot: `(3×10 + 5×20 + 7×30 + 11×255) % 64 = 3145 % 64 = 9`.
    pub fn hash_working(&self) -> impl fmt::Display + use<> {
        let [r, g, b, a] = <[u8; 4]>::from(self.record.pixel()).map(u32::from);
        let (format, slot) = (self.format, self.record.slot().get());
        fmt::from_fn(move |f| {
            if format == Format::Qoi {
                let sum = 3 * r + 5 * g + 7 * b + 11 * a;
                write!(f, "(3×{r} + 5×{g} + 7×{b} + 11×{a}) % 64 = {sum} % 64 = {slot}")
            } else {
                write!(f, "({r} ^ {g} ^ {b} ^ {a}) % 64 = {} % 64 = {slot}", r ^ g ^ b ^ a)
            }
        })
    }

    /// Why no cheaper op fit, or which one would have.
    pub fn explanation(&self) -> Explanation {
        Explanation::of(self.format, &self.before, self.record)
    }
}
