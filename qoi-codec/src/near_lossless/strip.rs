//! Searching one strip of the image.

use alloc::vec::Vec;
use core::ops::Range;

use fearless_simd::{Fallback, Simd};

use super::beam::Beam;
use super::cost::byte_price;
use super::greedy::Greedy;
use super::moves::SIGHT;
use super::targets::{Target, Targets};
use crate::Pixel;
use crate::level::Kernel;
use crate::vector::Lanes;

/// The paths that the beam keeps, for methods 1 to 6.
const WIDTHS: [usize; 6] = [1, 2, 4, 6, 12, 24];
/// The beam settles on one path after each stretch, so this bounds its memory.
const MAX_STRETCH: usize = 2048;

/// The pixels to write in place of those in `range`.
pub(super) fn search(image: &Targets<'_>, method: u8, range: Range<usize>) -> Vec<[u8; 4]> {
    let mut chosen = image.pixels(range.clone());
    if image.bound > 0 {
        // The true previous pixel and index are another strip's choice. A wrong guess only costs bytes.
        let previous = match range.start {
            0 => Pixel::START.into(),
            start => image.pixels(start - 1..start)[0],
        };
        let mut targets = image.read(range);
        targets.extend([targets[chosen.len() - 1]; SIGHT - 1]);
        let byte_price = byte_price(image.bound);
        image.engine.run(Search { method, byte_price, previous, targets: &targets, chosen: &mut chosen });
    }
    chosen
}

/// The parts that leave a choice. All paths meet in a flat area, and after its second pixel they just run.
fn stretches(targets: &[Target]) -> impl Iterator<Item = Range<usize>> {
    let stays_flat = |left: &Target, right: &Target| left.bound == 0 && left == right;
    let mut start = 0;
    core::iter::from_fn(move || {
        let coming = &targets[start..targets.len().min(start + MAX_STRETCH)];
        let flat = coming.array_windows().position(|[left, right]| stays_flat(left, right));
        let stretch = start..start + flat.map_or(coming.len(), |at| at + 2);
        let last = targets[stretch.clone()].last()?;
        start = stretch.end + targets[stretch.end..].iter().take_while(|next| stays_flat(last, next)).count();
        Some(stretch)
    })
}

struct Search<'a> {
    method: u8,
    byte_price: i16,
    previous: [u8; 4],
    /// These go on past the last of `chosen`, for the moves to look at.
    targets: &'a [Target],
    /// Starts as the targets' own pixels.
    chosen: &'a mut [[u8; 4]],
}

impl Search<'_> {
    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let Self { method, byte_price, previous, targets, chosen } = self;
        let stretches = stretches(&targets[..chosen.len()]);
        if method == 0 {
            let mut greedy = Greedy::new(byte_price, previous);
            for stretch in stretches {
                greedy.choose(simd, &targets[stretch.start..], &mut chosen[stretch]);
            }
        } else {
            let mut beam = Beam::new(simd, WIDTHS[usize::from(method) - 1], byte_price, previous);
            for stretch in stretches {
                beam.choose(&targets[stretch.start..], &mut chosen[stretch]);
            }
        }
    }
}

impl Kernel for Search<'_> {
    type Output = ();

    #[inline(always)]
    fn vector<S: Lanes>(self, simd: S) {
        self.run(simd);
    }

    fn scalar(self) {
        self.run(Fallback::new());
    }
}
