//! Working out how the encoder kept its index.
//!
//! Any hash at all shows in the same way: a pixel that came before is read from a slot other than its own,
//! and always from the same one.

use alloc::vec;
use alloc::vec::Vec;

use super::alpha::Alphas;
use crate::diagnosis::cause::Mistake;
use crate::diagnosis::hash::WrongHash;
use crate::{Pixel, Slot};

/// How many misplaced pixels are looked for among the earlier ones, which can take a pass each.
const SEARCHES: u64 = 16;
const RECENT_BITS: u32 = 10;

pub(super) struct Slots {
    /// The index under the right hash. A slot is `None` until an op fills it.
    index: [Option<Pixel>; 64],
    opening_run: Option<Pixel>,
    /// Pixels that were read lately, each with its slot, at a place that the pixel decides.
    recent: Vec<Option<(Pixel, Slot)>>,
    /// Whether each named hash has given every slot so far.
    named: [bool; WrongHash::ALL.len()],
    /// Reads of a slot other than the pixel's own.
    misplaced: u64,
    first_misplaced: Option<(Pixel, Slot)>,
    /// Whether one of those gives a decoder another pixel.
    has_harm: bool,
    /// Reads of the pixel's own slot: when it held the pixel, nothing, another alpha, or another colour.
    found: u64,
    first_unfilled: Option<Pixel>,
    has_many_unfilled: bool,
    has_unfilled_black: bool,
    has_other_alpha: bool,
    has_other_colour: bool,
}

impl Slots {
    pub fn new() -> Self {
        Self {
            index: [None; 64],
            opening_run: None,
            recent: vec![None; 1 << RECENT_BITS],
            named: [true; _],
            misplaced: 0,
            first_misplaced: None,
            has_harm: false,
            found: 0,
            first_unfilled: None,
            has_many_unfilled: false,
            has_unfilled_black: false,
            has_other_alpha: false,
            has_other_colour: false,
        }
    }

    /// Encoders differ on whether this fills a slot.
    pub const fn open_with_run(&mut self, pixel: Pixel) {
        self.opening_run = Some(pixel);
    }

    #[inline]
    pub fn store(&mut self, pixel: Pixel) {
        self.index[usize::from(pixel.slot().get())] = Some(pixel);
    }

    /// Takes an INDEX that stands for `pixel`. `None` if no hash can have led to it.
    #[inline]
    pub fn note_read(&mut self, slot: Slot, pixel: Pixel, earlier: &[[u8; 4]]) -> Option<()> {
        let is_zeros = pixel == Pixel::default();
        let held = self.index[usize::from(slot.get())];
        // An encoder that searches the index may take zeros from any slot that is still empty.
        let is_harmless = is_zeros && held.is_none();
        let place = u32::from_le_bytes(pixel.into()).wrapping_mul(0x9e37_79b1) >> (32 - RECENT_BITS);
        match self.recent[place as usize].replace((pixel, slot)) {
            Some(before) if before == (pixel, slot) => {}
            Some((same, _)) if same == pixel && !is_zeros => return None,
            _ => {
                for (fits, hash) in self.named.iter_mut().zip(WrongHash::ALL) {
                    *fits = *fits && hash.slot(pixel) == slot.get();
                }
            }
        }

        if slot != pixel.slot() {
            self.misplaced += 1;
            self.has_harm |= !is_harmless;
            self.first_misplaced.get_or_insert((pixel, slot));
            let needs_search = self.misplaced <= SEARCHES && !is_zeros && pixel != Pixel::START;
            return (!needs_search || earlier.iter().rev().any(|&other| pixel == other.into())).then_some(());
        }
        match held {
            Some(held) if held == pixel => self.found += u64::from(!is_zeros),
            Some(held) if Pixel { a: pixel.a, ..held } == pixel => self.has_other_alpha = true,
            Some(_) => self.has_other_colour = true,
            None if is_zeros || self.opening_run == Some(pixel) => {}
            None if pixel != Pixel::START && Pixel { a: 0, ..pixel } == Pixel::default() => {
                self.has_other_alpha = true
            }
            None if pixel == Pixel::START => self.has_unfilled_black = true,
            None => self.has_many_unfilled |= *self.first_unfilled.get_or_insert(pixel) != pixel,
        }
        Some(())
    }

    /// `None` if slots were misread for a reason that is not in the table, such as an op that stores nothing.
    pub fn verdict(&self, alphas: &mut Alphas, has_literal: bool) -> Option<Vec<Mistake>> {
        // An encoder that stores a pixel before it looks finds every colour in the index.
        if !has_literal
            && (self.has_many_unfilled || self.has_unfilled_black && self.first_unfilled.is_some())
        {
            return None;
        }
        // Opaque black is also what an empty slot holds, to an encoder that is blind to alpha.
        let black = (self.has_unfilled_black && !self.has_other_alpha && !alphas.has_losses())
            .then_some(Pixel::START);
        let mut mistakes = Vec::from_iter(self.first_unfilled.or(black).map(Mistake::StartIndex));
        let Some((pixel, slot)) = self.first_misplaced.filter(|_| self.has_harm || self.has_other_colour)
        else {
            if self.has_other_alpha {
                alphas.note_lost_by_index();
            }
            return (!self.has_other_colour).then_some(mistakes);
        };
        let named = WrongHash::ALL.into_iter().zip(self.named).find_map(|(hash, fits)| fits.then_some(hash));
        // One stray byte among right ones is no hash.
        let is_systematic = self.misplaced > 2 || self.misplaced > self.found.max(1);
        let other = is_systematic.then_some(Mistake::OtherHash { pixel, slot: slot.get() });
        mistakes.insert(0, named.map(Mistake::NamedHash).or(other)?);
        Some(mistakes)
    }
}
