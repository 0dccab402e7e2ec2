//! Images for the tests to convert.

use std::io::Cursor;

use image::{DynamicImage, ImageFormat, Rgba, RgbaImage};
use qoi_codec::{Channels, Colorspace, DecodeOptions, Header};

/// Bands that are flat, smooth and noisy. The last has every alpha, and colour under zero alpha.
pub fn sprite(width: u32, height: u32) -> RgbaImage {
    RgbaImage::from_fn(width, height, |x, y| {
        let [r, g, b, a] =
            (y * width + x).wrapping_mul(0x9e37_79b1).rotate_left(13).wrapping_mul(0x85eb_ca6b).to_le_bytes();
        Rgba(match y * 4 / height {
            0 => [200, 40, 90, 255],
            1 => [x as u8, (x * 3) as u8, y as u8, 255],
            2 => [r, g, b, 255],
            _ => [r, g, b, if x % 3 == 0 { 0 } else { a }],
        })
    })
}

pub fn gradient(width: u32, height: u32) -> RgbaImage {
    RgbaImage::from_fn(width, height, |x, y| {
        Rgba([(x * 255 / width) as u8, (y * 255 / height) as u8, 128, 255])
    })
}

pub fn made_opaque(mut image: RgbaImage) -> RgbaImage {
    image.pixels_mut().for_each(|pixel| pixel[3] = 255);
    image
}

pub fn as_qoi(image: &RgbaImage) -> Vec<u8> {
    let header = Header::new(image.width(), image.height(), Channels::Rgba, Colorspace::Srgb).unwrap();
    qoi_codec::encode(header, image).unwrap()
}

pub fn as_png(image: &RgbaImage) -> Vec<u8> {
    as_format(image.clone(), ImageFormat::Png)
}

pub fn as_format(image: impl Into<DynamicImage>, format: ImageFormat) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    image.into().write_to(&mut bytes, format).unwrap();
    bytes.into_inner()
}

/// A 4-channel file, one row high, of exactly these ops.
pub fn qoi_of_ops(width: u32, ops: &[u8]) -> Vec<u8> {
    [b"qoif", &width.to_be_bytes()[..], &[0, 0, 0, 1, 4, 0], ops, &[0, 0, 0, 0, 0, 0, 0, 1]].concat()
}

/// Ten pixels in 14 bytes: RGB, RGBA, DIFF, LUMA, a RUN of five, and an INDEX of the first pixel.
pub fn one_of_each_op() -> Vec<u8> {
    qoi_of_ops(10, &[0xfe, 10, 20, 30, 0xff, 100, 0, 0, 128, 0x7f, 0xb0, 0x88, 0xc4, 9])
}

pub fn decoded(bytes: &[u8]) -> RgbaImage {
    if !bytes.starts_with(b"qoif") {
        return image::load_from_memory(bytes).unwrap().into_rgba8();
    }
    let image = DecodeOptions::new().channels(Channels::Rgba).decode(bytes).unwrap();
    RgbaImage::from_raw(image.header().width(), image.header().height(), image.into_pixels()).unwrap()
}

/// The largest difference in any channel.
pub fn distance(a: &RgbaImage, b: &RgbaImage) -> u8 {
    assert_eq!(a.dimensions(), b.dimensions());
    a.iter().zip(b.iter()).map(|(a, b)| a.abs_diff(*b)).max().unwrap()
}
