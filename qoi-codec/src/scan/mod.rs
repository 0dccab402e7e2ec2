//! Where ops start and how many pixels they give, found without computing a pixel.

pub(crate) mod find;

use core::ops::AddAssign;

use self::find::Found;
use crate::level::{Engine, Kernel};
use crate::op::{op_len, op_pixels};
use crate::vector::Lanes;

/// The most ops in a block. Its planes and steps stay in the first-level cache.
pub(crate) const BLOCK: usize = 1024;

/// A stretch of whole ops.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Extent {
    pub bytes: usize,
    pub pixels: u64,
}

impl Extent {
    pub fn plus_pixels(self, pixels: u8) -> Self {
        Self { pixels: self.pixels + u64::from(pixels), ..self }
    }
}

impl AddAssign for Extent {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        self.bytes += other.bytes;
        self.pixels += other.pixels;
    }
}

/// Counts whole ops until they give at least `pixels` or `ops` runs out.
pub(crate) fn measure(engine: Engine, ops: &[u8], pixels: u64) -> Extent {
    let mut extent = engine.run(MeasureBlocks { ops, pixels });
    extent += measure_singly(&ops[extent.bytes..], pixels - extent.pixels);
    extent
}

struct MeasureBlocks<'a> {
    ops: &'a [u8],
    pixels: u64,
}

impl Kernel for MeasureBlocks<'_> {
    type Output = Extent;

    #[inline(always)]
    fn vector<S: Lanes>(self, simd: S) -> Extent {
        let (mut found, mut extent) = (Found::new(), Extent::default());
        loop {
            let block = found.find::<S, 1>(simd, &self.ops[extent.bytes..], self.pixels - extent.pixels);
            if block.pixels == 0 {
                return extent;
            }
            extent += block;
        }
    }

    fn scalar(self) -> Extent {
        Extent::default()
    }
}

fn measure_singly(ops: &[u8], pixels: u64) -> Extent {
    let mut extent = Extent::default();
    while extent.pixels < pixels
        && let Some(&first) = ops.get(extent.bytes)
        && op_len(first) <= ops.len() - extent.bytes
    {
        extent.bytes += op_len(first);
        extent.pixels += u64::from(op_pixels(first));
    }
    extent
}
