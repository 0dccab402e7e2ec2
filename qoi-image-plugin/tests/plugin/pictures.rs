//! Pictures and files to test with.

use image::{DynamicImage, Rgb, RgbImage, Rgba, RgbaImage};
use qoi_codec::{Channels, Colorspace, Header};

fn scramble(x: u32, y: u32) -> [u8; 4] {
    let mixed = (u64::from(y) << 32 | u64::from(x)).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (((mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 32) as u32).to_le_bytes()
}

/// Stripes that use every op of every format.
pub fn stripes(width: u32, height: u32) -> DynamicImage {
    DynamicImage::from(RgbaImage::from_fn(width, height, |x, y| {
        let [r, g, b, a] = scramble(x, y);
        Rgba(match (x / 40 + y) % 6 {
            0 => [y as u8, 80, 160, 255],
            1 => [x as u8, y as u8, 30, 255],
            2 => [100 + r % 4, 100 + g % 16, 100 + b % 4, 255],
            3 => [r % 2 * 200, g % 2 * 200, 0, 255],
            4 => [r, g, b, 255],
            _ => [r, g, b, a],
        })
    }))
}

/// Nothing but RGB ops, which a draft decoder reads too: only the file's end shows its format.
pub fn rgb_ops_only(width: u32, height: u32) -> DynamicImage {
    DynamicImage::from(RgbImage::from_fn(width, height, |x, y| {
        let position = y * width + x + 1;
        let [low, middle, high, _] = position.to_le_bytes();
        // Every channel moves far, and no colour comes back.
        Rgb([low.wrapping_mul(101), middle ^ (low << 7), high ^ (low << 7)])
    }))
}

pub fn header(picture: &DynamicImage) -> Header {
    let channels = if picture.color().has_alpha() { Channels::Rgba } else { Channels::Rgb };
    Header::new(picture.width(), picture.height(), channels, Colorspace::Srgb).unwrap()
}

/// The codec's own file for an 8-bit RGB or RGBA picture.
pub fn encode(picture: &DynamicImage) -> Vec<u8> {
    qoi_codec::encode(header(picture), picture.as_bytes()).unwrap()
}

pub fn encode_draft(picture: &DynamicImage) -> Vec<u8> {
    qoi_codec::encode_draft(header(picture), picture.as_bytes()).unwrap()
}

#[derive(Clone, Copy, Debug)]
pub enum ByteOrder {
    Big,
    Little,
}

/// A draft with the 12-byte header.
pub fn short_draft(order: ByteOrder, width: u16, height: u16, ops: &[u8]) -> Vec<u8> {
    let len = ops.len() as u32 + 4;
    let fields = match order {
        ByteOrder::Big => [&width.to_be_bytes()[..], &height.to_be_bytes(), &len.to_be_bytes()].concat(),
        ByteOrder::Little => [&width.to_le_bytes()[..], &height.to_le_bytes(), &len.to_le_bytes()].concat(),
    };
    [b"qoif", &fields[..], ops, &[0; 4]].concat()
}
