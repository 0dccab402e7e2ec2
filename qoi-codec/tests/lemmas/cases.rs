//! The sets that the lemmas range over.

use qoi_codec::{Model, Op, OpEncoder, Pixel};

pub const ZEROS: Pixel = Pixel::new(0, 0, 0, 0);

#[inline]
pub fn pixel(number: u32) -> Pixel {
    number.to_le_bytes().into()
}

pub fn for_every_pixel(mut check: impl FnMut(Pixel)) {
    (0..=u32::MAX).for_each(|number| check(pixel(number)));
}

/// Every value of red, green and blue.
pub fn colours() -> impl Iterator<Item = [u8; 3]> {
    (0..1 << 24).map(pixel).map(|Pixel { r, g, b, .. }| [r, g, b])
}

/// Every op of one or two bytes, found by parsing.
pub fn short_ops() -> impl Iterator<Item = Op> {
    (0..=u16::MAX)
        .map(u16::to_be_bytes)
        .filter_map(|bytes| Op::parse(&bytes).filter(|_| bytes[1] == 0 || Op::parse(&bytes[..1]).is_none()))
}

/// The sum of each channel, modulo 256.
#[inline]
pub fn add(Pixel { r, g, b, a }: Pixel, by: Pixel) -> Pixel {
    Pixel::new(r.wrapping_add(by.r), g.wrapping_add(by.g), b.wrapping_add(by.b), a.wrapping_add(by.a))
}

/// A pixel that is a different one for each number, and looks unrelated to it.
pub fn scrambled(number: u32) -> Pixel {
    let mixed = number.wrapping_mul(0x9e37_79b9);
    pixel(mixed ^ mixed >> 15)
}

/// The state after decoding these pixels.
pub fn model_after(pixels: impl IntoIterator<Item = Pixel>) -> Model {
    let mut model = Model::new();
    for pixel in pixels {
        model.apply(Op::Rgba(pixel));
    }
    model
}

/// The model's ops for a whole image.
pub fn ops_for(pixels: &[Pixel]) -> Vec<Op> {
    let mut encoder = OpEncoder::new();
    let mut ops: Vec<Op> = pixels.iter().flat_map(|&pixel| encoder.push(pixel)).collect();
    ops.extend(encoder.finish());
    ops
}
