//! Repeatable randomness from 0 to 1.

use crate::paint::ramp;

/// An unrelated value for each cell of the unit grid.
pub fn white(x: f32, y: f32) -> f32 {
    let cell = |value: f32| (value.floor() as i32).cast_unsigned();
    let mut bits = cell(x).wrapping_mul(0x9e37_79b1) ^ cell(y).wrapping_mul(0x85eb_ca77);
    for _ in 0..2 {
        bits = (bits ^ bits >> 15).wrapping_mul(0x2c1b_3c6d);
    }
    (bits >> 8) as f32 / (1 << 24) as f32
}

/// White noise, blended between the corners of each cell.
pub fn smooth(x: f32, y: f32) -> f32 {
    let blend = |from: f32, to: f32, at: f32| from + (to - from) * ramp(0.0, 1.0, at - at.floor());
    let row = |y| blend(white(x, y), white(x + 1.0, y), x);
    blend(row(y), row(y + 1.0), y)
}

/// Five octaves of smooth noise, for ridges, clouds and coasts.
pub fn fractal(x: f32, y: f32) -> f32 {
    let octave = |scale: f32| smooth(x * scale + scale * 7.3, y * scale + scale * 3.1) / scale;
    [1.0, 2.0, 4.0, 8.0, 16.0].map(octave).iter().sum::<f32>() * 16.0 / 31.0
}
