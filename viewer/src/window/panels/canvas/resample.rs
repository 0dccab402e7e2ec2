//! Turns a part of a layer into a tile, each texel the exact average of the pixels that it covers.
//!
//! Tiles are made at the size that they have on screen and drawn texel for pixel. So a reduced picture
//! cannot shimmer or show seams, and a reduced cost map shows true averages.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};

use eframe::egui::{Color32, ColorImage};

use crate::window::state::region::Region;

/// Columns summed at a time, which bounds the memory for a picture of any width.
const STRIP: u32 = 16_384;

/// Four quantities of a pixel that can be averaged. Each layer gives them its own meaning.
pub type Sample = [f32; 4];

/// Something that has a value at each pixel of the picture.
pub trait Layer: Send + Sync {
    /// Adds `weight` times the samples of row `y`, from column `x` on, to `sums`.
    fn add_row(&self, x: u32, y: u32, weight: f32, sums: &mut [Sample]);

    fn color(&self, mean: Sample) -> Color32;
}

/// Draws `texels` of `layer`, a picture of `size` reduced to `reduced`. `None` if it was cancelled.
pub fn tile(
    layer: &impl Layer,
    size: [u32; 2],
    reduced: [u32; 2],
    texels: Region,
    cancelled: &AtomicBool,
) -> Option<ColorImage> {
    let [across, down] = [0, 1].map(|axis| Axis { pixels: size[axis].into(), texels: reduced[axis].into() });
    let [width, height] = texels.size().map(|length| length as usize);
    let columns = across.pixels_under(texels.columns());
    let mut colors = Vec::with_capacity(width * height);
    let (mut means, mut sums, mut shares, mut shared_strip) = (Vec::new(), Vec::new(), Vec::new(), 0..0);
    for row in texels.rows() {
        // One spare texel at either end takes the share of pixels that straddle the tile's edge.
        means.clear();
        means.resize(width + 2, [0.0; 4]);
        for left in columns.clone().step_by(STRIP as usize) {
            let strip = left..columns.end.min(left.saturating_add(STRIP));
            if strip != shared_strip {
                shares = strip.clone().map(|x| across.split(x, texels.start[0])).collect();
                shared_strip = strip;
            }
            sums.clear();
            sums.resize(shares.len(), [0.0; 4]);
            for y in down.pixels_under(row..row + 1) {
                if cancelled.load(Ordering::Relaxed) {
                    return None;
                }
                layer.add_row(left, y, down.weight(y, row), &mut sums);
            }
            for (&(texel, [first, second]), &sum) in shares.iter().zip(&sums) {
                add(&mut means[texel], first, sum);
                if second > 0.0 {
                    add(&mut means[texel + 1], second, sum);
                }
            }
        }
        colors.extend(means[1..=width].iter().map(|&mean| layer.color(mean)));
    }
    Some(ColorImage::new([width, height], colors))
}

#[inline(always)]
pub fn add(sum: &mut Sample, weight: f32, sample: Sample) {
    *sum = [
        sum[0] + weight * sample[0],
        sum[1] + weight * sample[1],
        sum[2] + weight * sample[2],
        sum[3] + weight * sample[3],
    ];
}

/// One axis, measured in units that make both exact: a pixel is `texels` long, and a texel `pixels`.
struct Axis {
    pixels: u64,
    texels: u64,
}

impl Axis {
    fn pixels_under(&self, texels: Range<u32>) -> Range<u32> {
        let start = u64::from(texels.start) * self.pixels / self.texels;
        let end = (u64::from(texels.end) * self.pixels).div_ceil(self.texels);
        start as u32..end as u32
    }

    /// The share of `texel` that `pixel` covers.
    fn weight(&self, pixel: u32, texel: u32) -> f32 {
        let (pixel, texel) = (u64::from(pixel), u64::from(texel));
        let start = (pixel * self.texels).max(texel * self.pixels);
        let end = ((pixel + 1) * self.texels).min((texel + 1) * self.pixels);
        end.saturating_sub(start) as f32 / self.pixels as f32
    }

    /// The texel in which `pixel` starts, with `first` counted as 1, and its weights there and in the next.
    fn split(&self, pixel: u32, first: u32) -> (usize, [f32; 2]) {
        let texel = (u64::from(pixel) * self.texels / self.pixels) as u32;
        ((texel + 1 - first) as usize, [self.weight(pixel, texel), self.weight(pixel, texel + 1)])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Grey(fn(u32, u32) -> u32);

    impl Layer for Grey {
        fn add_row(&self, x: u32, y: u32, weight: f32, sums: &mut [Sample]) {
            for (x, sum) in (x..).zip(sums) {
                add(sum, weight, [self.0(x, y) as f32; 4]);
            }
        }

        fn color(&self, mean: Sample) -> Color32 {
            Color32::from_gray(mean[0].round() as u8)
        }
    }

    fn greys(layer: &Grey, size: [u32; 2], reduced: [u32; 2], start: [u32; 2], end: [u32; 2]) -> Vec<u8> {
        let image = tile(layer, size, reduced, Region { start, end }, &AtomicBool::new(false)).unwrap();
        image.pixels.iter().map(Color32::r).collect()
    }

    #[test]
    fn pixel_on_a_border_is_shared_by_area() {
        assert_eq!(greys(&Grey(|x, _| x * 90), [3, 1], [2, 1], [0, 0], [2, 1]), [30, 150]);
        assert_eq!(greys(&Grey(|_, y| y * 90), [1, 3], [1, 2], [0, 0], [1, 2]), [30, 150]);
    }

    #[test]
    fn fine_checkerboard_becomes_even_grey() {
        let values = greys(&Grey(|x, y| (x + y) % 2 * 200), [5001, 61], [701, 9], [0, 0], [701, 9]);
        assert!(values.iter().all(|value| value.abs_diff(100) <= 2), "{values:?}");
    }

    #[test]
    fn tiles_join_without_a_seam() {
        let layer = Grey(|x, y| (x * 37 + y * 101) % 256);
        let part = |start, end| greys(&layer, [100, 10], [31, 3], [start, 1], [end, 2]);
        assert_eq!([part(0, 13), part(13, 31)].concat(), part(0, 31));
    }

    #[test]
    fn texels_that_span_several_strips_are_averaged_over_all() {
        let layer = Grey(|x, y| if x < 30_000 { 0 } else { 100 + 100 * y });
        assert_eq!(greys(&layer, [80_000, 2], [2, 2], [0, 0], [2, 2]), [25, 100, 50, 200]);
    }

    #[test]
    fn full_size_is_exact() {
        assert_eq!(greys(&Grey(|x, y| x + 10 * y), [9, 9], [9, 9], [7, 3], [9, 5]), [37, 38, 47, 48]);
    }
}
