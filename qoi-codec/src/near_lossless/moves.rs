//! The colours worth trying that RUN, DIFF, LUMA and RGB can give. A lane holds one move.

use fearless_simd::i16x8;
use fearless_simd::prelude::*;

use super::color::Colors;
use super::targets::Target;
use crate::Pixel;

pub(super) const MOVES: usize = 8;
/// The pixels that a move looks at, with the one that it stands for.
pub(super) const SIGHT: usize = 4;

/// An op, and how many sixteenths of the way it leans towards each of the coming pixels.
/// A colour that leans may start a run, or bring the next pixel within reach.
type Move = (Reach, [i16; SIGHT - 1]);

/// The last move gives the pixel itself, so there is always one within the bound.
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

/// What an op takes, and the least and most that it can add to green, and to red and blue.
#[derive(Clone, Copy)]
pub(super) struct Reach {
    pub bytes: i16,
    green: [i16; 2],
    others: [i16; 2],
    /// Whether red and blue also move along with green.
    follows_green: bool,
}

const RUN: Reach = Reach { bytes: 1, green: [0, 0], others: [0, 0], follows_green: false };
pub(super) const DIFF: Reach = Reach { bytes: 1, green: [-2, 1], others: [-2, 1], follows_green: false };
pub(super) const LUMA: Reach = Reach { bytes: 2, green: [-32, 31], others: [-8, 7], follows_green: true };
pub(super) const RGB: Reach =
    Reach { bytes: 4, green: [-128, 127], others: [-128, 127], follows_green: false };
pub(super) const RGBA: Reach = Reach { bytes: 5, ..RGB };

impl Reach {
    /// What the op gives from `previous`, when each channel comes as near to `aim` as it can.
    #[inline(always)]
    pub fn nearest(self, previous: [u8; 4], aim: [u8; 4]) -> [u8; 4] {
        let wanted = |channel: usize| i16::from(aim[channel].wrapping_sub(previous[channel]).cast_signed());
        let g = wanted(1).clamp(self.green[0], self.green[1]);
        let base = if self.follows_green { g } else { 0 };
        let other = |channel| base + (wanted(channel) - base).clamp(self.others[0], self.others[1]);
        Pixel::from(previous).moved_by([other(0) as i8, g as i8, other(2) as i8]).into()
    }
}

/// The table's columns, as vectors.
pub(super) struct Moves<S: Simd> {
    simd: S,
    leans: [i16x8<S>; SIGHT - 1],
    /// For a pixel that keeps its alpha, and for one that changes it, where only RGBA will do.
    reaches: [Reaches<S>; 2],
}

struct Reaches<S: Simd> {
    price: i16x8<S>,
    green: [i16x8<S>; 2],
    others: [i16x8<S>; 2],
    follows_green: i16x8<S>,
    /// The price of opening a run, and all ones if there can be one.
    run_price: i16x8<S>,
    can_run: i16x8<S>,
}

impl<S: Simd> Moves<S> {
    pub fn new(simd: S, byte_price: i16) -> Self {
        let reaches = [true, false].map(|keeps_alpha| {
            let ops = TABLE.map(|(reach, _)| if keeps_alpha { reach } else { RGBA });
            let column = |field: &dyn Fn(Reach) -> i16| i16x8::load_array(simd, ops.map(field));
            Reaches {
                price: column(&|op| op.bytes * byte_price),
                green: [0, 1].map(|end| column(&|op| op.green[end])),
                others: [0, 1].map(|end| column(&|op| op.others[end])),
                follows_green: column(&|op| -i16::from(op.follows_green)),
                run_price: column(&|_| byte_price),
                can_run: column(&|_| -i16::from(keeps_alpha)),
            }
        });
        let leans = core::array::from_fn(|step| i16x8::load_array(simd, TABLE.map(|(_, leans)| leans[step])));
        Self { simd, leans, reaches }
    }

    /// Sets the moves up for the first of `targets`.
    #[inline(always)]
    pub fn aim(&self, targets: &[Target; SIGHT], previous_alpha: u8) -> Aims<'_, S> {
        let simd = self.simd;
        let here = Colors::<i16x8<S>>::splat(simd, targets[0].pixel);
        let bound = i16x8::splat(simd, targets[0].bound.into());
        // In sixteenths, from a half so that it rounds.
        let mut pull = Colors::<i16x8<S>>::splat(simd, [8; 4]);
        for (coming, &lean) in targets[1..].iter().zip(&self.leans) {
            pull = pull.zip(
                Colors::splat(simd, coming.pixel) - here,
                #[inline(always)]
                |pull, way| pull + way * lean,
            );
        }
        let colors = here.zip(
            pull,
            #[inline(always)]
            |here, pull| here + (pull >> 4).min(bound).max(-bound),
        );
        Aims { simd, colors, reaches: &self.reaches[usize::from(targets[0].pixel[3] != previous_alpha)] }
    }
}

/// The colour that each move would like to give for one pixel.
pub(super) struct Aims<'a, S: Simd> {
    simd: S,
    colors: Colors<i16x8<S>>,
    reaches: &'a Reaches<S>,
}

/// What each move gives. It may be out of bounds.
pub(super) struct Options<S: Simd> {
    pub colors: Colors<i16x8<S>>,
    pub price: i16x8<S>,
    /// All ones where the colour repeats.
    pub is_run: i16x8<S>,
}

impl<S: Simd> Aims<'_, S> {
    /// Comes as near to each aim as its op can, from `previous`.
    #[inline(always)]
    pub fn from(&self, previous: [u8; 4], has_open_run: bool) -> Options<S> {
        let Reaches { price, green, others: [low, high], follows_green, run_price, can_run } = *self.reaches;
        let previous = Colors::splat(self.simd, previous);
        // Ops wrap around, so white is one step from black.
        let wanted = (self.colors - previous).map(
            #[inline(always)]
            |change| (change << 8) >> 8,
        );
        // Where red or blue cannot keep up with green, green meets it halfway.
        let lead = (wanted.r.max(wanted.b) - wanted.g - high).max(0);
        let lag = (wanted.r.min(wanted.b) - wanted.g - low).min(0);
        let g = (wanted.g + (((lead + lag) >> 1) & follows_green)).max(green[0]).min(green[1]);
        let (low, high) = (low + (g & follows_green), high + (g & follows_green));
        let change = Colors { r: wanted.r.max(low).min(high), g, b: wanted.b.max(low).min(high) };

        let is_run = (change.r | change.g | change.b).simd_eq(0).to_vector() & can_run;
        let run_price = run_price & (i16::from(has_open_run) - 1);
        let colors = previous.zip(
            change,
            #[inline(always)]
            |previous, change| (previous + change) & 255,
        );
        Options { colors, price: (run_price & is_run) | (price & !is_run), is_run }
    }
}
