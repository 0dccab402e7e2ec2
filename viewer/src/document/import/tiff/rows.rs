//! From rows of a TIFF's samples to pixels.

use super::chunks::Chunk;
use super::kind::{Colors, Kind};
use crate::document::Warning;
use crate::document::import::picture::Picture;
use crate::document::import::samples::to_byte;

pub(super) struct Painter<'a> {
    kind: &'a Kind,
    picture: &'a mut Picture,
    /// A row's samples at 16 bits, or its indices into a palette: the colours, and alpha at `ALPHA`.
    wide: Vec<[u16; 5]>,
}

const ALPHA: usize = 4;

impl<'a> Painter<'a> {
    pub fn new(kind: &'a Kind, picture: &'a mut Picture) -> Self {
        if matches!(kind.colors, Colors::Cmyk) && kind.alpha.is_some() {
            picture.alpha_of_inks = vec![0; picture.pixel_count()];
        }
        Self { kind, picture, wide: Vec::new() }
    }

    pub fn paint(&mut self, chunk: &Chunk) {
        let kind = self.kind;
        for (y, row) in chunk.planes[0].chunks_exact(chunk.row_bytes).enumerate() {
            let start = (chunk.top + y) * kind.width as usize + chunk.left;
            let pixels = &mut self.picture.pixels.as_chunks_mut().0[start..][..chunk.width];
            if copy_bytes(kind, row, pixels) {
                continue;
            }
            self.wide.resize(chunk.width, [u16::MAX; 5]);
            let is_clipped = widen(kind, chunk, y, &mut self.wide);
            if is_clipped && !self.picture.warnings.contains(&Warning::Clipped) {
                self.picture.warnings.push(Warning::Clipped);
            }
            if kind.alpha.is_some_and(|alpha| alpha.is_premultiplied)
                && !matches!(kind.colors, Colors::Palette(_))
            {
                self.wide.iter_mut().for_each(straighten);
            }
            narrow(&kind.colors, &self.wide, pixels);
            let alphas = self.picture.alpha_of_inks.get_mut(start..).unwrap_or_default();
            alphas.iter_mut().zip(&self.wide).for_each(|(alpha, wide)| *alpha = to_byte(wide[ALPHA]));
        }
    }
}

/// Takes the usual kinds, which need no arithmetic. Returns whether this is one.
fn copy_bytes(kind: &Kind, row: &[u8], pixels: &mut [[u8; 4]]) -> bool {
    fn copy<const N: usize>(row: &[u8], pixels: &mut [[u8; 4]], to_pixel: impl Fn([u8; N]) -> [u8; 4]) {
        pixels.iter_mut().zip(row.as_chunks().0).for_each(|(pixel, samples)| *pixel = to_pixel(*samples));
    }
    if kind.bits != 8 || kind.is_planar {
        return false;
    }
    match (&kind.colors, kind.samples, kind.alpha.map(|alpha| alpha.is_premultiplied)) {
        (Colors::Grey { is_inverted: false }, 1, _) => copy(row, pixels, |[grey]| [grey, grey, grey, 255]),
        (Colors::Rgb | Colors::YCbCr, 3, _) => copy(row, pixels, |[r, g, b]| [r, g, b, 255]),
        (Colors::Rgb, 4, Some(false)) | (Colors::Cmyk, 4, _) => copy(row, pixels, |samples| samples),
        _ => return false,
    }
    true
}

/// Returns whether any sample was out of range.
fn widen(kind: &Kind, chunk: &Chunk, y: usize, wide: &mut [[u16; 5]]) -> bool {
    let mut is_clipped = false;
    let mut unit = |value: f32| {
        // Half a level more or less is only rounding.
        is_clipped |= !(-0.002..=1.002).contains(&value);
        (value * f32::from(u16::MAX) + 0.5) as u16
    };
    for (index, sample) in kind.used_samples().enumerate() {
        let (plane, first, step) = if kind.is_planar { (index, 0, 1) } else { (0, sample, kind.samples) };
        let row = &chunk.planes[plane][y * chunk.row_bytes..][..chunk.row_bytes];
        let slot = if index < kind.colors.samples() { index } else { ALPHA };
        let channel = Channel { row, first, step, slot, is_big_endian: chunk.is_big_endian };
        let is_index = slot == 0 && matches!(kind.colors, Colors::Palette(_));
        match (kind.bits, kind.is_float) {
            (8, _) if !is_index => channel.read(wide, |[byte]| u16::from(byte) * 257),
            (16, false) => channel.read(wide, u16::from_le_bytes),
            (32, false) => channel.read(wide, |[_, _, low, high]| u16::from_le_bytes([low, high])),
            (64, false) => channel.read(wide, |bytes| (u64::from_le_bytes(bytes) >> 48) as u16),
            (16, true) => channel.read(wide, |bytes| unit(half::f16::from_le_bytes(bytes).to_f32())),
            (32, true) => channel.read(wide, |bytes| unit(f32::from_le_bytes(bytes))),
            (64, true) => channel.read(wide, |bytes| unit(f64::from_le_bytes(bytes) as f32)),
            (bits, _) => channel.read_packed(wide, bits.into(), is_index),
        }
    }
    if matches!(kind.colors, Colors::Grey { is_inverted: true }) {
        wide.iter_mut().for_each(|[grey, ..]| *grey = !*grey);
    }
    is_clipped
}

/// Every `step`th sample of a row from the `first`, and the `slot` of a wide pixel that they go to.
struct Channel<'a> {
    row: &'a [u8],
    first: usize,
    step: usize,
    slot: usize,
    is_big_endian: bool,
}

impl Channel<'_> {
    /// `value` gets a sample's bytes in little-endian order.
    fn read<const N: usize>(&self, wide: &mut [[u16; 5]], mut value: impl FnMut([u8; N]) -> u16) {
        for (pixel, samples) in wide.iter_mut().zip(self.row.as_chunks().0.chunks_exact(self.step)) {
            let mut bytes = samples[self.first];
            if self.is_big_endian {
                bytes.reverse();
            }
            pixel[self.slot] = value(bytes);
        }
    }

    /// Samples of up to 15 bits follow each other without gaps, high bit first in either byte order.
    fn read_packed(&self, wide: &mut [[u16; 5]], bits: usize, is_index: bool) {
        let max = (1 << bits) - 1;
        // With 16 bits of fraction.
        let scale = if is_index { 1 << 16 } else { (u32::from(u16::MAX) << 16) / max };
        for (x, pixel) in wide.iter_mut().enumerate() {
            let at = (self.first + x * self.step) * bits;
            let byte = |index: usize| self.row.get(at / 8 + index).copied().unwrap_or(0);
            let value = u32::from_be_bytes([0, byte(0), byte(1), byte(2)]) >> (24 - bits - at % 8) & max;
            pixel[self.slot] = ((value * scale + (1 << 15)) >> 16) as u16;
        }
    }
}

/// Undoes the multiplication by alpha before rounding to 8 bits, which would coarsen faint pixels.
fn straighten([colors @ .., alpha]: &mut [u16; 5]) {
    const MAX: u32 = u16::MAX as u32;
    let alpha = u32::from(*alpha);
    if (1..MAX).contains(&alpha) {
        *colors = colors.map(|color| ((u32::from(color) * MAX + alpha / 2) / alpha).min(MAX) as u16);
    }
}

fn narrow(colors: &Colors, wide: &[[u16; 5]], pixels: &mut [[u8; 4]]) {
    let pairs = pixels.iter_mut().zip(wide);
    match colors {
        Colors::Grey { .. } => {
            pairs.for_each(|(pixel, &[grey, .., a])| *pixel = [grey, grey, grey, a].map(to_byte))
        }
        Colors::Rgb | Colors::YCbCr => {
            pairs.for_each(|(pixel, &[r, g, b, _, a])| *pixel = [r, g, b, a].map(to_byte))
        }
        Colors::Cmyk => pairs.for_each(|(pixel, &[inks @ .., _])| *pixel = inks.map(to_byte)),
        Colors::Palette(palette) => pairs.for_each(|(pixel, &[index, .., a])| {
            let [r, g, b] = palette[usize::from(index)];
            *pixel = [r, g, b, to_byte(a)];
        }),
    }
}
