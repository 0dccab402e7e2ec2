//! The caller's pixels, in any layout and with any stride.

use core::ops::Range;

use fearless_simd::prelude::*;

use super::block::BLOCK;
use super::pixels::encode_pixels;
use super::{Full, Sink};
use crate::level::{Engine, Kernel};
use crate::state::{OPAQUE, State, Word};
use crate::vector::{Lanes, MAX_LANES};
use crate::{Channels, Error, Header};

/// The order of a pixel's bytes in the encoder's input or the decoder's output.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Layout {
    /// Red, green, blue.
    Rgb,
    /// Red, green, blue, alpha.
    Rgba,
    /// Red, green, blue, and a byte that the encoder ignores and the decoder sets to 255.
    Rgbx,
    /// Blue, green, red.
    Bgr,
    /// Blue, green, red, alpha.
    Bgra,
    /// Blue, green, red, and a byte that the encoder ignores and the decoder sets to 255.
    Bgrx,
}

impl Layout {
    /// 3 or 4.
    pub const fn bytes_per_pixel(self) -> usize {
        match self {
            Self::Rgb | Self::Bgr => 3,
            Self::Rgba | Self::Rgbx | Self::Bgra | Self::Bgrx => 4,
        }
    }

    pub(crate) const fn row_len(self, header: Header) -> u64 {
        header.width() as u64 * self.bytes_per_pixel() as u64
    }

    /// The bytes from the end of one row's pixels to the start of the next row.
    pub(crate) fn padding(self, header: Header, stride: Option<usize>) -> Result<u64, Error> {
        let row_len = self.row_len(header);
        let Some(stride) = stride else { return Ok(0) };
        (stride as u64).checked_sub(row_len).ok_or(Error::StrideTooShort { stride, row_len })
    }

    /// The byte that holds red, green, blue and alpha. Any will do where alpha is forced.
    const fn order(self) -> [usize; 4] {
        let alpha = self.bytes_per_pixel() - 1;
        if matches!(self, Self::Rgb | Self::Rgba | Self::Rgbx) { [0, 1, 2, alpha] } else { [2, 1, 0, alpha] }
    }

    pub(crate) const fn forced_bits(self) -> Word {
        if matches!(self, Self::Rgba | Self::Bgra) { 0 } else { OPAQUE }
    }

    /// The layout to read when the file stores these channels.
    pub(crate) const fn stored_as(self, channels: Channels) -> Self {
        match (self, channels) {
            (Self::Rgba, Channels::Rgb) => Self::Rgbx,
            (Self::Bgra, Channels::Rgb) => Self::Bgrx,
            _ => self,
        }
    }
}

impl From<Channels> for Layout {
    fn from(channels: Channels) -> Self {
        match channels {
            Channels::Rgb => Self::Rgb,
            Channels::Rgba => Self::Rgba,
        }
    }
}

/// Pixels that are known to be enough for their image.
pub(crate) struct Source<'a> {
    bytes: &'a [u8],
    layout: Layout,
    /// Unpadded rows count as one long row.
    width: usize,
    height: usize,
    stride: usize,
}

impl<'a> Source<'a> {
    /// With `padding` between the rows, even of 0, more bytes may follow the last one.
    pub fn new(header: Header, layout: Layout, padding: Option<u64>, bytes: &'a [u8]) -> Result<Self, Error> {
        let row_len = layout.row_len(header);
        let step = row_len + padding.unwrap_or(0);
        let expected = step.saturating_mul(u64::from(header.height() - 1)).saturating_add(row_len);
        let len = bytes.len() as u64;
        if len < expected || (len > expected && padding.is_none()) {
            return Err(Error::PixelsMismatch { len, expected });
        }
        if step == row_len {
            return Ok(Self::packed(layout, &bytes[..expected as usize]));
        }
        Ok(Self {
            bytes,
            layout,
            width: header.width() as usize,
            height: header.height() as usize,
            stride: step as usize,
        })
    }

    /// One or more pixels with nothing between them.
    pub fn packed(layout: Layout, bytes: &'a [u8]) -> Self {
        Self { bytes, layout, width: bytes.len() / layout.bytes_per_pixel(), height: 1, stride: bytes.len() }
    }

    pub fn pixel_count(&self) -> usize {
        self.width * self.height
    }

    /// Encodes a range of pixels. A run that is open at the end is left in `state`.
    pub fn encode(
        &self,
        engine: Engine,
        state: &mut State,
        pixels: Range<usize>,
        sink: &mut dyn Sink,
    ) -> Result<(), Full> {
        let channels = match (self.layout, self.height) {
            (Layout::Rgb, 1) => Channels::Rgb,
            (Layout::Rgba, 1) => Channels::Rgba,
            _ => return self.encode_converted(engine, state, pixels, sink),
        };
        let bytes = &self.bytes[pixels.start * channels.count()..pixels.end * channels.count()];
        encode_pixels(engine, state, bytes, channels, sink)
    }

    #[inline(never)]
    fn encode_converted(
        &self,
        engine: Engine,
        state: &mut State,
        pixels: Range<usize>,
        sink: &mut dyn Sink,
    ) -> Result<(), Full> {
        let mut rgba = [[0; 4]; 4 * BLOCK];
        for start in pixels.clone().step_by(rgba.len()) {
            let rgba = &mut rgba[..(pixels.end - start).min(4 * BLOCK)];
            self.read(engine, start, rgba);
            encode_pixels(engine, state, rgba.as_flattened(), Channels::Rgba, sink)?;
        }
        Ok(())
    }

    /// Fills `rgba` with the pixels from number `start` on.
    pub fn read(&self, engine: Engine, start: usize, mut rgba: &mut [[u8; 4]]) {
        let (mut x, mut y) = (start % self.width, start / self.width);
        while !rgba.is_empty() {
            let (row, later) = rgba.split_at_mut(rgba.len().min(self.width - x));
            let bytes = &self.bytes[y * self.stride + x * self.layout.bytes_per_pixel()..];
            engine.run(Convert { layout: self.layout, bytes, rgba: row });
            (x, y, rgba) = (0, y + 1, later);
        }
    }
}

/// Fills `rgba` from the first pixels of `bytes`.
struct Convert<'a> {
    layout: Layout,
    bytes: &'a [u8],
    rgba: &'a mut [[u8; 4]],
}

impl Kernel for Convert<'_> {
    type Output = ();

    #[inline(always)]
    fn vector<S: Lanes>(self, simd: S) {
        let pixel_len = self.layout.bytes_per_pixel();
        let order = self.layout.order();
        let mut shuffle = [0; MAX_LANES];
        for (lane, source) in shuffle.iter_mut().enumerate() {
            *source = (lane % S::WINDOW / 4 * pixel_len + order[lane % 4]) as u8;
        }
        let opaque = S::u32s::splat(simd, self.layout.forced_bits()).to_bytes();
        let (mut done, step) = (0, S::LANES / 4);
        while done + step <= self.rgba.len()
            && let Some(bytes) = self.bytes.get(done * pixel_len..done * pixel_len + S::LANES)
        {
            let pixels = simd.load_windows(bytes, S::WINDOW / 4 * pixel_len);
            simd.store(
                simd.lookup(pixels, simd.load(&shuffle)) | opaque,
                self.rgba[done..].as_flattened_mut(),
            );
            done += step;
        }
        Self { bytes: &self.bytes[done * pixel_len..], rgba: &mut self.rgba[done..], ..self }.scalar();
    }

    fn scalar(self) {
        let (order, opaque) = (self.layout.order(), self.layout.forced_bits());
        for (rgba, pixel) in self.rgba.iter_mut().zip(self.bytes.chunks_exact(self.layout.bytes_per_pixel()))
        {
            *rgba = (Word::from_le_bytes(order.map(|byte| pixel[byte])) | opaque).to_le_bytes();
        }
    }
}
