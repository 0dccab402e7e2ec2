//! Counting a file's ops in vectors, and noticing how far it needs a closer look.

use fearless_simd::prelude::*;

use crate::decode::block::Resolver;
use crate::level::{Engine, Kernel};
use crate::op::{op_len, op_pixels, tag};
use crate::scan::Extent;
use crate::scan::find::{Found, is_diff, is_index, is_luma};
use crate::state::{OPAQUE, State};
use crate::vector::{Aligned, Lanes, Mask};
use crate::{Channels, Header, Op, OpKind, OpTotals, Ops};

#[derive(Default)]
pub(super) struct Census {
    /// The last run is not clipped.
    pub totals: [OpTotals; OpKind::COUNT],
    pub extent: Extent,
    /// The first op with each kind of finding starts within this many bytes.
    pub suspect_bytes: usize,
}

impl Census {
    /// Counts whole ops until they give the header's pixels or `ops` runs out.
    pub fn of(engine: Engine, header: Header, ops: &[u8]) -> Self {
        engine.run(Count { header, ops, census: Self::default() })
    }

    pub fn of_draft(ops: Ops<'_>) -> Self {
        let mut census = Self { suspect_bytes: usize::MAX, ..Self::default() };
        ops.for_each(|op| census.add(op.kind(), 1, op.bytes().len(), op.pixel_count().into()));
        census
    }

    #[inline(always)]
    fn add(&mut self, kind: OpKind, count: usize, bytes: usize, pixels: u64) {
        self.totals[kind as usize] += OpTotals { count: count as u64, pixels, bytes: bytes as u64 };
        self.extent += Extent { bytes, pixels };
    }
}

struct Count<'a> {
    header: Header,
    ops: &'a [u8],
    census: Census,
}

impl Count<'_> {
    fn pixels_left(&self) -> u64 {
        self.header.pixel_count().saturating_sub(self.census.extent.pixels)
    }

    /// Counts ops one by one while `wanted` holds for their kind.
    fn count_while(&mut self, wanted: impl Fn(OpKind) -> bool) {
        while self.pixels_left() > 0
            && let rest = &self.ops[self.census.extent.bytes..]
            && let Some(kind) = Op::parse(rest).map(Op::kind).filter(|&kind| wanted(kind))
        {
            self.census.add(kind, 1, op_len(rest[0]), op_pixels(rest[0]).into());
        }
    }

    #[inline(always)]
    fn count_block<S: Lanes>(&mut self, simd: S, found: &Found, block: Extent) {
        let mut counts = [0; 5];
        for at in found.groups::<S>() {
            let first = found.load(simd, 0, at);
            let (is_rgb, is_rgba) = (first.simd_eq(tag::RGB), first.simd_eq(tag::RGBA));
            let masks = [is_index::<S>(first), is_diff::<S>(first), is_luma::<S>(first), is_rgb, is_rgba];
            for (count, mask) in counts.iter_mut().zip(masks) {
                *count += lanes_set::<S>(mask);
            }
        }
        let ops = found.tags().len();

        let kinds =
            [(OpKind::Index, 1), (OpKind::Diff, 1), (OpKind::Luma, 2), (OpKind::Rgb, 4), (OpKind::Rgba, 5)];
        for ((kind, len), count) in kinds.into_iter().zip(counts) {
            self.census.add(kind, count, count * len, count as u64);
        }
        let others: usize = counts.iter().sum();
        self.census.add(OpKind::Run, ops - others, ops - others, block.pixels - others as u64);
    }
}

impl Kernel for Count<'_> {
    type Output = Census;

    #[inline(always)]
    fn vector<S: Lanes>(mut self, simd: S) -> Census {
        // An INDEX has a finding if it reads a slot that holds a pixel with another hash, provided
        // that the leading run stores nothing, and that slot 0 is such a slot where its alpha of 0
        // would be a finding.
        self.count_while(|kind| kind == OpKind::Run);
        let is_rgb = self.header.channels() == Channels::Rgb;
        let mut state = State::START;
        state.index[0] = if is_rgb { OPAQUE } else { 0 };

        let (mut found, mut resolver, mut pixels) = (Found::new(), Resolver::new(), Aligned([0; _]));
        let (mut seeks_slots, mut seeks_repeat, mut last_tag) = (true, true, tag::RUN);
        loop {
            let (ops, room) = (&self.ops[self.census.extent.bytes..], self.pixels_left());
            let block = match seeks_slots {
                true => found.find::<S, 5>(simd, ops, room),
                false => found.find::<S, 1>(simd, ops, room),
            };
            let Some(&new_last_tag) = found.tags().last() else { break };
            self.count_block(simd, &found, block);

            if seeks_repeat && has_repeated_index(simd, &found, last_tag) {
                self.census.suspect_bytes = self.census.suspect_bytes.max(self.census.extent.bytes);
                seeks_repeat = false;
            }
            last_tag = new_last_tag;
            if seeks_slots {
                resolver.resolve::<S, 3>(simd, &found, &mut state, &mut pixels);
                seeks_slots = state.has_foreign_slots();
                if resolver.read_a_foreign_slot() {
                    // In an RGB file that read may have only one of its two possible findings.
                    self.census.suspect_bytes = if is_rgb { usize::MAX } else { self.census.extent.bytes };
                    seeks_slots = false;
                }
            }
        }
        // What is left is at most a run that passes the last pixel.
        self.count_while(|_| true);
        if is_rgb && self.census.totals[OpKind::Rgba as usize].count > 0 {
            self.census.suspect_bytes = usize::MAX;
        }
        self.census
    }

    fn scalar(mut self) -> Census {
        self.count_while(|_| true);
        Census { suspect_bytes: usize::MAX, ..self.census }
    }
}

#[inline(always)]
fn lanes_set<S: Lanes>(mask: Mask<S>) -> usize {
    mask.to_bitmask().count_ones() as usize
}

/// Whether an INDEX in the block is the same as the op before it.
#[inline(always)]
fn has_repeated_index<S: Lanes>(simd: S, found: &Found, tag_before: u8) -> bool {
    let mut repeats = usize::from(tag_before < tag::DIFF && found.tags()[0] == tag_before);
    for at in found.groups::<S>() {
        let first = found.load(simd, 0, at);
        repeats += lanes_set::<S>(is_index::<S>(first) & first.simd_eq(found.load(simd, 0, at + 1)));
    }
    repeats > 0
}
