//! How far each pixel may move.

use alloc::vec;
use alloc::vec::Vec;
use core::hint::select_unpredictable;
use core::ops::Range;

use crate::encode::Source;
use crate::level::Engine;

/// A run of one colour is flat if it is this long.
const LONG_RUN: usize = 16;
/// A shorter one is flat if this much of it goes on in the row above or below.
const SHORT_RUN: usize = 3;

/// This many pixels in a row are smooth if each is within 1 of the one before.
const SMOOTH_LEN: usize = 4;

/// The encoder's index starts with this, so it mostly costs one byte.
const HIDDEN: [u8; 4] = [0; 4];

/// A pixel of the image, and how far its colour may move.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Target {
    pub pixel: [u8; 4],
    pub bound: u8,
}

/// The image, and what may be done to it.
pub(super) struct Targets<'a> {
    pub engine: Engine,
    pub source: &'a Source<'a>,
    pub row_len: usize,
    pub bound: u8,
    pub drop_hidden_color: bool,
}

impl Targets<'_> {
    /// The pixels, with any hidden colour dropped.
    pub fn pixels(&self, range: Range<usize>) -> Vec<[u8; 4]> {
        let mut pixels = vec![[0; 4]; range.len()];
        self.source.read(self.engine, range.start, &mut pixels);
        if self.drop_hidden_color {
            pixels.iter_mut().filter(|pixel| pixel[3] == 0).for_each(|pixel| *pixel = HIDDEN);
        }
        pixels
    }

    /// The pixels with their bounds, which are tighter where an error would show most.
    pub fn read(&self, range: Range<usize>) -> Vec<Target> {
        // The margins show how far the first and last areas go.
        let first = range.start.saturating_sub(LONG_RUN);
        let pixels = self.pixels(first..self.source.pixel_count().min(range.end + LONG_RUN));
        let mut targets: Vec<_> = pixels.iter().map(|&pixel| self.target(pixel)).collect();
        self.tighten_smooth_areas(&pixels, &mut targets);
        self.pin_flat_areas(first, &pixels, &mut targets);
        targets.truncate(range.end - first);
        targets.drain(..range.start - first);
        targets
    }

    /// In a gradient or a clear sky no grain hides the ends of runs, and long ones look like streaks.
    fn tighten_smooth_areas(&self, pixels: &[[u8; 4]], targets: &mut [Target]) {
        let (bound, mut len) = (self.bound.div_ceil(4), 1);
        for (at, [left, right]) in pixels.array_windows().enumerate() {
            let step = (0..4).fold(0, |step, channel| step | left[channel].abs_diff(right[channel]));
            len = select_unpredictable(step <= 1, len + 1, 1);
            if len >= SMOOTH_LEN {
                for target in &mut targets[at + 2 - SMOOTH_LEN..][..SMOOTH_LEN] {
                    target.bound = target.bound.min(bound);
                }
            }
        }
    }

    /// The least unevenness shows in a flat area, and its runs are cheap anyway.
    fn pin_flat_areas(&self, first: usize, pixels: &[[u8; 4]], targets: &mut [Target]) {
        let is_run = |part: &[[u8; 4]; SHORT_RUN]| *part == [part[0]; _];
        let mut start = 0;
        while let Some(skipped) = pixels[start..].array_windows().position(is_run) {
            start += skipped;
            let len = pixels[start..].iter().take_while(|&&pixel| pixel == pixels[start]).count();
            if self.is_flat(pixels[start], first + start, len) {
                targets[start..start + len].iter_mut().for_each(|target| target.bound = 0);
            }
            start += len;
        }
    }

    fn target(&self, pixel: [u8; 4]) -> Target {
        Target { pixel, bound: if self.drop_hidden_color && pixel == HIDDEN { 0 } else { self.bound } }
    }

    fn is_flat(&self, pixel: [u8; 4], start: usize, len: usize) -> bool {
        let goes_on_at = |start: usize| {
            let mut row = [[0; 4]; LONG_RUN];
            let row = &mut row[..len.min(self.source.pixel_count().saturating_sub(start))];
            self.source.read(self.engine, start, row);
            row.array_windows().any(|part| *part == [pixel; SHORT_RUN])
        };
        let above = (start + len).checked_sub(self.row_len).map(|end| end.saturating_sub(len));
        len >= LONG_RUN || above.is_some_and(goes_on_at) || goes_on_at(start + self.row_len)
    }
}
