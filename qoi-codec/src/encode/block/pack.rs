//! Writing a block's ops one after another, four at a time, with shuffles from a table.

use core::mem::take;

use fearless_simd::prelude::*;
use fearless_simd::u8x16;

use super::classify::classify;
use super::{BLOCK, Block, Writer, run_op};
use crate::op::{MAX_OP_LEN, MAX_RUN, tag};
use crate::vector::{Aligned, Lanes, pattern};

/// Room for a group's ops. Any byte is a place in it, which spares a check for each store.
type GroupOps = [u8; 256 + 16];

const GROUPS: usize = BLOCK / 16;

impl Block {
    /// It takes two passes, as in one each store's address would wait for a long chain of arithmetic.
    #[inline(always)]
    pub(super) fn pack<S: Lanes, const N: usize>(&mut self, simd: S, writer: &mut Writer<'_>) {
        let mut changes = [0; GROUPS];
        for at in self.vectors::<S>() {
            let bits = self.lay_out::<S, N>(simd, at);
            for window in 0..S::WINDOWS {
                changes[at / 16 + window] = (bits >> (16 * window)) as u16;
            }
        }
        let runs = Runs::new(&self.starts, &changes, writer.run_start);
        writer.run_start = runs.starts[self.busy].cast_signed().into();

        for at in self.vectors::<S>() {
            for window in 0..S::WINDOWS {
                let group = at / 16 + window;
                if window > 0 && group == self.busy {
                    break;
                }
                let mut full = runs.full_ops[group];
                if full >= 4 {
                    writer.write_full_runs(simd, usize::from(take(&mut full)) * usize::from(MAX_RUN));
                }
                let room: &mut GroupOps = writer.ops[writer.len..].first_chunk_mut().expect("ops has slack");
                room[..4].fill(run_op(MAX_RUN));
                room[usize::from(full)] = runs.last_ops[group];
                let len = full + u8::from(runs.last_ops[group] >= tag::RUN);
                writer.len += usize::from(self.shuffle::<S, N>(simd, at, window, room, len));
            }
        }
    }

    /// Writes one group's ops after the first `len` bytes, and returns the new length.
    #[inline(always)]
    fn shuffle<S: Lanes, const N: usize>(
        &self,
        simd: S,
        at: usize,
        window: usize,
        ops: &mut GroupOps,
        mut len: u8,
    ) -> u8 {
        let (entries, words) = (&self.hits.0[at..][..S::LANES], &self.words.0[4 * at..][..4 * S::LANES]);
        for quarter in 0..4 {
            let entry = u16::from_le_bytes(entries.as_chunks().0[8 * window + 2 * quarter + 1]);
            let entry = usize::from(entry) & (2 * ENTRIES - 2);
            let words = &words[quarter * S::LANES + 16 * window..][..16];
            let shuffle = u8x16::from_slice(simd, &FOURS.shuffles.0.as_flattened()[8 * entry..][..16]);
            let mut packed = u8x16::from_slice(simd, words).swizzle_dyn(shuffle);
            let sizes = &FOURS.sizes.as_flattened()[entry..];
            if N == 4 {
                packed |= shuffle.cast_signed().simd_lt(0).to_vector().cast_unsigned();
                ops[usize::from(len.wrapping_add(sizes[1]))..][..4].copy_from_slice(&words[12..]);
            }
            packed.store_slice(&mut ops[len.into()..][..16]);
            len = len.wrapping_add(sizes[0]);
        }
        len
    }

    /// Replaces a vector's pixels by a word for each op, without the tag if that is RGBA, and its
    /// hits by an entry of [`FOURS`] for each four ops. Returns a bit for each pixel that is no repeat.
    #[inline(always)]
    fn lay_out<S: Lanes, const N: usize>(&mut self, simd: S, at: usize) -> u64 {
        let (candidates, changes) = classify::<S, N>(simd, self, at);
        let mut planes = [candidates.len; 4];
        for (byte, plane) in planes.iter_mut().enumerate() {
            let (own, next) = (candidates.bytes[byte], candidates.bytes[byte + 1]);
            *plane = if N == 3 { own } else { candidates.len.simd_eq(5).select(next, own) };
        }
        for (quarter, words) in simd.zip_planes(planes).into_iter().enumerate() {
            simd.store(words, &mut self.words.0[4 * at + quarter * S::LANES..]);
        }
        // Each product sums two digits in its upper half. They are doubled, as an entry has two sizes.
        let digits =
            simd.lookup(simd.load(pattern!(|lane| [0, 2, 4, 0, 6, 8, 0, 0][lane % 8])), candidates.len);
        let pairs = (digits.bitcast::<S::u16s>() * (1 << 8 | 5)) >> 8;
        simd.store((pairs.bitcast::<S::u32s>() * (1 << 16 | 25)).to_bytes(), &mut self.hits.0[at..]);
        changes
    }
}

/// The run that ends at each group's first change.
struct Runs {
    starts: [u16; GROUPS + 1],
    full_ops: [u8; GROUPS],
    /// The op for the repeats left over, or the byte below the first RUN if there are none.
    last_ops: [u8; GROUPS],
}

impl Runs {
    /// The compiler turns these loops into vectors. What they give after the busy groups means nothing.
    #[inline(always)]
    fn new(groups: &[u16; GROUPS + 1], changes: &[u16; GROUPS], first_start: isize) -> Self {
        let mut runs = Self { starts: [first_start as u16; _], full_ops: [0; _], last_ops: [0; _] };
        for group in 0..GROUPS {
            runs.starts[group + 1] = groups[group] + (u16::BITS - changes[group].leading_zeros()) as u16;
        }
        for group in 0..GROUPS {
            let len =
                (groups[group] + changes[group].trailing_zeros() as u16).wrapping_sub(runs.starts[group]);
            runs.full_ops[group] = (len / u16::from(MAX_RUN)) as u8;
            runs.last_ops[group] = run_op((len % u16::from(MAX_RUN)) as u8);
        }
        runs
    }
}

/// Four ops' lengths, each one of 0, 1, 2, 4 and 5, are the digits of a number in base five.
const ENTRIES: usize = 5usize.pow(4).next_power_of_two();

/// How to pack four ops from a word each.
struct Fours {
    /// Where each of the first 16 bytes comes from. RGBA's tag stands for itself.
    shuffles: Aligned<[[u8; 16]; ENTRIES]>,
    /// The ops' length; and where the last word goes, for any bytes after the first 16 are in it.
    sizes: [[u8; 2]; ENTRIES],
}

static FOURS: Fours = {
    let mut fours = Fours { shuffles: Aligned([[0; _]; _]), sizes: [[0; _]; _] };
    let mut step = 0;
    while step < ENTRIES * 4 * MAX_OP_LEN {
        let (entry, op, byte) = (step / (4 * MAX_OP_LEN), step / MAX_OP_LEN % 4, step % MAX_OP_LEN);
        let (op_len, at) = ([0, 1, 2, 4, 5][entry / 5usize.pow(op as u32) % 5], fours.sizes[entry][0]);
        if byte < op_len {
            let source = match byte.checked_sub(op_len / MAX_OP_LEN) {
                Some(byte) => (4 * op + byte) as u8,
                None => tag::RGBA,
            };
            if at < 16 {
                fours.shuffles.0[entry][at as usize] = source;
            } else {
                fours.sizes[entry][1] = at - source % 4;
            }
            fours.sizes[entry][0] += 1;
        }
        step += 1;
    }
    fours
};
