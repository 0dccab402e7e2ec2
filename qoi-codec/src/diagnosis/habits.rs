//! What an encoder's choice of ops gives away about a reading of its file.
//!
//! Nearly any bytes decode. But an encoder only reads slots that it has filled, and it prefers one op to
//! another always or never. Ops that are misread soon break both rules.

use crate::op::{op_len, tag};
use crate::{Diff, Luma, Model, Op, Pixel, Slot};

/// The shortest op that could make a change of colour, were there no index and no alpha.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Reach {
    Run,
    Diff,
    Luma,
    Rgb,
}

impl Reach {
    #[inline]
    pub fn between(previous: Pixel, pixel: Pixel) -> Self {
        match pixel.change_from(previous) {
            [0, 0, 0, _] => Self::Run,
            [r, g, b, _] if Diff::new([r, g, b]).is_some() => Self::Diff,
            [r, g, b, _] if Luma::new([r, g, b]).is_some() => Self::Luma,
            _ => Self::Rgb,
        }
    }
}

/// A decoder that notes when the index was used, and when it was passed over.
#[derive(Clone, Default)]
pub(super) struct Habits {
    model: Model,
    /// A bit for each slot.
    filled: u64,
    /// Whether an INDEX has read a slot that nothing filled.
    pub read_empty_slot: bool,
    pub index_ops: u64,
    /// A bit for each [`Reach`] at which a pixel in the index was taken from it, and at which one was not.
    taken: u8,
    passed_over: u8,
}

impl Habits {
    #[inline]
    pub fn note(&mut self, op: Op, hash: impl Fn(Pixel) -> Slot) {
        let (previous, pixel) = (self.model.previous(), self.model.peek(op));
        let slot = hash(pixel);
        let reach = || 1 << if previous.a == pixel.a { Reach::between(previous, pixel) as u8 } else { 4 };
        match op {
            Op::Run(_) => {}
            Op::Index(read) => {
                self.read_empty_slot |= read != slot;
                self.index_ops += 1;
                self.taken |= reach();
            }
            _ if self.filled >> slot.get() & 1 == 1 && self.model.peek(Op::Index(slot)) == pixel => {
                self.passed_over |= reach();
            }
            _ => {}
        }
        // Encoders differ on whether an opening run fills a slot.
        self.filled |= u64::from(!matches!(op, Op::Run(_))) << slot.get();
        self.model.remember(pixel, slot);
    }

    pub fn passed_over_index(&self) -> bool {
        self.passed_over != 0
    }

    /// Whether the index was both taken and passed over for the same kind of change.
    pub const fn are_fickle(&self) -> bool {
        self.taken & self.passed_over != 0
    }
}

/// Whether the op that starts with this byte is a RUN.
pub(super) const fn is_run(first: u8) -> bool {
    matches!(first, tag::RUN..tag::RGB)
}

/// The whole ops in `bytes`.
pub(super) fn ops_in(mut bytes: &[u8]) -> impl Iterator<Item = Op> {
    core::iter::from_fn(move || {
        let op = Op::parse(bytes)?;
        bytes = &bytes[op_len(bytes[0])..];
        Some(op)
    })
}
