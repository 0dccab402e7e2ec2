//! A sprite whose soft shadow shows what changing alpha costs: five bytes a pixel.

use qoi_codec::{Channels, Error};

use crate::noise;
use crate::paint::{Color, Picture, coverage, ramp};

const RADIUS: f32 = 92.0;

pub fn draw() -> Result<Picture, Error> {
    Picture::new([256, 256], Channels::Rgba, |x, y| {
        let shadow = 0.55 * ramp(1.0, 0.1, ((x - 138.0) / 104.0).hypot((y - 208.0) / 32.0));
        let (x, y) = (x - 128.0, y - 116.0);
        let ball = coverage(x.hypot(y) - RADIUS);
        Color::CLEAR.mix(Color::hex(0x0a1830), shadow).mix(glass(x / RADIUS, y / RADIUS), ball)
    })
}

/// The colour at a point of the unit disc.
fn glass(x: f32, y: f32) -> Color {
    let z = (1.0 - x * x - y * y).max(0.0).sqrt();
    let (u, v) = (x / (0.7 + z), y / (0.7 + z));
    let swirl = (7.0 * (u + 0.8 * v) + 7.0 * noise::fractal(1.6 * u + 4.0, 1.6 * v + 9.0)).sin();
    let light = -0.45 * x - 0.55 * y + 0.7 * z;
    Color::gradient(&[0x0b4f9e, 0x0f7fc4, 0x25bfd0, 0xe9fbf4, 0xffb347], 0.5 + 0.5 * swirl)
        .mix(Color::hex(0x061a40), 0.85 * ramp(0.9, -0.4, light))
        .mix(Color::hex(0x8fe3ff), 0.45 * ramp(0.55, 0.0, z) * ramp(0.2, 1.2, x + y))
        .mix(Color::hex(0xffffff), 0.95 * ramp(0.955, 0.995, light) + 0.15 * ramp(0.6, 1.0, light))
}
