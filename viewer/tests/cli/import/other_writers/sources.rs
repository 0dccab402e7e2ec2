//! Seeded pictures, each of which some kind of file holds exactly.

use image::{Rgba, RgbaImage};

/// SplitMix64.
pub struct Dice(u64);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    pub fn below(&mut self, limit: u32) -> u32 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ mixed >> 31) % u64::from(limit)) as u32
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len() as u32) as usize]
    }

    /// One of the choices one time in three, and otherwise nothing.
    pub fn sometimes(&mut self, choices: &[&'static str]) -> &'static str {
        if self.below(3) == 0 { self.pick(choices) } else { "" }
    }

    pub fn sometimes_unless(&mut self, is_ruled_out: bool, choices: &[&'static str]) -> &'static str {
        if is_ruled_out { "" } else { self.sometimes(choices) }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Content {
    /// Greys that this many bits hold.
    Greys(u32),
    /// Eight colours, with each channel at 0 or 255.
    Primaries,
    Colors,
    /// Gentle slopes, which lossy formats keep well.
    SmoothGreys,
    SmoothColors,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Alpha {
    Opaque,
    OnOrOff,
    /// From a half up, so that premultiplying loses at most a level or two.
    Graded,
}

pub fn picture(dice: &mut Dice, content: Content, alpha: Alpha) -> RgbaImage {
    let (width, height) = (2 + dice.below(70), 2 + dice.below(50));
    sized_picture(dice, width, height, content, alpha)
}

pub fn sized_picture(dice: &mut Dice, width: u32, height: u32, content: Content, alpha: Alpha) -> RgbaImage {
    let wave = |phase: u32| (30 + (phase % 360).abs_diff(180)) as u8;
    let mut previous = [0; 3];
    RgbaImage::from_fn(width, height, |x, y| {
        let [r, g, b] = match content {
            Content::SmoothGreys => [wave(2 * x + 3 * y); 3],
            Content::SmoothColors => [wave(2 * x), wave(100 + 2 * y), wave(200 + x + y)],
            // Runs, for the compressors.
            _ if dice.below(2) == 0 => previous,
            Content::Greys(bits) => [(dice.below(1 << bits) * 255 / ((1 << bits) - 1)) as u8; 3],
            Content::Primaries => [(); 3].map(|()| dice.pick(&[0, 255])),
            Content::Colors => [(); 3].map(|()| dice.below(256) as u8),
        };
        previous = [r, g, b];
        let alpha = match alpha {
            Alpha::Opaque => 255,
            Alpha::OnOrOff => {
                if (x + 2 * y) % 5 == 1 {
                    0
                } else {
                    255
                }
            }
            Alpha::Graded => wave(x + 2 * y) / 2 + 128,
        };
        Rgba([r, g, b, alpha])
    })
}
