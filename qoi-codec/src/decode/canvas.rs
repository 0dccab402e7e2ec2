//! Where decoded pixels go, and in what form.

use core::mem::take;
use core::ops::Range;

use super::room::Room;
use crate::state::Word;
use crate::{Channels, Layout};

/// The form of the output.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Target {
    /// It has no alpha if the file has three channels, whatever alpha the ops give.
    pub layout: Layout,
    /// Unpadded rows count as one endless row.
    width: usize,
    padding: usize,
}

impl Target {
    pub fn new(stored: Channels, wanted: impl Into<Layout>) -> Self {
        Self { layout: wanted.into().stored_as(stored), width: usize::MAX, padding: 0 }
    }

    /// Leaves `padding` bytes between rows of `width` pixels.
    pub fn padded(self, width: usize, padding: usize) -> Self {
        if padding == 0 { self } else { Self { width, padding, ..self } }
    }

    pub fn channels(self) -> Channels {
        if self.layout.bytes_per_pixel() == 3 { Channels::Rgb } else { Channels::Rgba }
    }

    /// The bytes from the first of `pixels` to the one after the last.
    #[cfg(feature = "rayon")]
    pub fn distance(self, pixels: Range<usize>) -> usize {
        pixels.len() * self.layout.bytes_per_pixel()
            + (pixels.end / self.width - pixels.start / self.width) * self.padding
    }

    /// Bits to set in every pixel on its way out.
    #[inline(always)]
    pub fn forced_bits(self) -> Word {
        self.layout.forced_bits()
    }

    /// Puts the channels of RGB or RGBA pixels in the output's order.
    #[inline(always)]
    pub fn reorder(self, pixels: &mut [u8]) {
        match self.layout {
            Layout::Rgb | Layout::Rgba | Layout::Rgbx => {}
            Layout::Bgr => pixels.as_chunks_mut::<3>().0.iter_mut().for_each(|pixel| pixel.swap(0, 2)),
            Layout::Bgra | Layout::Bgrx => {
                for pixel in pixels.as_chunks_mut().0 {
                    let word = Word::from_le_bytes(*pixel);
                    *pixel = (word & 0xff00_ff00 | (word & 0x00ff_00ff).rotate_left(16)).to_le_bytes();
                }
            }
        }
    }

    /// One pixel as it goes out. With three channels the last byte is spare.
    pub fn bytes(self, pixel: Word) -> [u8; 4] {
        let mut bytes = (pixel | self.forced_bits()).to_le_bytes();
        self.reorder(&mut bytes);
        bytes
    }
}

/// Room for a whole number of pixels, which are written in order.
pub(crate) struct Canvas<'a> {
    pub target: Target,
    /// The rest of the current row.
    pub row: Room<'a>,
    /// What follows that, from its padding on.
    later_rows: &'a mut [u8],
    later_pixels: usize,
}

impl<'a> Canvas<'a> {
    /// Pixels with no padding.
    pub fn packed(target: Target, row: Room<'a>) -> Self {
        Self { target, row, later_rows: &mut [], later_pixels: 0 }
    }

    /// Some of an image's `pixels`, the first of which is at the start of `bytes`.
    pub fn new(target: Target, bytes: &'a mut [u8], pixels: Range<usize>) -> Self {
        let in_row = pixels.len().min(target.width - pixels.start % target.width);
        let (row, later_rows) = bytes.split_at_mut(in_row * target.channels().count());
        Self { target, row: Room::new(row), later_rows, later_pixels: pixels.len() - in_row }
    }

    /// The pixels that still fit.
    #[inline(always)]
    pub fn room(&self) -> usize {
        let in_row =
            if self.target.channels() == Channels::Rgb { self.row.len() / 3 } else { self.row.len() / 4 };
        in_row + self.later_pixels
    }

    /// The rest of the current row, or the next if that is full.
    #[inline]
    pub fn open_row(&mut self) -> &mut Room<'a> {
        if self.row.len() == 0 && self.later_pixels > 0 {
            let pixels = self.later_pixels.min(self.target.width);
            let (row, rows) = (pixels * self.target.channels().count(), take(&mut self.later_rows));
            let (row, later_rows) = rows[self.target.padding..].split_at_mut(row);
            (self.row, self.later_rows) = (Room::new(row), later_rows);
            self.later_pixels -= pixels;
        }
        &mut self.row
    }

    /// Writes as many of the pixels as fit, and nothing else.
    pub fn write(&mut self, mut pixels: &[u8]) {
        while !pixels.is_empty()
            && let row = self.open_row()
            && row.len() > 0
        {
            let piece;
            (piece, pixels) = pixels.split_at(row.len().min(pixels.len()));
            row.put(piece, piece.len());
        }
    }
}
