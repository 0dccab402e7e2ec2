//! Finding where ops start, though each start depends on all the ops before it.

use fearless_simd::prelude::*;

use super::{BLOCK, Extent};
use crate::op::{MAX_OP_LEN, op_len, op_pixels, tag};
use crate::vector::{Aligned, Lanes, MAX_LANES, Mask, Vector, pattern};

/// A RUN of one, which after another op changes nothing. It fills up the last vector of ops.
const FILLER: u8 = tag::RUN;

/// A block's ops.
pub(crate) struct Found {
    /// A plane for each of an op's five bytes. Past a shorter op's end, it holds what follows.
    planes: Aligned<[[u8; BLOCK + MAX_LANES]; MAX_OP_LEN]>,
    count: usize,
}

impl Found {
    #[inline(always)]
    pub fn new() -> Self {
        Self { planes: Aligned([[0; _]; _]), count: 0 }
    }

    /// The first byte of each op.
    #[inline(always)]
    pub fn tags(&self) -> &[u8] {
        &self.planes.0[0][..self.count]
    }

    /// Where each vector of ops starts.
    #[inline(always)]
    pub fn groups<S: Lanes>(&self) -> impl Iterator<Item = usize> + use<S> {
        (0..self.count.min(BLOCK).div_ceil(S::LANES)).map(|group| group * S::LANES)
    }

    /// Byte number `byte` of the ops from `at` on.
    #[inline(always)]
    pub fn load<S: Lanes>(&self, simd: S, byte: usize, at: usize) -> Vector<S> {
        simd.load(&self.planes.0[byte][at..])
    }

    /// Whether `test` holds for some op's first byte. It must not hold for a RUN of one, the filler.
    #[inline(always)]
    pub fn any<S: Lanes>(&self, simd: S, test: impl Fn(Vector<S>) -> Mask<S>) -> bool {
        for at in self.groups::<S>() {
            if test(self.load(simd, 0, at)).any_true() {
                return true;
            }
        }
        false
    }

    /// Whether some op starts with this byte.
    #[inline(always)]
    pub fn has<S: Lanes>(&self, simd: S, tag: u8) -> bool {
        self.any(
            simd,
            #[inline(always)]
            |first| first.simd_eq(tag),
        )
    }

    /// Gathers the first `PLANES` bytes of a block of whole ops that give at most `room` pixels.
    #[inline(always)]
    pub fn find<S: Lanes, const PLANES: usize>(&mut self, simd: S, ops: &[u8], room: u64) -> Extent {
        let enough = room.min((BLOCK - S::LANES + 1) as u64) as usize;
        let mut count = self.copy_short_ops(simd, ops, enough);
        let (mut bytes, mut entry) = (count, S::Window::splat(simd, 0));
        let mut padded = [FILLER; MAX_LANES + MAX_OP_LEN];
        while count < enough && bytes < ops.len() {
            let rest = &ops[bytes..];
            let stretch = rest.get(..S::LANES + MAX_OP_LEN).unwrap_or_else(|| {
                padded[..rest.len()].copy_from_slice(rest);
                &padded[..S::LANES + MAX_OP_LEN]
            });
            count = self.gather::<S, PLANES>(simd, stretch, &mut entry, count);
            bytes += S::LANES;
        }
        bytes += usize::from(entry.reduce_max());

        self.end_at(simd, count);
        let mut pixels = count as u64 + self.repeats(simd);
        while bytes > ops.len() || pixels > room {
            count -= 1;
            let first = self.planes.0[0][count];
            (bytes, pixels) = (bytes - op_len(first), pixels - u64::from(op_pixels(first)));
        }
        self.end_at(simd, count);
        Extent { bytes, pixels }
    }

    /// Takes whole vectors of one-byte ops from the start of a block, and returns how many ops.
    /// Flat and palette images have little else, and in others this ends at once.
    #[inline(always)]
    fn copy_short_ops<S: Lanes>(&mut self, simd: S, ops: &[u8], enough: usize) -> usize {
        let mut count = 0;
        while count < enough
            && let Some(stretch) = ops.get(count..count + S::LANES)
        {
            let first = simd.load(stretch);
            if (is_luma::<S>(first) | is_whole_pixel::<S>(first)).any_true() {
                break;
            }
            simd.store(first, &mut self.planes.0[0][count..]);
            count += S::LANES;
        }
        count
    }

    /// Appends the ops that start in one vector of bytes, and returns the new count.
    /// All lanes of `entry` say where in its window the next op starts.
    #[inline(always)]
    fn gather<S: Lanes, const PLANES: usize>(
        &mut self,
        simd: S,
        stretch: &[u8],
        entry: &mut S::Window,
        mut count: usize,
    ) -> usize {
        // Take every byte for the start of an op, and point to the next op if it is in the window.
        let first = simd.load(stretch);
        let lane = simd.load(pattern!(|lane| lane % S::WINDOW));
        let long_operands = simd.load(pattern!(|lane| [0, 3, 4, 0][lane % 4]));
        let operands = simd.lookup(long_operands, first.saturating_sub(tag::RGB - 1));
        let len = operands + is_luma::<S>(first).select(simd.splat(2), simd.splat(1));
        let next = lane + len;
        let leaves = next.cast_signed().simd_gt(S::WINDOW as i8 - 1);

        // Each jump goes twice as far as the one before. The last one reaches the window's last op.
        let rounds = S::WINDOW.ilog2() as usize;
        let mut jumps = [lane + leaves.select(simd.splat(0), len); 7];
        for round in 0..rounds {
            jumps[round + 1] = simd.lookup(jumps[round], jumps[round]);
        }
        let exits = simd.lookup(next, jumps[rounds]) - S::WINDOW as u8;
        let mut entries = [*entry; 2];
        for (window, own_entry) in entries.iter_mut().enumerate().take(S::WINDOWS) {
            *own_entry = *entry;
            *entry = simd.window(exits, window).swizzle_dyn(*entry);
        }

        // Lane k takes the jumps of k's bits, and lands on op k.
        let mut starts = simd.join(entries);
        let last = simd.lookup(jumps[rounds], starts);
        for (round, &jump) in jumps.iter().enumerate().take(rounds) {
            starts = (lane & (1 << round)).simd_eq(0).select(starts, simd.lookup(jump, starts));
        }
        let at_last = starts.simd_eq(last).to_bitmask();

        let mut bytes = [first; PLANES];
        for (byte, plane) in bytes.iter_mut().enumerate() {
            *plane = simd.lookup(simd.load(&stretch[byte..]), starts);
        }
        for window in 0..S::WINDOWS {
            for (plane, &bytes) in self.planes.0.iter_mut().zip(&bytes) {
                simd.window(bytes, window).store_slice(&mut plane[count % BLOCK..][..S::WINDOW]);
            }
            count += (at_last >> (window * S::WINDOW)).trailing_zeros() as usize + 1;
        }
        count
    }

    #[inline(always)]
    fn end_at<S: Lanes>(&mut self, simd: S, count: usize) {
        self.count = count;
        simd.store(simd.splat(FILLER), &mut self.planes.0[0][count..]);
    }

    /// The pixels that the ops give beyond one each.
    #[inline(always)]
    fn repeats<S: Lanes>(&self, simd: S) -> u64 {
        const { assert!(BLOCK * 61 <= u16::MAX as usize) };
        let mut sums = S::u16s::splat(simd, 0);
        for at in self.groups::<S>() {
            let repeats: S::u16s = repeats::<S>(self.load(simd, 0, at)).bitcast();
            sums += (repeats & 255) + (repeats >> 8);
        }
        sums.reduce_sum().into()
    }
}

/// The pixels that each op gives beyond its first.
#[inline(always)]
pub(crate) fn repeats<S: Lanes>(first: Vector<S>) -> Vector<S> {
    // Adding 2 wraps the RGB and RGBA tags round to the bottom.
    (first + 2).saturating_sub(tag::RUN + 2)
}

#[inline(always)]
pub(crate) fn is_index<S: Lanes>(first: Vector<S>) -> Mask<S> {
    (first & 0xc0).simd_eq(tag::INDEX)
}

#[inline(always)]
pub(crate) fn is_diff<S: Lanes>(first: Vector<S>) -> Mask<S> {
    first.cast_signed().simd_gt(tag::DIFF as i8 - 1)
}

#[inline(always)]
pub(crate) fn is_luma<S: Lanes>(first: Vector<S>) -> Mask<S> {
    first.cast_signed().simd_lt(tag::RUN.cast_signed())
}

/// RGB or RGBA.
#[inline(always)]
pub(crate) fn is_whole_pixel<S: Lanes>(first: Vector<S>) -> Mask<S> {
    (first | 1).simd_eq(tag::RGBA)
}
