//! The ways to go on from the beam's paths by one pixel, and the choice of the most promising.

use fearless_simd::prelude::*;
use fearless_simd::{i16x16, u32x8};

use super::color::Colors;
use super::cost::{HOPELESS, Judge};
use super::moves::{MOVES, Options};

/// Proposals are ranked this many at a time.
const GROUP: usize = 16;
const CAPACITY: usize = 1 << (RANK_SHIFT - NUMBER_SHIFT);

/// A key holds a proposal's rank, its number and a hash of its colour, so no two keys tie.
const RANK_SHIFT: u32 = 20;
const NUMBER_SHIFT: u32 = 10;
const HASH_BITS: u32 = (1 << NUMBER_SHIFT) - 1;

#[derive(Clone, Copy)]
pub(super) struct Proposal {
    pub color: [u8; 3],
    /// The path that it continues.
    pub parent: u8,
    /// Of the whole path.
    pub cost: i16,
    pub is_run: bool,
}

/// A list of [`Proposal`]s, with an array for each field.
#[repr(C, align(64))]
pub(super) struct Proposals {
    colors: Colors<[i16; CAPACITY]>,
    costs: [i16; CAPACITY],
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
    pub fn push_moves<S: Simd>(&mut self, parent: u8, parent_cost: i16, options: Options<S>) {
        let at = self.len..self.len + MOVES;
        options.colors.r.store_slice(&mut self.colors.r[at.clone()]);
        options.colors.g.store_slice(&mut self.colors.g[at.clone()]);
        options.colors.b.store_slice(&mut self.colors.b[at.clone()]);
        (options.price + parent_cost).store_slice(&mut self.costs[at.clone()]);
        options.is_run.store_slice(&mut self.runs[at.clone()]);
        self.parents[at].fill(parent);
        self.len += MOVES;
    }

    /// A full list ignores it.
    #[inline(always)]
    pub fn push_slot(&mut self, parent: u8, cost: i16, [r, g, b, _]: [u8; 4]) {
        let at = self.len;
        if at < CAPACITY - GROUP {
            (self.colors.r[at], self.colors.g[at], self.colors.b[at]) = (r.into(), g.into(), b.into());
            (self.costs[at], self.runs[at], self.parents[at]) = (cost, 0, parent);
            self.len += 1;
        }
    }

    /// Adds each proposal's error to its cost, and gives it a key.
    #[inline(always)]
    pub fn rank<S: Simd>(&mut self, simd: S, judge: &Judge<i16x16<S>>) {
        let mut numbers = u32x8::load_array(simd, [0, 1, 2, 3, 4, 5, 6, 7]) << NUMBER_SHIFT;
        // The last group is filled up with what earlier pixels left.
        self.costs[self.len..][..GROUP].fill(HOPELESS);
        for at in (0..self.len).step_by(GROUP) {
            let load = |field: &[i16; CAPACITY]| i16x16::from_slice(simd, &field[at..][..GROUP]);
            let colors = Colors { r: load(&self.colors.r), g: load(&self.colors.g), b: load(&self.colors.b) };
            let costs = load(&self.costs) + judge.error(colors);
            costs.store_slice(&mut self.costs[at..][..GROUP]);

            let ranks = judge.rank(colors, load(&self.runs), costs).cast_unsigned().widen();
            // Colours that differ by less than 10 in each channel hash differently.
            let hashes = (colors.r + colors.g * 10 + colors.b * 101).cast_unsigned().widen();
            for (half, (ranks, hashes)) in [(ranks.0, hashes.0), (ranks.1, hashes.1)].into_iter().enumerate()
            {
                (ranks << RANK_SHIFT | numbers | hashes & HASH_BITS)
                    .store_array(&mut self.keys[at / 8 + half]);
                numbers += 8 << NUMBER_SHIFT;
            }
        }
    }

    /// Passes on the best proposal for each of up to `count` colours, best first, within `margin` of that.
    #[inline(always)]
    pub fn take_best<S: Simd>(&mut self, simd: S, count: usize, margin: i16, mut take: impl FnMut(Proposal)) {
        // No hash has more than its bits, so this drops nothing.
        let mut key = self.least_key_without(simd, u32::MAX);
        let limit = ((key >> RANK_SHIFT) as i16 + margin).min(HOPELESS);
        let is_wanted = |key: u32| ((key >> RANK_SHIFT) as i16) < limit;
        assert!(is_wanted(key), "the pixel itself is always proposed");
        for left in (0..count).rev() {
            let at = (key >> NUMBER_SHIFT) as usize % CAPACITY;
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
            key = self.least_key_without(simd, key & HASH_BITS);
            if !is_wanted(key) {
                break;
            }
        }
    }

    /// Drops the proposals with this hash for good, and finds the best of the rest.
    #[inline(always)]
    fn least_key_without<S: Simd>(&mut self, simd: S, hash: u32) -> u32 {
        let mut least = u32x8::splat(simd, u32::MAX);
        for keys in &mut self.keys[..self.len.div_ceil(8)] {
            let old = u32x8::load_array_ref(simd, keys);
            let new = old | (old & HASH_BITS).simd_eq(hash).to_vector().cast_unsigned();
            new.store_array(keys);
            least = least.min(new);
        }
        least.reduce_min()
    }
}
