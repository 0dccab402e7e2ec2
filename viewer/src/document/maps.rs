//! The op map and the cost map: their colours, and each as a picture.

use std::sync::atomic::AtomicBool;

use qoi_codec::{OpKind, OpRecord};

use super::Document;
use super::export::{self, Encoding, ExportError, Settings};

/// The top of the cost scale: the five bytes of an RGBA op.
pub const MAX_COST_BITS: f32 = 40.0;

/// One colour for each whole byte per pixel, from the "inferno" scale. Lightness rises with the cost,
/// so the map reads without hue.
const COST_STOPS: [u32; 6] = [0x000004, 0x420a68, 0x932667, 0xdd513a, 0xfca50a, 0xfcffa4];

/// What a map shows of each pixel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Map {
    /// The op that gives it.
    Ops,
    /// Its bits, with a run's bytes shared among its pixels.
    Cost,
}

impl Map {
    fn color(self, op: &OpRecord<'_>) -> [u8; 3] {
        match self {
            Self::Ops => op_color(op.kind()),
            Self::Cost => cost_color((op.bytes().len() * 8) as f32 / op.pixel_count() as f32),
        }
    }
}

/// Okabe and Ito's palette for colour-blind eyes, cool for cheap ops and warm for dear ones.
/// A draft op has the colour of the op that replaced it.
pub fn op_color(kind: OpKind) -> [u8; 3] {
    rgb(match kind {
        OpKind::Run16 => 0x332288,
        OpKind::Run | OpKind::Run8 => 0x0072b2,
        OpKind::Index => 0x56b4e9,
        OpKind::Diff | OpKind::Diff8 => 0x009e73,
        OpKind::Luma | OpKind::Diff16 => 0xf0e442,
        OpKind::Diff24 => 0xe69f00,
        OpKind::Rgb | OpKind::Color => 0xd55e00,
        OpKind::Rgba => 0xcc79a7,
        _ => 0x999999,
    })
}

/// The colour of a cost, on a linear scale from 0 to [`MAX_COST_BITS`].
pub fn cost_color(bits_per_pixel: f32) -> [u8; 3] {
    let bytes = bits_per_pixel.clamp(0.0, MAX_COST_BITS) / 8.0;
    let stop = (bytes as usize).min(COST_STOPS.len() - 2);
    let (low, high, mix) = (rgb(COST_STOPS[stop]), rgb(COST_STOPS[stop + 1]), bytes - stop as f32);
    [0, 1, 2].map(|c| (f32::from(low[c]) * (1.0 - mix) + f32::from(high[c]) * mix + 0.5) as u8)
}

/// The map as a PNG file of the image's size. Pixels that a damaged file lacks are transparent.
pub fn png(document: &Document, map: Map, cancel: &AtomicBool) -> Result<Vec<u8>, ExportError> {
    let len = document.pixels().len();
    let mut rgba: Vec<u8> =
        bytemuck::allocation::try_zeroed_vec(len).map_err(|()| ExportError::OutOfMemory)?;
    let pixels = rgba.as_chunks_mut().0;
    for op in qoi_codec::ops(&document.qoi_bytes()?)? {
        let [r, g, b] = map.color(&op);
        pixels[op.position() as usize..][..op.pixel_count() as usize].fill([r, g, b, 255]);
    }
    let picture =
        Document::from_rgba(document.width(), document.height(), rgba).expect("the document's size");
    export::encode(&picture, Settings::new(Encoding::Png), cancel)
}

const fn rgb(hex: u32) -> [u8; 3] {
    let [_, r, g, b] = hex.to_be_bytes();
    [r, g, b]
}

#[cfg(test)]
mod tests {
    use qoi_codec::Format;

    use super::*;

    #[test]
    fn no_two_ops_of_a_format_share_a_colour() {
        for format in [Format::Qoi, Format::Draft12, Format::Draft14] {
            let colors: std::collections::HashSet<_> =
                format.op_kinds().iter().map(|&kind| op_color(kind)).collect();
            assert_eq!(colors.len(), format.op_kinds().len());
        }
    }

    #[test]
    fn every_further_bit_is_lighter() {
        let luma = |[r, g, b]: [u8; 3]| 299 * u32::from(r) + 587 * u32::from(g) + 114 * u32::from(b);
        assert!((0..=40_u8).map(|bits| luma(cost_color(bits.into()))).is_sorted_by(|a, b| a < b));
    }

    #[test]
    fn costs_off_the_scale_get_the_colour_of_its_end() {
        assert_eq!([-1.0, f32::INFINITY].map(cost_color), [0.0, MAX_COST_BITS].map(cost_color));
    }
}
