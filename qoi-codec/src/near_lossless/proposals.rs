//! The ways to write one pixel, and the choice of the most promising.

use fearless_simd::prelude::*;
use fearless_simd::{i16x8, i16x16, u32x8};

use super::color::Colors;
use super::moves::MOVES;
use super::targets::Target;

/// Proposals are ranked sixteen at a time.
const GROUP: usize = 16;
const CAPACITY: usize = 1 << 10;
/// The rank of what is out of bounds, or too dear to matter.
const HOPELESS: i16 = (1 << 12) - 1;

/// A key sorts by rank, then by the proposal's number. Its low bits are a hash of the state after it.
const RANK_SHIFT: u32 = 20;
const NUMBER_SHIFT: u32 = 10;
const STATE_BITS: u32 = (1 << NUMBER_SHIFT) - 1;

#[derive(Clone, Copy)]
pub(super) struct Proposal {
    pub color: [u8; 3],
    /// The path that it continues.
    pub parent: u8,
    /// Of the whole path.
    pub cost: i16,
    pub is_run: bool,
}

/// A list, with an array for each field.
#[repr(C, align(64))]
pub(super) struct Proposals {
    colors: Colors<[i16; CAPACITY]>,
    costs: [i16; CAPACITY],
    /// All ones for a RUN.
    runs: [i16; CAPACITY],
    keys: [[u32; 8]; CAPACITY / 8],
    parents: [u8; CAPACITY],
    len: usize,
}

impl Proposals {
    pub const EMPTY: Self = Self {
        colors: Colors { r: [0; _], g: [0; _], b: [0; _] },
        costs: [0; _],
        runs: [0; _],
        keys: [[0; _]; _],
        parents: [0; _],
        len: 0,
    };

    #[inline(always)]
    pub fn clear(&mut self) {
        self.len = 0;
    }

    #[inline(always)]
    pub fn push_moves<S: Simd>(
        &mut self,
        parent: u8,
        colors: Colors<i16x8<S>>,
        costs: i16x8<S>,
        runs: i16x8<S>,
    ) {
        let at = self.len..self.len + MOVES;
        colors.r.store_slice(&mut self.colors.r[at.clone()]);
        colors.g.store_slice(&mut self.colors.g[at.clone()]);
        colors.b.store_slice(&mut self.colors.b[at.clone()]);
        costs.store_slice(&mut self.costs[at.clone()]);
        runs.store_slice(&mut self.runs[at.clone()]);
        self.parents[at].fill(parent);
        self.len += MOVES;
    }

    /// A full list ignores it.
    #[inline(always)]
    pub fn push_slot(&mut self, parent: u8, [r, g, b, _]: [u8; 4], cost: i16) {
        let at = self.len;
        if at < CAPACITY - GROUP {
            (self.colors.r[at], self.colors.g[at], self.colors.b[at]) = (r.into(), g.into(), b.into());
            (self.costs[at], self.runs[at], self.parents[at]) = (cost, 0, parent);
            self.len += 1;
        }
    }

    /// Adds each proposal's error to its cost, and ranks it by that and a guess at the next pixel's cost.
    /// This is where the bound is enforced.
    #[inline(always)]
    pub fn rank<S: Simd>(&mut self, simd: S, target: Target, next: Target, byte_price: i16) {
        let splat = |value| i16x16::splat(simd, value);
        let (hopeless, byte) = (splat(HOPELESS), splat(byte_price));
        let (bound, next_bound) = (splat(target.bound.into()), splat(next.bound.into()));
        let (here, next) = (Colors::splat(simd, target.pixel), Colors::splat(simd, next.pixel));
        let mut numbers = u32x8::load_array(simd, [0, 1, 2, 3, 4, 5, 6, 7]) << NUMBER_SHIFT;
        // The guess knows nothing of the index, which often beats the two bytes of a LUMA.
        let by_others = splat(byte_price * 13 / 8);
        hopeless.store_slice(&mut self.costs[self.len..][..GROUP]);
        for at in (0..self.len).step_by(GROUP) {
            let load = |field: &[i16; CAPACITY]| i16x16::from_slice(simd, &field[at..][..GROUP]);
            let colors = Colors { r: load(&self.colors.r), g: load(&self.colors.g), b: load(&self.colors.b) };
            let is_run = load(&self.runs);
            let cost = load(&self.costs) + (colors - here).error(bound, hopeless);
            cost.store_slice(&mut self.costs[at..][..GROUP]);

            let way = next - colors;
            let by_run = way.error(next_bound, hopeless) + (byte & !is_run);
            let by_diff = way
                .map(
                    #[inline(always)]
                    |way| way - way.max(-2).min(1),
                )
                .error(next_bound, hopeless)
                + byte;
            let rank = (cost + by_run.min(by_diff).min(by_others)).min(hopeless);

            let state = (colors.r + colors.g * 10 + colors.b * 101) & STATE_BITS as i16;
            let (ranks, states) = (rank.cast_unsigned().widen(), state.cast_unsigned().widen());
            for (half, (rank, state)) in [(ranks.0, states.0), (ranks.1, states.1)].into_iter().enumerate() {
                (rank << RANK_SHIFT | numbers | state).store_array(&mut self.keys[at / 8 + half]);
                numbers += 8 << NUMBER_SHIFT;
            }
        }
    }

    /// Passes on the `count` best that lead to different states, best first.
    #[inline(always)]
    pub fn take_best<S: Simd>(&mut self, simd: S, count: usize, margin: i16, mut take: impl FnMut(Proposal)) {
        let keys = &mut self.keys[..self.len.div_ceil(GROUP) * 2];
        let mut least = u32x8::splat(simd, u32::MAX);
        for keys in &*keys {
            least = least.min(u32x8::load_array_ref(simd, keys));
        }
        let mut best = least.reduce_min();
        assert!(best >> RANK_SHIFT < HOPELESS as u32, "the pixel itself is always proposed");
        let limit = ((best >> RANK_SHIFT) + margin as u32).min(HOPELESS as u32) << RANK_SHIFT;
        for left in (0..count).rev() {
            let at = (best >> NUMBER_SHIFT) as usize % CAPACITY;
            let Colors { r, g, b } = &self.colors;
            let color = [r[at] as u8, g[at] as u8, b[at] as u8];
            take(Proposal {
                color,
                parent: self.parents[at],
                cost: self.costs[at],
                is_run: self.runs[at] != 0,
            });
            if left == 0 {
                break;
            }
            least = u32x8::splat(simd, u32::MAX);
            for keys in &mut *keys {
                let old = u32x8::load_array_ref(simd, keys);
                let new = old | (old & STATE_BITS).simd_eq(best & STATE_BITS).to_vector().cast_unsigned();
                new.store_array(keys);
                least = least.min(new);
            }
            best = least.reduce_min();
            if best >= limit {
                break;
            }
        }
    }
}
