//! Which pixels differ, and by how much.

use crate::document::compare::psnr;

/// One bit for each pixel, so that neither image need be kept.
#[derive(Debug)]
pub struct PixelDiff {
    bits: Vec<u64>,
    /// How many pixels are wrong.
    pub count: u64,
    /// The largest difference in any channel, alpha and hidden colour included, whatever the tolerance.
    pub max_error: u8,
    /// In decibels, over the colour that is visible in the reference. Infinite if that is exact.
    pub psnr: f64,
}

impl PixelDiff {
    /// `found` may be the shorter. The pixels that it lacks are wrong, and have no error to measure.
    pub(super) fn between(found: &[u8], reference: &[u8], tolerance: u8) -> Self {
        let (held, lacking) = reference.split_at(found.len());
        let mut max_error = 0;
        let word = |(found, expected): (&[u8], &[u8])| {
            if found == expected {
                return 0;
            }
            let errors = found.iter().zip(expected).map(|(found, expected)| found.abs_diff(*expected));
            let mut block = [0; 4 * 64];
            block.iter_mut().zip(errors).for_each(|(place, error)| *place = error);
            max_error = block.iter().copied().fold(max_error, u8::max);
            let excess = block.map(|error| error.saturating_sub(tolerance));
            excess
                .as_chunks::<4>()
                .0
                .iter()
                .rev()
                .fold(0, |word, pixel| word << 1 | u64::from(*pixel != [0; 4]))
        };
        let mut bits: Vec<u64> = found.chunks(4 * 64).zip(held.chunks(4 * 64)).map(word).collect();
        bits.resize(reference.len().div_ceil(4 * 64), 0);
        for position in (found.len() / 4..).take(lacking.len() / 4) {
            bits[position / 64] |= 1 << (position % 64);
        }
        Self {
            count: bits.iter().map(|word| u64::from(word.count_ones())).sum(),
            psnr: if max_error == 0 { f64::INFINITY } else { psnr(held, found) },
            max_error,
            bits,
        }
    }

    /// A position is `y * width + x`.
    pub fn contains(&self, position: u64) -> bool {
        self.bits.get((position / 64) as usize).is_some_and(|word| word >> (position % 64) & 1 == 1)
    }

    pub fn first(&self) -> Option<u64> {
        self.first_from(0)
    }

    /// The next wrong pixel, or `None` after the last.
    pub fn next_after(&self, position: u64) -> Option<u64> {
        self.first_from(position + 1)
    }

    fn first_from(&self, position: u64) -> Option<u64> {
        (position / 64..).zip(self.bits.get((position / 64) as usize..)?).find_map(|(index, &word)| {
            let word = if index == position / 64 { word & u64::MAX << (position % 64) } else { word };
            (word != 0).then(|| index * 64 + u64::from(word.trailing_zeros()))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn wrong(diff: &PixelDiff) -> Vec<u64> {
        let stepped: Vec<_> = std::iter::successors(diff.first(), |&at| diff.next_after(at)).collect();
        assert_eq!(stepped, (0..200).filter(|&at| diff.contains(at)).collect::<Vec<_>>());
        assert_eq!(diff.count, stepped.len() as u64);
        stepped
    }

    #[test]
    fn exactly_the_pixels_beyond_the_tolerance_are_marked() {
        let (reference, mut found) = ([0; 4 * 130], [0; 4 * 130]);
        for (byte, error) in [(4 * 70 + 3, 1), (4 * 127, 3), (4 * 127 + 1, 1), (4 * 129, 2)] {
            found[byte] = error;
        }
        for (tolerance, expected) in [(0, &[70, 127, 129][..]), (1, &[127, 129]), (3, &[])] {
            let diff = PixelDiff::between(&found, &reference, tolerance);
            assert_eq!((&wrong(&diff)[..], diff.max_error), (expected, 3));
        }
    }

    #[test]
    fn a_missing_pixel_is_wrong_even_where_blank_is_expected() {
        assert_eq!(wrong(&PixelDiff::between(&[0; 4 * 63], &[0; 4 * 66], 255)), [63, 64, 65]);
    }
}
