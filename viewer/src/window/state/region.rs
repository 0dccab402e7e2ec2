//! Rectangles of pixels, and the way between a pixel's place in the picture and in the stream.

use std::array::from_fn;
use std::ops::Range;

/// A rectangle of a grid, never empty. `end` lies just outside it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Region {
    pub start: [u32; 2],
    pub end: [u32; 2],
}

impl Region {
    pub fn whole(size: [u32; 2]) -> Self {
        Self { start: [0, 0], end: size }
    }

    pub fn pixel(point: [u32; 2]) -> Self {
        Self::between(point, point)
    }

    /// The smallest region that holds both points.
    pub fn between(a: [u32; 2], b: [u32; 2]) -> Self {
        Self { start: from_fn(|axis| a[axis].min(b[axis])), end: from_fn(|axis| a[axis].max(b[axis]) + 1) }
    }

    /// The at most three rectangles that `pixels`, counted in stream order, fill in rows of `width`.
    pub fn spanning(pixels: Range<u64>, width: u32) -> Vec<Self> {
        if pixels.is_empty() {
            return Vec::new();
        }
        let ([first_x, first_y], [last_x, last_y]) =
            (point_of(pixels.start, width), point_of(pixels.end - 1, width));
        if first_y == last_y {
            return vec![Self::between([first_x, first_y], [last_x, last_y])];
        }
        let mut regions = vec![Self::between([first_x, first_y], [width - 1, first_y])];
        if first_y + 1 < last_y {
            regions.push(Self { start: [0, first_y + 1], end: [width, last_y] });
        }
        regions.push(Self::between([0, last_y], [last_x, last_y]));
        regions
    }

    pub fn columns(self) -> Range<u32> {
        self.start[0]..self.end[0]
    }

    pub fn rows(self) -> Range<u32> {
        self.start[1]..self.end[1]
    }

    pub fn size(self) -> [u32; 2] {
        from_fn(|axis| self.end[axis] - self.start[axis])
    }

    pub fn area(self) -> u64 {
        self.size().map(u64::from).iter().product()
    }

    pub fn contains(self, [x, y]: [u32; 2]) -> bool {
        self.columns().contains(&x) && self.rows().contains(&y)
    }

    pub fn points(self) -> impl Iterator<Item = [u32; 2]> {
        self.rows().flat_map(move |y| self.columns().map(move |x| [x, y]))
    }
}

/// The column and row of the pixel at `position` in the stream.
pub fn point_of(position: u64, width: u32) -> [u32; 2] {
    [(position % u64::from(width)) as u32, (position / u64::from(width)) as u32]
}

/// The position in the stream of the pixel in a column and row.
pub fn position_of([x, y]: [u32; 2], width: u32) -> u64 {
    u64::from(y) * u64::from(width) + u64::from(x)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn span_is_covered_exactly_once() {
        for start in 0..20 {
            for end in start..20 {
                let regions = Region::spanning(start..end, 4);
                let covered = regions.into_iter().flat_map(Region::points).map(|point| position_of(point, 4));
                assert!(covered.eq(start..end), "{start}..{end}");
            }
        }
    }
}
