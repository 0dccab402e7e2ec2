//! The wrong hashes that are common enough to have a name.

use crate::Pixel;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum WrongHash {
    WithoutAlpha,
    AlwaysOpaque,
    RedAndBlueSwapped,
    Xor,
    Sum,
    Modulo63,
    Modulo32,
}

impl WrongHash {
    pub const ALL: [Self; 7] = [
        Self::WithoutAlpha,
        Self::AlwaysOpaque,
        Self::RedAndBlueSwapped,
        Self::Xor,
        Self::Sum,
        Self::Modulo63,
        Self::Modulo32,
    ];

    pub fn slot(self, pixel: Pixel) -> u8 {
        let [r, g, b, a] = <[u8; 4]>::from(pixel).map(u32::from);
        let hash = match self {
            Self::WithoutAlpha => 3 * r + 5 * g + 7 * b,
            Self::AlwaysOpaque => 3 * r + 5 * g + 7 * b + 11 * 255,
            Self::RedAndBlueSwapped => 7 * r + 5 * g + 3 * b + 11 * a,
            Self::Xor => r ^ g ^ b ^ a,
            Self::Sum => r + g + b + a,
            Self::Modulo63 => (3 * r + 5 * g + 7 * b + 11 * a) % 63,
            Self::Modulo32 => (3 * r + 5 * g + 7 * b + 11 * a) % 32,
        };
        (hash % 64) as u8
    }

    /// What follows the right formula in a cause's sentence.
    pub const fn contrast(self) -> &'static str {
        match self {
            Self::WithoutAlpha => ", where a is 255 in an RGB image. This file's hash leaves alpha out",
            Self::AlwaysOpaque => ". This file's hash takes alpha as 255 for every pixel",
            Self::RedAndBlueSwapped => ". This file's hash has red and blue the other way round",
            Self::Xor => ". This file has the hash of the 2021 drafts, r ^ g ^ b ^ a",
            Self::Sum => ". This file's hash adds the channels without their factors",
            Self::Modulo63 => ". This file's hash has % 63",
            Self::Modulo32 => ". This file's hash has % 32",
        }
    }
}
