//! Random op streams and images that shrink well.
//!
//! Random pixels almost never give a DIFF, a RUN or an INDEX, so everything starts as ops.

use std::format;
use std::vec::Vec;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use qoi_codec::{Channels, Colorspace, Diff, Header, Luma, Model, Op, Pixel, RunLength, Slot};

/// The same cases on every run. `PROPTEST_CASES` and `PROPTEST_RNG_SEED` ask for others.
pub fn seeded(cases: u32) -> Config {
    let asked = Config::default();
    let is_set = |name| std::env::var_os(format!("PROPTEST_{name}")).is_some();
    Config {
        cases: if is_set("CASES") { asked.cases } else { cases },
        rng_seed: if is_set("RNG_SEED") { asked.rng_seed } else { RngSeed::Fixed(0x716f_6966) },
        failure_persistence: None,
        ..asked
    }
}

/// Kinds of content, each of which takes its own way through the fast paths.
#[derive(Clone, Copy, Debug)]
pub enum Mix {
    Photo,
    Sprite,
    Palette,
    Flat,
    Gradient,
    Noise,
    AlphaNoise,
    /// Any op with any operand, and INDEX of any slot, written or not.
    Unruly,
    /// Few distinct values, among them zeros and opaque black, and operands that look like tags.
    Extremes,
    /// Mostly INDEX of any slot, which keeps reading slots that were never written.
    WildIndex,
}

impl Mix {
    pub const ALL: [Self; 10] = {
        use Mix::*;
        [Photo, Sprite, Palette, Flat, Gradient, Noise, AlphaNoise, Unruly, Extremes, WildIndex]
    };

    /// Of INDEX, DIFF, LUMA, RUN, RGB and RGBA.
    fn weights(self) -> [u32; 6] {
        match self {
            Self::Photo => [4, 4, 8, 1, 3, 0],
            Self::Sprite => [4, 3, 3, 3, 1, 4],
            Self::Palette => [3, 0, 0, 1, 0, 0],
            Self::Flat => [1, 0, 0, 40, 1, 0],
            Self::Gradient => [0, 1, 0, 0, 0, 0],
            Self::Noise => [0, 0, 1, 0, 200, 0],
            Self::AlphaNoise => [0, 0, 0, 0, 1, 200],
            Self::Unruly | Self::Extremes => [1; 6],
            Self::WildIndex => [8, 1, 0, 1, 0, 0],
        }
    }

    fn op(self, model: &Model, dice: &mut Dice) -> Op {
        let mut roll = dice.below(self.weights().iter().sum());
        let kind = self
            .weights()
            .iter()
            .position(|&weight| roll.checked_sub(weight).map(|rest| roll = rest).is_none());
        let mut byte = || match self {
            Self::Extremes => [0, 0, 0, 255, 255, 254, 0x80, 0xc0][dice.below(8) as usize],
            _ => dice.below(256) as u8,
        };
        let [r, g, b, a] = [byte(), byte(), byte(), byte()];
        let signed = |byte: u8, range: u8| (byte % range).cast_signed() - (range / 2).cast_signed();
        match kind {
            Some(0) => {
                let is_written = |&slot: &u8| model.index()[usize::from(slot)] != Pixel::default();
                let may_be_empty = matches!(self, Self::Unruly | Self::Extremes | Self::WildIndex);
                let mut slots = (0..64).map(|step| (r % 64 + step) % 64);
                Op::Index(
                    Slot::new(slots.find(|slot| may_be_empty || is_written(slot)).unwrap_or(0)).unwrap(),
                )
            }
            Some(1) => Op::Diff(Diff::new([r, g, b].map(|byte| signed(byte, 4))).unwrap()),
            Some(2) => {
                let green = signed(g, 64);
                Op::Luma(Luma::new([green + signed(r, 16), green, green + signed(b, 16)]).unwrap())
            }
            Some(3) => {
                let longest = if matches!(self, Self::Flat) || a < 16 { 62 } else { 3 };
                Op::Run(RunLength::new(longest - r % longest).unwrap())
            }
            Some(4) => Op::Rgb([r, g, b]),
            _ => Op::Rgba(Pixel::new(r, g, b, a)),
        }
    }
}

struct Dice(u64);

impl Dice {
    fn below(&mut self, limit: u32) -> u32 {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (((self.0 >> 32) * u64::from(limit)) >> 32) as u32
    }
}

/// Some ops of one mix.
#[derive(Clone, Copy, Debug)]
pub struct Passage {
    pub mix: Mix,
    pub ops: usize,
    pub seed: u16,
}

/// An op stream, and the one-row image that it gives.
#[derive(Clone, Debug)]
pub struct Script {
    pub channels: Channels,
    pub passages: Vec<Passage>,
}

/// Scripts whose passages have up to `longest` ops, and mostly far fewer.
pub fn scripts(longest: usize) -> impl Strategy<Value = Script> {
    let ops = prop_oneof![1..4usize, 1..=longest.div_ceil(12), 1..=longest];
    let passage = (prop::sample::select(&Mix::ALL[..]), ops, any::<u16>());
    let passages =
        prop::collection::vec(passage.prop_map(|(mix, ops, seed)| Passage { mix, ops, seed }), 1..6);
    (prop_oneof![Just(Channels::Rgba), Just(Channels::Rgb)], passages)
        .prop_map(|(channels, passages)| Script { channels, passages })
}

/// A script played on the model.
pub struct Played {
    pub header: Header,
    /// The ops as they are, between a header and the end marker.
    pub file: Vec<u8>,
    pub pixels: Vec<u8>,
}

impl Script {
    pub fn play(&self) -> Played {
        let (mut model, mut ops, mut pixels) = (Model::new(), Vec::new(), Vec::new());
        for passage in &self.passages {
            let mut dice = Dice(u64::from(passage.seed).wrapping_mul(0x9e37_79b9_7f4a_7c15));
            for _ in 0..passage.ops {
                let op = passage.mix.op(&model, &mut dice);
                let pixel: [u8; 4] = model.apply(op).into();
                ops.extend(&*op.to_bytes());
                (0..op.pixel_count()).for_each(|_| pixels.extend(&pixel[..self.channels.count()]));
            }
        }
        let width = (pixels.len() / self.channels.count()) as u32;
        let header = Header::new(width, 1, self.channels, Colorspace::Srgb).unwrap();
        Played { header, file: frame(header, &ops), pixels }
    }
}

pub fn frame(header: Header, ops: &[u8]) -> Vec<u8> {
    let (width, height) = (header.width().to_be_bytes(), header.height().to_be_bytes());
    let flags = [header.channels() as u8, header.colorspace() as u8];
    [&b"qoif"[..], &width, &height, &flags, ops, &[0, 0, 0, 0, 0, 0, 0, 1]].concat()
}
