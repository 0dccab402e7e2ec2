//! A postcard with all six ops: runs and DIFF in the sky, LUMA on the water, INDEX and RGB among
//! the trees, RGBA at the corners.

use qoi_codec::{Channels, Error};

use crate::noise;
use crate::paint::{Color, Picture, coverage, ramp, rounded_box};

const WIDTH: f32 = 720.0;
const HEIGHT: f32 = 450.0;
const HORIZON: f32 = 295.0;
const SUN: (f32, f32) = (440.0, 208.0);
const SILHOUETTE: Color = Color::hex(0x150f2b);

pub fn draw() -> Result<Picture, Error> {
    Picture::new([WIDTH as u32, HEIGHT as u32], Channels::Rgba, |x, y| {
        let scene = if y < HORIZON { land(x, y) } else { lake(x, y) };
        let card = rounded_box(x - WIDTH / 2.0, y - HEIGHT / 2.0, [WIDTH / 2.0, HEIGHT / 2.0], 24.0);
        Color::CLEAR.mix(scene.mix(SILHOUETTE, shore(x, y).max(birds(x, y))), coverage(card))
    })
}

fn sky(x: f32, y: f32) -> Color {
    let from_sun = (x - SUN.0).hypot(y - SUN.1);
    let is_star = noise::white(x, y) > 0.998;
    let cloud = ramp(0.54, 0.74, noise::fractal(x / 190.0 + 3.0, y / 20.0)) * ramp(50.0, 130.0, y);
    Color::gradient(&[0x1b1b4d, 0x45307a, 0x9c4585, 0xee6f6b, 0xffb262, 0xffd98a], y / HORIZON)
        .mix(Color::hex(0xffffff), if is_star { ramp(110.0, 0.0, y) * noise::white(y, x) } else { 0.0 })
        .mix(Color::hex(0xffd27d), 0.8 * ramp(190.0, 0.0, from_sun).powi(2))
        .mix(Color::hex(0xfff6d6), coverage(from_sun - 40.0))
        .mix(Color::gradient(&[0xb5568c, 0xffc490], ramp(330.0, 40.0, from_sun)), 0.7 * cloud)
}

/// Three ridges, which dip towards the sun and fade into mist at their feet.
fn land(x: f32, y: f32) -> Color {
    let ridges = [(150.0, 0x7c4180, 0xe88a7c), (100.0, 0x55316f, 0xb35f80), (52.0, 0x35265c, 0x5f3a70)];
    ridges.into_iter().fold(sky(x, y), |behind, (height, crest, foot)| {
        let valley = 0.5 + 0.85 * ramp(0.0, 330.0, (x - SUN.0).abs());
        let top = HORIZON - height * valley * (0.2 + noise::fractal(x / 120.0, height));
        behind.mix(Color::gradient(&[crest, foot], ramp(HORIZON - height, HORIZON, y)), coverage(top - y))
    })
}

fn lake(x: f32, y: f32) -> Color {
    let depth = (y - HORIZON) / (HEIGHT - HORIZON);
    let wave = noise::smooth(x / (22.0 + 30.0 * depth), 95.0 * depth.powf(0.7)) - 0.5;
    let mirrored = land(x + wave * 26.0 * depth, HORIZON - (y - HORIZON) * 1.15 + wave * 12.0 * depth);
    let glitter = ramp(30.0 + 60.0 * depth, 0.0, (x - SUN.0).abs()) * ramp(0.0, 0.4, wave);
    let water = Color::gradient(&[0x221d52, 0xd8604a], ramp(210.0, 0.0, (x - SUN.0).abs()));
    mirrored.mix(water, 0.22 + 0.4 * depth).mix(Color::hex(0xffe2a0), glitter * (0.9 - 0.5 * depth))
}

/// How much of a pixel the near bank and its pines cover.
fn shore(x: f32, y: f32) -> f32 {
    let ground = |x: f32| 388.0 + 80.0 * ramp(20.0, 330.0, x) + 9.0 * noise::fractal(x / 30.0, 0.0);
    let pines = [(26.0, 170.0), (72.0, 225.0), (118.0, 160.0), (158.0, 118.0), (196.0, 74.0)].map(
        |(trunk, height)| {
            let below_tip = y - (ground(trunk) - height);
            let tier = (below_tip / 13.0 + (x - trunk).abs() / -34.0 + trunk).rem_euclid(1.0);
            let needles = 0.8 + 0.4 * noise::smooth(x / 2.5, y / 2.5);
            let half_width =
                if below_tip < height - 12.0 { below_tip * (0.09 + 0.11 * tier) * needles } else { 3.0 };
            coverage((x - trunk).abs() - half_width)
        },
    );
    pines.into_iter().fold(coverage(ground(x) - y), f32::max)
}

fn birds(x: f32, y: f32) -> f32 {
    let birds =
        [(540.0, 128.0, 11.0), (572.0, 112.0, 8.0), (596.0, 134.0, 6.5)].map(|(bird_x, bird_y, wing)| {
            let along = (x - bird_x).abs() / wing;
            let curve = bird_y - 0.4 * wing * (along * 2.3).sin();
            coverage((y - curve).abs() - 1.2 * (1.0 - along)) * coverage((along - 1.0) * wing)
        });
    birds.into_iter().fold(0.0, f32::max)
}
