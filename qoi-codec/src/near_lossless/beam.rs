//! Keeping the best few ways to have written the pixels so far, until it shows which was right.

use alloc::vec;
use alloc::vec::Vec;

use fearless_simd::Simd;

use super::cost::Judge;
use super::index::{Index, slot_of};
use super::moves::{Moves, SIGHT};
use super::proposals::Proposals;
use super::targets::Target;

/// Where one way of writing the pixels has left the encoder.
#[derive(Clone, Copy)]
struct Path {
    index: Index,
    previous: [u8; 4],
    has_open_run: bool,
    /// Less an amount that is the same for all paths, and keeps it small and positive.
    cost: i16,
}

/// A path's colour for one pixel, and which path it was at the pixel before.
#[derive(Clone, Copy, Default)]
struct Step {
    color: [u8; 3],
    parent: u8,
}

pub(super) struct Beam<S: Simd> {
    simd: S,
    width: usize,
    byte_price: i16,
    moves: Moves<S>,
    /// The first `len` count, best first.
    paths: Vec<Path>,
    len: usize,
    next_paths: Vec<Path>,
    proposals: Proposals,
    /// `width` steps for each pixel of the stretch.
    trail: Vec<Step>,
}

impl<S: Simd> Beam<S> {
    #[inline(always)]
    pub fn new(simd: S, width: usize, byte_price: i16, previous: [u8; 4]) -> Self {
        let path = Path { index: Index::EMPTY, previous, has_open_run: false, cost: 0 };
        Self {
            simd,
            width,
            byte_price,
            moves: Moves::new(simd, byte_price),
            paths: vec![path; width],
            len: 1,
            next_paths: vec![path; width],
            proposals: Proposals::EMPTY,
            trail: Vec::new(),
        }
    }

    /// Chooses a colour for each of `chosen`, and keeps only the path that gave them.
    #[inline(always)]
    pub fn choose(&mut self, targets: &[Target], chosen: &mut [[u8; 4]]) {
        self.trail.resize(self.trail.len().max(chosen.len() * self.width), Step::default());
        for (number, targets) in targets.array_windows().take(chosen.len()).enumerate() {
            self.proposals.clear();
            self.propose_moves(targets);
            self.propose_slots(targets[0]);
            self.proposals.rank(self.simd, &Judge::new(self.simd, targets[0], targets[1], self.byte_price));
            self.advance(number, targets[0].pixel[3]);
        }
        self.len = 1;
        let mut path = 0;
        for (pixel, steps) in chosen.iter_mut().zip(self.trail.chunks_exact(self.width)).rev() {
            pixel[..3].copy_from_slice(&steps[path].color);
            path = steps[path].parent.into();
        }
    }

    #[inline(always)]
    fn propose_moves(&mut self, targets: &[Target; SIGHT]) {
        let aims = self.moves.aim(targets, self.paths[0].previous[3]);
        for (parent, path) in self.paths[..self.len].iter().enumerate() {
            let options = aims.from(path.previous, path.has_open_run);
            self.proposals.push_moves(parent as u8, path.cost, options);
        }
    }

    #[inline(always)]
    fn propose_slots(&mut self, target: Target) {
        let best = &self.paths[0];
        for (parent, path) in self.paths[..self.len].iter().enumerate() {
            // The previous pixel is a run, and what the best path's index has is best taken from there.
            let mut slots = path.index.slots_near(self.simd, target) & !(1 << slot_of(path.previous));
            if parent > 0 {
                slots &= !path.index.slots_shared(self.simd, &best.index) | 1 << slot_of(best.previous);
            }
            while slots != 0 {
                let pixel = path.index.get(slots.trailing_zeros() as usize);
                self.proposals.push_slot(parent as u8, path.cost + self.byte_price, pixel);
                slots &= slots - 1;
            }
        }
    }

    /// Makes the best proposals the new paths. One that is two bytes behind hardly ever catches up.
    #[inline(always)]
    fn advance(&mut self, number: usize, alpha: u8) {
        let (simd, steps) = (self.simd, &mut self.trail[number * self.width..][..self.width]);
        let (mut len, mut base) = (0, 0);
        self.proposals.take_best(
            simd,
            self.width,
            2 * self.byte_price,
            #[inline(always)]
            |proposal| {
                if len == 0 {
                    // A rank is less than two bytes over its cost, so no later cost is lower than this.
                    base = proposal.cost - 2 * self.byte_price;
                }
                let ([r, g, b], parent) = (proposal.color, &self.paths[usize::from(proposal.parent)]);
                self.next_paths[len] = Path {
                    index: parent.index.with(simd, [r, g, b, alpha]),
                    previous: [r, g, b, alpha],
                    has_open_run: proposal.is_run,
                    cost: proposal.cost - base,
                };
                steps[len] = Step { color: proposal.color, parent: proposal.parent };
                len += 1;
            },
        );
        core::mem::swap(&mut self.paths, &mut self.next_paths);
        self.len = len;
    }
}
