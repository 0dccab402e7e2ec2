//! Pixel art in a small palette, which is nearly all INDEX and RUN.

use qoi_codec::{Channels, Error};

use crate::noise;
use crate::paint::{Color, Picture};

/// Each colour, and the height at which it ends.
const TERRAIN: [(f32, u32); 11] = [
    (0.10, 0x1d3f73),
    (0.24, 0x23599a),
    (0.34, 0x2f86bd),
    (0.40, 0x5cc2d1),
    (0.41, 0xe8fbf7),
    (0.46, 0xf0dc9c),
    (0.57, 0x86c05a),
    (0.68, 0x4c9a4a),
    (0.76, 0x2f6f46),
    (0.86, 0x8d8577),
    (f32::INFINITY, 0xf4f4f0),
];
const SHORE: f32 = TERRAIN[5].0;

pub fn draw() -> Result<Picture, Error> {
    Picture::new([320, 200], Channels::Rgb, |x, y| {
        let height = height_at(x, y);
        let dither = if (x + y) % 2.0 == 0.0 { 0.004 } else { -0.004 };
        let band = TERRAIN.partition_point(|&(top, _)| top < height + dither);
        let is_wave = band < 3 && noise::white(x / 4.0 + y * 0.3, y) > 0.992;
        let is_shaded = height > SHORE && height_at(x - 1.0, y - 1.0) > height + 0.008;
        let color = Color::hex(TERRAIN[band + usize::from(is_wave)].1);
        color.mix(Color::hex(0x1a2a4a), if is_shaded { 0.25 } else { 0.0 })
    })
}

fn height_at(x: f32, y: f32) -> f32 {
    let from_centre = ((x - 160.0) / 150.0).hypot((y - 100.0) / 95.0);
    0.36 + 0.85 * noise::fractal(x / 46.0 + 11.0, y / 46.0 + 5.0) - 0.62 * from_centre
}
