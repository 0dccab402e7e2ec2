//! Made-up images on which blocks and prediction gain least, or branches cost the peers nothing.

use qoi_codec::{Channels, Colorspace, Diff, Header, Op, Pixel, Slot};

use crate::picture::Picture;
use crate::race::Class;

const SIDE: u32 = 1024;

pub fn classes() -> Vec<Class> {
    use Channels::{Rgb, Rgba};
    let class = |name, channels, pixel: &dyn Fn(u32, u32) -> [u8; 4]| {
        Class::new(name, vec![draw(SIDE, channels, pixel)])
    };
    let palette = |x, y| noise(u32::from(noise(x, y)[0] % 24), 0);
    vec![
        Class::new("16×16", (0..4096).map(|seed| icon(16, seed)).collect()),
        Class::new("32×32", (0..1024).map(|seed| icon(32, seed)).collect()),
        class("noise", Rgb, &noise),
        class("RGBA noise", Rgba, &noise),
        class("flat", Rgb, &|_, _| [40, 90, 160, 255]),
        class("flat RGBA", Rgba, &|_, _| [40, 90, 160, 128]),
        class("black", Rgba, &|_, _| [0, 0, 0, 255]),
        class("palette", Rgb, &palette),
        class("checks", Rgba, &|x, y| noise((x + y) % 2, 0)),
        class("stripes", Rgb, &|x, _| noise(x / 3 % 4, 0)),
        class("gradient", Rgb, &|x, y| [x as u8, y as u8, (x + y) as u8, 255]),
        class("alpha ramp", Rgba, &|x, y| [y as u8, 100, 50, x as u8]),
        stream("wrong alpha", |op| match op % 3 {
            0 => Op::Rgba(Pixel::from(noise(op, 0))),
            1 => Op::Rgb([noise(op, 1)[0], 7, 9]),
            _ => Op::Diff(Diff::new([1, 0, -1]).unwrap()),
        }),
        stream("empty slots", |op| match op % 2 {
            0 => Op::Index(Slot::new(10 + (op / 2 % 50) as u8).unwrap()),
            _ => Op::Diff(Diff::new([1, 0, 0]).unwrap()),
        }),
    ]
}

fn noise(x: u32, y: u32) -> [u8; 4] {
    let mixed = (u64::from(y) << 32 | u64::from(x + 1)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (((mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 32) as u32).to_le_bytes()
}

fn draw(side: u32, channels: Channels, pixel: &dyn Fn(u32, u32) -> [u8; 4]) -> Picture {
    let header = Header::new(side, side, channels, Colorspace::Srgb).unwrap();
    let pixels =
        (0..side * side).flat_map(|at| pixel(at % side, at / side).into_iter().take(channels.count()));
    Picture { name: "a made-up image".to_owned(), header, pixels: pixels.collect() }
}

/// A shaded disc with a soft edge.
fn icon(side: u32, seed: u32) -> Picture {
    let [r, g, b, radius] = noise(seed, 0);
    draw(side, Channels::Rgba, &|x, y| {
        let middle = (side - 1) as f32 / 2.0;
        let inside =
            middle * (0.67 + f32::from(radius) / 480.0) - (x as f32 - middle).hypot(y as f32 - middle);
        let shade =
            |channel: u8| channel.saturating_add(3 * y as u8 + noise(seed, side * y + x)[0] % 4 / 3 * 20);
        if inside > 0.0 { [shade(r), shade(g), shade(b), (inside * 255.0) as u8] } else { [0; 4] }
    })
}

/// A file of one-pixel ops that no encoder would write, on which slot prediction keeps failing.
fn stream(name: &str, op: impl Fn(u32) -> Op) -> Class {
    let mut picture = draw(SIDE, Channels::Rgba, &|_, _| [0; 4]);
    let frame = qoi_codec::encode(picture.header, &picture.pixels).unwrap();
    let mut file = frame[..14].to_vec();
    (0..SIDE * SIDE).for_each(|number| file.extend(&*op(number).to_bytes()));
    file.extend(&frame[frame.len() - 8..]);
    picture.pixels = qoi_codec::ops(&file).unwrap().flat_map(|op| <[u8; 4]>::from(op.pixel())).collect();
    Class { name: name.to_owned(), pictures: vec![picture], files: vec![file] }
}
