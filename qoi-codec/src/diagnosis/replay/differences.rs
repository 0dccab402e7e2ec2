//! Working out how DIFF and LUMA store their differences.

use alloc::vec::Vec;

use crate::diagnosis::cause::{Coding, Mistake};
use crate::{Op, Pixel};

/// An odd coding can be made to fit a change or two, so it needs this many different ones.
const TELLING_CHANGES: u32 = 3;

#[derive(Clone, Default)]
pub(super) struct Differences {
    diff: Fields<2, 2>,
    luma: Fields<6, 4>,
    /// LUMA, with its nibbles taken the other way round.
    swapped_luma: Fields<6, 4>,
}

impl Differences {
    /// `None` once no coding fits all the ops of this kind.
    #[inline]
    pub fn note(&mut self, op: Op, previous: Pixel, pixel: Pixel) -> Option<()> {
        let [r, g, b, _] = pixel.change_from(previous);
        let beyond_green = |[r, g, b]: [i8; 3]| [g, r.wrapping_sub(g), b.wrapping_sub(g)];
        let fits = match op {
            Op::Diff(diff) => {
                let is_right = diff.change() == [r, g, b];
                self.diff.note(diff.change(), [r, g, b]);
                is_right || self.diff.fit()
            }
            Op::Luma(luma) => {
                let (read @ [green, red, blue], meant) =
                    (beyond_green(luma.change()), beyond_green([r, g, b]));
                self.luma.note(read, meant);
                self.swapped_luma.note([green, blue, red], meant);
                read == meant || self.luma.fit() || self.swapped_luma.fit()
            }
            _ => true,
        };
        fits.then_some(())
    }

    pub fn verdict(&self) -> Option<Vec<Mistake>> {
        let mut mistakes = Vec::new();
        if !self.diff.are_right() {
            mistakes.push(Mistake::DiffBias(self.diff.wrong_codings()?));
        }
        if self.luma.are_right() {
            return Some(mistakes);
        }
        if self.swapped_luma.are_right() {
            mistakes.push(Mistake::LumaOrder);
        } else if let Some(codings) = self.luma.wrong_codings() {
            mistakes.push(Mistake::LumaBias(codings));
        } else {
            mistakes.extend([Mistake::LumaOrder, Mistake::LumaBias(self.swapped_luma.wrong_codings()?)]);
        }
        Some(mistakes)
    }
}

/// The evidence on an op's three fields, of which the first has `FIRST` bits and the others `REST`.
#[derive(Clone, Default)]
struct Fields<const FIRST: u32, const REST: u32> {
    /// For each field, plain and reversed: a bit for each bias that some op implies. One bit is a rule.
    biases: [[u64; 2]; 3],
    wrong_ops: u64,
    /// A bit for each change, by a hash of it that is 0 for no change.
    changes: u64,
    /// Whether a difference was so large that no field was meant to hold it.
    is_out_of_range: bool,
}

impl<const FIRST: u32, const REST: u32> Fields<FIRST, REST> {
    const SIZES: [i32; 3] = [1 << FIRST, 1 << REST, 1 << REST];

    /// `read` is what a decoder makes of the fields.
    #[inline]
    fn note(&mut self, read: [i8; 3], meant: [i8; 3]) {
        for (field, size) in Self::SIZES.into_iter().enumerate() {
            let (stored, meant) = (i32::from(read[field]) + size / 2, i32::from(meant[field]));
            self.biases[field][0] |= 1 << ((stored - meant) & (size - 1));
            self.biases[field][1] |= 1 << ((stored + meant) & (size - 1));
            self.is_out_of_range |= meant.abs() > size;
        }
        self.changes |= 1 << (meant.iter().fold(0, |hash, &it| 5 * hash + i32::from(it)) & 63);
        self.wrong_ops += u64::from(read != meant);
    }

    const fn are_right(&self) -> bool {
        self.wrong_ops == 0
    }

    #[inline]
    fn fit(&self) -> bool {
        let has_rule = |[plain, reversed]: &[u64; 2]| plain.is_power_of_two() | reversed.is_power_of_two();
        !self.is_out_of_range && self.biases.iter().all(has_rule)
    }

    /// The codings that fit every op, if they are believable and not simply the right ones.
    fn wrong_codings(&self) -> Option<[Coding; 3]> {
        let coding = |field: usize, is_reversed: bool| {
            let biases = self.biases[field][usize::from(is_reversed)];
            biases.is_power_of_two().then_some(Coding { is_reversed, bias: biases.trailing_zeros() as u8 })
        };
        let right = Self::SIZES.map(|size| Coding { is_reversed: false, bias: size as u8 / 2 });
        // A difference that wrapped around its field has the right coding: the mistake is in a range check.
        if !self.fit() || self.changes == 1 || (0..3).all(|field| coding(field, false) == Some(right[field]))
        {
            return None;
        }
        let all =
            |is_reversed| Some([coding(0, is_reversed)?, coding(1, is_reversed)?, coding(2, is_reversed)?]);
        let shifted = |by: i8| right.map(|it| Coding { bias: it.bias.wrapping_add_signed(by), ..it });
        let usual = [
            right.map(|it| Coding { is_reversed: true, ..it }),
            right.map(|it| Coding { bias: 0, ..it }),
            shifted(-1),
            shifted(1),
            [right[0], shifted(-1)[1], shifted(-1)[2]],
            [right[0], Coding { bias: 0, ..right[1] }, Coding { bias: 0, ..right[2] }],
        ];
        if let Some(usual) = usual.into_iter().find(|usual| all(usual[0].is_reversed) == Some(*usual)) {
            return Some(usual);
        }
        let any = |field| coding(field, false).or(coding(field, true));
        let codings = [any(0)?, any(1)?, any(2)?];
        let wrong_fields = (0..3).filter(|&field| codings[field] != right[field]).count();
        (self.changes.count_ones() >= TELLING_CHANGES || self.wrong_ops > 1 && wrong_fields == 1)
            .then_some(codings)
    }
}
