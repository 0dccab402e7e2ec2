//! The best few ways to have written the pixels so far.

use alloc::vec::Vec;

use fearless_simd::i16x8;
use fearless_simd::prelude::*;

use super::color::Colors;
use super::index::Index;
use super::moves::{Moves, SIGHT};
use super::proposals::Proposals;
use super::targets::Target;
use crate::Pixel;

/// The paths that each method keeps.
const WIDTHS: [usize; 7] = [1, 2, 3, 4, 6, 12, 24];

#[derive(Clone, Copy)]
pub(super) struct Tuning {
    width: usize,
    /// The squared error that is worth one byte.
    byte_price: i16,
}

impl Tuning {
    pub fn new(bound: u8, method: u8) -> Self {
        // Found by trial. With dearer bytes, runs draw streaks across skies.
        let byte_price = match i16::from(bound) {
            bound @ ..=4 => 20 + 5 * bound,
            bound @ ..=8 => 30 + 5 * bound / 2,
            bound => 10 * bound - 30,
        };
        Self { width: WIDTHS[usize::from(method).min(WIDTHS.len() - 1)], byte_price }
    }
}

/// Where one way of writing the pixels has left the encoder.
#[derive(Clone, Copy)]
struct Path {
    index: Index,
    previous: [u8; 4],
    has_open_run: bool,
    /// The price of its bytes plus its squared error, less an amount that is the same for all paths.
    cost: i16,
}

/// A path's colour for one pixel, and where in the trail it has the pixel before.
#[derive(Clone, Copy)]
struct Step {
    color: [u8; 3],
    parent: u8,
}

pub(super) struct Beam<S: Simd> {
    simd: S,
    width: usize,
    byte_price: i16,
    moves: [Moves<S>; 2],
    /// The first `len` count, best first.
    paths: Vec<Path>,
    len: usize,
    spare_paths: Vec<Path>,
    proposals: Proposals,
    /// `width` steps for each pixel since the last settling.
    trail: Vec<Step>,
}

impl<S: Simd> Beam<S> {
    #[inline(always)]
    pub fn new(simd: S, Tuning { width, byte_price }: Tuning, previous: [u8; 4]) -> Self {
        let path = Path { index: Index::EMPTY, previous, has_open_run: false, cost: 0 };
        Self {
            simd,
            width,
            byte_price,
            moves: [Moves::new(simd, byte_price, false), Moves::new(simd, byte_price, true)],
            paths: alloc::vec![path; width],
            len: 1,
            spare_paths: alloc::vec![path; width],
            proposals: Proposals::EMPTY,
            trail: Vec::new(),
        }
    }

    /// Chooses a colour for each of `chosen`, and leaves only the path that gave them.
    #[inline(always)]
    pub fn choose(&mut self, targets: &[Target], chosen: &mut [[u8; 4]]) {
        self.trail.resize(self.trail.len().max(chosen.len() * self.width), Step { color: [0; 3], parent: 0 });
        for (number, targets) in targets.array_windows().take(chosen.len()).enumerate() {
            self.propose(targets);
            self.proposals.rank(self.simd, targets[0], targets[1], self.byte_price);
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
    fn propose(&mut self, targets: &[Target; SIGHT]) {
        let (simd, target, paths) = (self.simd, targets[0], &self.paths[..self.len]);
        let moves = &self.moves[usize::from(target.pixel[3] != paths[0].previous[3])];
        let same_alpha = i16x8::splat(simd, -i16::from(target.pixel[3] == paths[0].previous[3]));
        let aims = moves.aims(simd, targets);
        self.proposals.clear();
        for (parent, path) in paths.iter().enumerate() {
            let previous = Colors::splat(simd, path.previous);
            let colors = moves.reach(previous, aims);
            let change = colors - previous;
            let is_run = (change.r | change.g | change.b).simd_eq(0).to_vector() & same_alpha;
            let run_price = i16x8::splat(simd, if path.has_open_run { 0 } else { self.byte_price });
            let price = (run_price & is_run) | (moves.price & !is_run);
            self.proposals.push_moves(parent as u8, colors, price + path.cost, is_run);
        }
        for (parent, path) in paths.iter().enumerate() {
            let mut slots =
                path.index.slots_near(simd, target) & !(1 << Pixel::from(path.previous).slot().get());
            if parent > 0 {
                let shared = path.index.slots_shared(simd, &paths[0].index);
                slots &= !shared | 1 << Pixel::from(paths[0].previous).slot().get();
            }
            while slots != 0 {
                let pixel = path.index.get(slots.trailing_zeros() as usize);
                self.proposals.push_slot(parent as u8, pixel, path.cost + self.byte_price);
                slots &= slots - 1;
            }
        }
    }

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
                    base = proposal.cost - 3 * self.byte_price;
                }
                let (path, [r, g, b]) = (&mut self.spare_paths[len], proposal.color);
                path.previous = [r, g, b, alpha];
                path.index.follow(simd, &self.paths[usize::from(proposal.parent)].index, path.previous);
                (path.has_open_run, path.cost) = (proposal.is_run, proposal.cost - base);
                steps[len] = Step { color: proposal.color, parent: proposal.parent };
                len += 1;
            },
        );
        core::mem::swap(&mut self.paths, &mut self.spare_paths);
        self.len = len;
    }
}
