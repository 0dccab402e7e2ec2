//! The pixels worth trying that RUN, DIFF, LUMA and RGB can give.

use fearless_simd::i16x8;
use fearless_simd::prelude::*;

use super::color::Colors;
use super::targets::Target;

pub(super) const MOVES: usize = 8;
/// The pixels that a move looks at, with the one that it stands for.
pub(super) const SIGHT: usize = 4;

/// What an op costs, and how far it can move green, and red and blue.
#[derive(Clone, Copy)]
struct Reach {
    bytes: i16,
    green: [i16; 2],
    others: [i16; 2],
    /// Whether red and blue move along with green.
    follows_green: bool,
}

const RUN: Reach = Reach { bytes: 1, green: [0, 0], others: [0, 0], follows_green: false };
const DIFF: Reach = Reach { bytes: 1, green: [-2, 1], others: [-2, 1], follows_green: false };
const LUMA: Reach = Reach { bytes: 2, green: [-32, 31], others: [-8, 7], follows_green: true };
const RGB: Reach = Reach { bytes: 4, green: [-128, 127], others: [-128, 127], follows_green: false };
const RGBA: Reach = Reach { bytes: 5, ..RGB };

/// An op, and how many sixteenths of the way it leans towards each of the coming pixels.
type Move = (Reach, [i16; SIGHT - 1]);

/// The last move reaches the pixel itself, so there is always one within the bound.
const TABLE: [Move; MOVES] = [
    (RUN, [0, 0, 0]),
    (DIFF, [0, 0, 0]),
    (DIFF, [5, 1, 0]),
    (DIFF, [4, 4, 4]),
    (LUMA, [0, 0, 0]),
    (LUMA, [6, 0, 0]),
    (LUMA, [5, 4, 4]),
    (RGB, [0, 0, 0]),
];

/// The table, with a move in each lane.
pub(super) struct Moves<S: Simd> {
    pub price: i16x8<S>,
    green: [i16x8<S>; 2],
    others: [i16x8<S>; 2],
    follows_green: i16x8<S>,
    leans: [i16x8<S>; SIGHT - 1],
}

impl<S: Simd> Moves<S> {
    /// Where alpha changes, only RGBA will do.
    #[inline(always)]
    pub fn new(simd: S, byte_price: i16, alpha_changes: bool) -> Self {
        let table = TABLE.map(|(reach, leans)| (if alpha_changes { RGBA } else { reach }, leans));
        let column = |field: &dyn Fn(Move) -> i16| i16x8::load_array(simd, table.map(field));
        Self {
            price: column(&|(reach, _)| reach.bytes * byte_price),
            green: [0, 1].map(|end| column(&|(reach, _)| reach.green[end])),
            others: [0, 1].map(|end| column(&|(reach, _)| reach.others[end])),
            follows_green: column(&|(reach, _)| -i16::from(reach.follows_green)),
            leans: core::array::from_fn(|step| column(&|(_, leans)| leans[step])),
        }
    }

    /// The colour that each move would like to give.
    #[inline(always)]
    pub fn aims(&self, simd: S, targets: &[Target; SIGHT]) -> Colors<i16x8<S>> {
        let here = Colors::<i16x8<S>>::splat(simd, targets[0].pixel);
        let bound = i16x8::splat(simd, targets[0].bound.into());
        // In sixteenths, from a half so that it rounds.
        let mut pull = Colors::<i16x8<S>>::splat(simd, [8; 4]);
        for (target, lean) in targets[1..].iter().zip(self.leans) {
            let way = Colors::splat(simd, target.pixel) - here;
            pull = pull.zip(
                way,
                #[inline(always)]
                |pull, way| pull + way * lean,
            );
        }
        here.zip(
            pull,
            #[inline(always)]
            |here, pull| here + (pull >> 4).min(bound).max(-bound),
        )
    }

    /// The colour nearest to its aim that each move reaches from `previous`.
    #[inline(always)]
    pub fn reach(&self, previous: Colors<i16x8<S>>, aims: Colors<i16x8<S>>) -> Colors<i16x8<S>> {
        // Ops wrap around, so white is one step from black.
        let wanted = (aims - previous).map(
            #[inline(always)]
            |change| (change << 8) >> 8,
        );
        let [low, high] = self.others;
        // Where red or blue cannot keep up with green, green meets it halfway.
        let lead = (wanted.r.max(wanted.b) - wanted.g - high).max(0);
        let lag = (wanted.r.min(wanted.b) - wanted.g - low).min(0);
        let g = (wanted.g + (((lead + lag) >> 1) & self.follows_green)).max(self.green[0]).min(self.green[1]);
        let (low, high) = (low + (g & self.follows_green), high + (g & self.follows_green));
        let change = Colors { r: wanted.r.max(low).min(high), g, b: wanted.b.max(low).min(high) };
        previous.zip(
            change,
            #[inline(always)]
            |previous, change| (previous + change) & 255,
        )
    }
}
