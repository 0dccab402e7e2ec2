//! From `image`'s colour types to pixels that the codec takes.

use image::ExtendedColorType;
use qoi_codec::{Channels, Layout};

/// Converts whole pixels into the start of an RGBA buffer.
type ToRgba = fn(&[u8], &mut [[u8; 4]]);

pub(super) struct Conversion {
    /// What the file stores.
    pub channels: Channels,
    /// What the codec is handed.
    pub layout: Layout,
    /// `None` if it reads the input as it is.
    pub to_rgba: Option<ToRgba>,
}

impl Conversion {
    pub fn of(color: ExtendedColorType) -> Option<Self> {
        let (layout, to_rgba): (Layout, Option<ToRgba>) = match color {
            ExtendedColorType::Rgb8 => (Layout::Rgb, None),
            ExtendedColorType::Rgba8 => (Layout::Rgba, None),
            ExtendedColorType::Bgr8 => (Layout::Bgr, None),
            ExtendedColorType::Bgra8 => (Layout::Bgra, None),
            ExtendedColorType::L8 => (Layout::Rgba, Some(to_rgba::<u8, 1>)),
            ExtendedColorType::La8 => (Layout::Rgba, Some(to_rgba::<u8, 2>)),
            ExtendedColorType::L16 => (Layout::Rgba, Some(to_rgba::<u16, 1>)),
            ExtendedColorType::La16 => (Layout::Rgba, Some(to_rgba::<u16, 2>)),
            ExtendedColorType::Rgb16 => (Layout::Rgba, Some(to_rgba::<u16, 3>)),
            ExtendedColorType::Rgba16 => (Layout::Rgba, Some(to_rgba::<u16, 4>)),
            ExtendedColorType::Rgb32F => (Layout::Rgba, Some(to_rgba::<f32, 3>)),
            ExtendedColorType::Rgba32F => (Layout::Rgba, Some(to_rgba::<f32, 4>)),
            _ => return None,
        };
        let has_alpha = matches!(color.channel_count(), 2 | 4);
        Some(Self { channels: if has_alpha { Channels::Rgba } else { Channels::Rgb }, layout, to_rgba })
    }
}

trait Sample {
    /// Reduces one sample, given in the host's byte order as `image` passes it.
    fn to_byte(bytes: &[u8]) -> u8;
}

impl Sample for u8 {
    fn to_byte(bytes: &[u8]) -> u8 {
        bytes[0]
    }
}

impl Sample for u16 {
    fn to_byte(bytes: &[u8]) -> u8 {
        ((u32::from(Self::from_ne_bytes([bytes[0], bytes[1]])) + 128) / 257) as u8
    }
}

impl Sample for f32 {
    fn to_byte(bytes: &[u8]) -> u8 {
        // The cast clamps, and takes NaN to 0.
        (Self::from_ne_bytes([bytes[0], bytes[1], bytes[2], bytes[3]]) * 255.0).round() as u8
    }
}

fn to_rgba<S: Sample, const CHANNELS: usize>(pixels: &[u8], rgba: &mut [[u8; 4]]) {
    for (pixel, rgba) in pixels.chunks_exact(CHANNELS * size_of::<S>()).zip(rgba) {
        let channel = |number: usize| S::to_byte(&pixel[number * size_of::<S>()..]);
        let [r, g, b] = if CHANNELS < 3 { [channel(0); 3] } else { [0, 1, 2].map(channel) };
        *rgba = [r, g, b, if matches!(CHANNELS, 2 | 4) { channel(CHANNELS - 1) } else { 255 }];
    }
}
