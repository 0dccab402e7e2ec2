//! The changes of alpha, and which of them the ops can hold.

use crate::diagnosis::cause::Mistake;
use crate::diagnosis::habits::Reach;
use crate::{OpKind, Pixel};

#[derive(Default)]
pub(super) struct Alphas {
    first_loser: Option<OpKind>,
    losses: u64,
    /// A bit for each [`Reach`] at which a change of alpha was lost, and at which one got its RGBA.
    lost: u8,
    kept: u8,
}

impl Alphas {
    #[inline]
    pub fn note_change(&mut self, kind: OpKind, previous: Pixel, pixel: Pixel) {
        let reach = 1 << Reach::between(previous, pixel) as u8;
        match kind {
            OpKind::Index => {}
            OpKind::Rgba => self.kept |= reach,
            _ => self.note_lost(kind, reach),
        }
    }

    pub fn note_lost_at_start(&mut self, kind: OpKind) {
        self.note_lost(kind, 1 << 4);
    }

    pub fn note_lost_by_index(&mut self) {
        self.note_lost(OpKind::Index, 1 << 4);
    }

    fn note_lost(&mut self, kind: OpKind, reach: u8) {
        self.first_loser.get_or_insert(kind);
        self.losses += 1;
        self.lost |= reach;
    }

    pub const fn has_losses(&self) -> bool {
        self.losses > 0
    }

    /// Whether this encoder would have lost a first change to `alpha`. If not, it started from there.
    pub const fn would_lose(&self, alpha: u8) -> bool {
        self.has_losses() || alpha != 0
    }

    /// `None` if a change or two were lost where others like them were kept, as when one pixel was edited.
    pub fn verdict(&self) -> Option<Option<Mistake>> {
        let is_systematic = self.losses == 0 || self.losses > 2 || self.lost & !self.kept != 0;
        is_systematic.then_some(self.first_loser.map(Mistake::AlphaIn))
    }
}
