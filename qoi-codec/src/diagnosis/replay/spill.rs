//! A wrong bias with no mask, which lets a field run into its neighbours and the tag.

use crate::diagnosis::cause::{Coding, Mistake};
use crate::op::tag;
use crate::{Diff, Luma, OpKind, Pixel};

/// How an encoder with the right range checks builds DIFF or LUMA.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Spill {
    kind: OpKind,
    /// Of the first field, and of the other two.
    biases: [u8; 2],
    /// Whether the fields are joined with `+`, not `|`.
    is_added: bool,
}

impl Spill {
    pub fn all() -> impl Iterator<Item = Self> {
        let diff = [0, 1, 3].map(|bias| (OpKind::Diff, [bias; 2]));
        let luma =
            [[0, 0], [32, 0], [0, 8], [31, 7], [31, 8], [32, 7], [33, 9], [33, 8], [32, 9], [16, 8], [8, 8]];
        let rules = diff.into_iter().chain(luma.map(|biases| (OpKind::Luma, biases)));
        rules.flat_map(|(kind, biases)| [false, true].map(|is_added| Self { kind, biases, is_added }))
    }

    pub const fn kind(self) -> OpKind {
        self.kind
    }

    pub fn mistake(self) -> Mistake {
        let codings = [0, 1, 1].map(|field| Coding { is_reversed: false, bias: self.biases[field] });
        if self.kind == OpKind::Diff { Mistake::DiffBias(codings) } else { Mistake::LumaBias(codings) }
    }

    /// The length of the op that starts `bytes`, if it is what this rule writes for the step to `pixel`.
    pub fn len_in(self, bytes: &[u8], previous: Pixel, pixel: Pixel) -> Option<usize> {
        let [r, g, b, 0] = pixel.change_from(previous) else { return None };
        let field = |change: i8, bias: usize, shift: u8| {
            change.cast_unsigned().wrapping_add(self.biases[bias]) << shift
        };
        let join = |left: u8, right: u8| if self.is_added { left.wrapping_add(right) } else { left | right };
        match (self.kind, Diff::new([r, g, b]), Luma::new([r, g, b])) {
            _ if pixel == previous => None,
            (OpKind::Diff, Some(_), _) => {
                let byte = [field(r, 0, 4), field(g, 1, 2), field(b, 1, 0)].into_iter().fold(tag::DIFF, join);
                bytes.starts_with(&[byte]).then_some(1)
            }
            (OpKind::Luma, _, Some(_)) => {
                let (green, rest) =
                    (join(tag::LUMA, field(g, 0, 0)), join(field(r - g, 1, 4), field(b - g, 1, 0)));
                bytes.starts_with(&[green, rest]).then_some(2)
            }
            _ => None,
        }
    }
}
