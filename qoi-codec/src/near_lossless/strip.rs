//! Searching one strip of the image.

use alloc::vec::Vec;
use core::ops::Range;

use fearless_simd::{Fallback, Simd};

use super::beam::{Beam, Tuning};
use super::moves::SIGHT;
use super::targets::{Target, Targets};
use crate::Pixel;
use crate::level::Kernel;
use crate::vector::Lanes;

/// The beam settles on one path at least this often, which bounds its memory.
const MAX_UNSETTLED: usize = 2048;

/// The pixels to write in place of those in `range`.
pub(super) fn search(image: &Targets<'_>, tuning: Tuning, range: Range<usize>) -> Vec<[u8; 4]> {
    let mut chosen = image.pixels(range.clone());
    if image.bound > 0 {
        // The true previous pixel and index are another strip's choice. A wrong guess only costs bytes.
        let previous = match range.start {
            0 => Pixel::START.into(),
            start => image.pixels(start - 1..start)[0],
        };
        let mut targets = image.read(range);
        targets.extend([targets[chosen.len() - 1]; SIGHT - 1]);
        image.engine.run(Walk { tuning, previous, targets: &targets, chosen: &mut chosen });
    }
    chosen
}

struct Walk<'a> {
    tuning: Tuning,
    previous: [u8; 4],
    /// These go on past the last of `chosen`, for the moves to look at.
    targets: &'a [Target],
    /// Starts as the targets' own pixels.
    chosen: &'a mut [[u8; 4]],
}

impl Walk<'_> {
    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let mut beam = Beam::new(simd, self.tuning, self.previous);
        let mut start = 0;
        while start < self.chosen.len() {
            // All paths meet in a flat area. After its second pixel there is nothing to choose.
            let coming = &self.targets[start..self.chosen.len().min(start + MAX_UNSETTLED)];
            let flat = coming.array_windows().position(|&[left, right]| stays_flat(left, right));
            let end = start + flat.map_or(coming.len(), |at| at + 2);
            beam.choose(&self.targets[start..], &mut self.chosen[start..end]);
            let last = self.targets[end - 1];
            start = end + self.targets[end..].iter().take_while(|&&next| stays_flat(last, next)).count();
        }
    }
}

#[inline(always)]
fn stays_flat(left: Target, right: Target) -> bool {
    left.bound == 0 && left == right
}

impl Kernel for Walk<'_> {
    type Output = ();

    #[inline(always)]
    fn vector<S: Lanes>(self, simd: S) {
        self.run(simd);
    }

    fn scalar(self) {
        self.run(Fallback::new());
    }
}
