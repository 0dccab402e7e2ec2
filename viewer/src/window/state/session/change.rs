//! How a file differs from its version before a reload.

use qoi_codec::Statistics;

use crate::document::Document;

pub struct Change {
    pub previous: Statistics,
    /// `None` if the two versions differ in size.
    pub pixels: Option<ChangedPixels>,
}

/// One bit for each pixel, so that the old version need not be kept.
pub struct ChangedPixels {
    bits: Vec<u64>,
    pub count: u64,
    /// The position of the first.
    pub first: Option<u64>,
}

impl Change {
    /// `None` if the previous version was damaged, as its sizes would then say nothing.
    pub fn between(previous: &Document, current: &Document) -> Option<Self> {
        let same_size = (previous.width(), previous.height()) == (current.width(), current.height());
        Some(Self {
            previous: qoi_codec::statistics(&previous.qoi_bytes().ok()?).ok()?,
            pixels: same_size.then(|| ChangedPixels::between(previous.pixels(), current.pixels())),
        })
    }
}

impl ChangedPixels {
    fn between(previous: &[u8], current: &[u8]) -> Self {
        let [previous, current] = [previous, current].map(|rgba| rgba.as_chunks::<4>().0.chunks(64));
        let word = |(was, is): (&[[u8; 4]], &[[u8; 4]])| {
            if was == is {
                return 0;
            }
            was.iter().zip(is).rev().fold(0, |word, (was, is)| word << 1 | u64::from(was != is))
        };
        let bits: Vec<u64> = previous.zip(current).map(word).collect();
        let first = (0..).zip(&bits).find(|(_, word)| **word != 0);
        Self {
            first: first.map(|(index, word): (u64, _)| index * 64 + u64::from(word.trailing_zeros())),
            count: bits.iter().map(|word| u64::from(word.count_ones())).sum(),
            bits,
        }
    }

    pub fn contains(&self, position: u64) -> bool {
        self.bits[(position / 64) as usize] >> (position % 64) & 1 == 1
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exactly_the_pixels_with_another_byte_are_marked() {
        let (previous, mut current) = ([0; 4 * 130], [0; 4 * 130]);
        for byte in [4 * 70 + 3, 4 * 127, 4 * 127 + 1, 4 * 129] {
            current[byte] = 1;
        }
        let changed = ChangedPixels::between(&previous, &current);
        assert_eq!((0..130).filter(|&pixel| changed.contains(pixel)).collect::<Vec<_>>(), [70, 127, 129]);
        assert_eq!((changed.count, changed.first), (3, Some(70)));
    }
}
