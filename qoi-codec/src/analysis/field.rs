//! The bit fields of each op.

use core::fmt;
use core::ops::RangeInclusive;

use crate::{Format, OpKind, draft};

/// Some bits of an op, and what they mean. It displays as `dg = +10`, or `tag`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Field {
    slice: Slice,
    bits: u32,
    format: Format,
}

impl Field {
    /// The specification's name, such as `tag`, `run` or `dr-dg`.
    pub const fn name(&self) -> &'static str {
        self.slice.name
    }

    /// How many bits it has. In a draft file a field can span two bytes.
    pub const fn width(&self) -> u32 {
        self.slice.width
    }

    /// The bits as they are stored.
    pub const fn bits(&self) -> u32 {
        self.bits
    }

    /// The number that the bits stand for, with the bias removed, or `None` for a tag.
    pub fn value(&self) -> Option<i32> {
        let bits = self.bits.cast_signed();
        match self.slice.role {
            Role::Tag => None,
            Role::Count { least } => Some(least + bits),
            Role::Change { .. } => {
                Some(draft::difference(self.format, self.slice.width, self.bits as u8).into())
            }
        }
    }

    /// How its value comes from its bits, such as `42 - 32 = +10`, or `None` if they are the same number.
    pub fn working(&self) -> Option<impl fmt::Display + use<>> {
        let (bits, value) = (self.bits.cast_signed(), self.value()?);
        let plus = if value > 0 && matches!(self.slice.role, Role::Change { .. }) { "+" } else { "" };
        let sign = if value < bits { '-' } else { '+' };
        let working =
            fmt::from_fn(move |f| write!(f, "{bits} {sign} {} = {plus}{value}", bits.abs_diff(value)));
        (value != bits).then_some(working)
    }
}

impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.value(), self.slice.role) {
            (None, _) => f.write_str(self.name()),
            (Some(value @ 1..), Role::Change { .. }) => write!(f, "{} = +{value}", self.name()),
            (Some(value), _) => write!(f, "{} = {value}", self.name()),
        }
    }
}

/// A field's place in an op's layout.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Slice {
    name: &'static str,
    width: u32,
    pub role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Tag,
    /// A number from `least` up.
    Count {
        least: i32,
    },
    /// A biased change to one of red, green, blue and alpha, perhaps on top of green's.
    Change {
        channel: usize,
        beyond_green: bool,
    },
}

impl Slice {
    /// The changes that a field of this width can hold.
    pub fn reach(self, format: Format) -> RangeInclusive<i32> {
        let least = -i32::from(draft::bias(format, self.width));
        least..=least + (1 << self.width) - 1
    }
}

const fn tag(width: u32) -> Slice {
    Slice { name: "tag", width, role: Role::Tag }
}

const fn count(name: &'static str, width: u32, least: i32) -> Slice {
    Slice { name, width, role: Role::Count { least } }
}

const fn change(channel: usize, width: u32) -> Slice {
    Slice {
        name: ["dr", "dg", "db", "da"][channel],
        width,
        role: Role::Change { channel, beyond_green: false },
    }
}

const fn beyond_green(name: &'static str, channel: usize) -> Slice {
    Slice { name, width: 4, role: Role::Change { channel, beyond_green: true } }
}

pub(super) const CHANNEL_NAMES: [&str; 4] = ["red", "green", "blue", "alpha"];

/// The fields of an op, up to the whole channels that end RGB, RGBA and COLOR.
pub(super) const fn layout(kind: OpKind) -> &'static [Slice] {
    match kind {
        OpKind::Index => const { &[tag(2), count("index", 6, 0)] },
        OpKind::Diff | OpKind::Diff8 => const { &[tag(2), change(0, 2), change(1, 2), change(2, 2)] },
        OpKind::Luma => const { &[tag(2), change(1, 6), beyond_green("dr-dg", 0), beyond_green("db-dg", 2)] },
        OpKind::Run => const { &[tag(2), count("run", 6, 1)] },
        OpKind::Rgb | OpKind::Rgba => const { &[tag(8)] },
        OpKind::Run8 => const { &[tag(3), count("run", 5, 1)] },
        OpKind::Run16 => const { &[tag(3), count("run", 13, 33)] },
        OpKind::Diff16 => const { &[tag(3), change(0, 5), change(1, 4), change(2, 4)] },
        OpKind::Diff24 => const { &[tag(4), change(0, 5), change(1, 5), change(2, 5), change(3, 5)] },
        OpKind::Color => {
            const {
                &[
                    tag(4),
                    count("has_r", 1, 0),
                    count("has_g", 1, 0),
                    count("has_b", 1, 0),
                    count("has_a", 1, 0),
                ]
            }
        }
    }
}

/// Cuts one op, given as exactly its bytes, into its fields.
pub(super) fn split(format: Format, kind: OpKind, op: &[u8]) -> impl Iterator<Item = Field> + use<> {
    let whole_channels = match kind {
        OpKind::Rgb => 0b1110,
        OpKind::Rgba => 0b1111,
        OpKind::Color => op[0],
        _ => 0,
    };
    let channels = (0..4).filter(move |channel| whole_channels & (8 >> channel) != 0);
    let slices =
        layout(kind).iter().copied().chain(channels.map(|channel| count(CHANNEL_NAMES[channel], 8, 0)));

    let all_bits = op.iter().fold(0, |bits, &byte| bits << 8 | u64::from(byte));
    let mut bits_left = 8 * op.len() as u32;
    slices.map(move |slice| {
        bits_left -= slice.width;
        Field { slice, bits: ((all_bits >> bits_left) % (1 << slice.width)) as u32, format }
    })
}
