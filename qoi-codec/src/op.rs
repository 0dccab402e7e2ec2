//! The six ops of QOI 1.0 and their byte forms.

use core::ops::Deref;

use crate::Pixel;

/// The first byte of each op, with its operand bits clear.
pub(crate) mod tag {
    pub const INDEX: u8 = 0x00;
    pub const DIFF: u8 = 0x40;
    pub const LUMA: u8 = 0x80;
    pub const RUN: u8 = 0xc0;
    pub const RGB: u8 = 0xfe;
    pub const RGBA: u8 = 0xff;
}

/// Bytes in the longest op, RGBA.
pub(crate) const MAX_OP_LEN: usize = 5;
/// Pixels in the longest run. 63 and 64 would collide with the RGB and RGBA tags.
pub(crate) const MAX_RUN: u8 = 62;

/// Bytes in the op that starts with `first`.
#[inline]
pub(crate) const fn op_len(first: u8) -> usize {
    match first {
        tag::LUMA..tag::RUN => 2,
        tag::RGB => 4,
        tag::RGBA => 5,
        _ => 1,
    }
}

/// Pixels that the op starting with `first` gives.
#[inline]
pub(crate) const fn op_pixels(first: u8) -> u8 {
    match first {
        tag::RUN..tag::RGB => first - tag::RUN + 1,
        _ => 1,
    }
}

/// One of the 64 places in the index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Slot(u8);

impl Slot {
    /// The slot with this number, if it is under 64.
    #[inline]
    pub const fn new(number: u8) -> Option<Self> {
        if number < 64 { Some(Self(number)) } else { None }
    }

    #[inline]
    pub(crate) const fn wrapping(number: u8) -> Self {
        Self(number % 64)
    }

    /// Its number, 0 to 63.
    #[inline]
    pub const fn get(self) -> u8 {
        self.0
    }
}

/// The operand of DIFF: a change of −2 to 1 in each of red, green and blue.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Diff([i8; 3]);

impl Diff {
    /// The DIFF that makes this change to red, green and blue, if one does.
    #[inline]
    pub const fn new(change: [i8; 3]) -> Option<Self> {
        if matches!(change, [-2..=1, -2..=1, -2..=1]) { Some(Self(change)) } else { None }
    }

    /// The change to red, green and blue.
    #[inline]
    pub const fn change(self) -> [i8; 3] {
        self.0
    }
}

/// The operand of LUMA: green changes by −32 to 31, and red and blue by −8 to 7 more than green.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Luma([i8; 3]);

impl Luma {
    /// The LUMA that makes this change to red, green and blue, if one does.
    #[inline]
    pub const fn new(change: [i8; 3]) -> Option<Self> {
        let [r, g, b] = change;
        if matches!([r.wrapping_sub(g), g, b.wrapping_sub(g)], [-8..=7, -32..=31, -8..=7]) {
            Some(Self(change))
        } else {
            None
        }
    }

    /// The whole change to red, green and blue.
    #[inline]
    pub const fn change(self) -> [i8; 3] {
        self.0
    }
}

/// The operand of RUN: 1 to 62 pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RunLength(u8);

impl RunLength {
    pub(crate) const ONE: Self = Self(1);

    /// A run of this many pixels, if one op can hold it.
    #[inline]
    pub const fn new(pixels: u8) -> Option<Self> {
        if matches!(pixels, 1..=MAX_RUN) { Some(Self(pixels)) } else { None }
    }

    /// Its pixels, 1 to 62.
    #[inline]
    pub const fn get(self) -> u8 {
        self.0
    }
}

/// An op of QOI 1.0. Every value has a byte form.
///
/// ```
/// use qoi_codec::{Luma, Op};
///
/// let op = Op::Luma(Luma::new([12, 10, 7]).unwrap());
/// assert_eq!(*op.to_bytes(), [0b10_101010, 0b1010_0101]);
/// assert_eq!(Op::parse(&op.to_bytes()), Some(op));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// The pixel in a slot of the index.
    Index(Slot),
    /// The previous pixel, changed a little.
    Diff(Diff),
    /// The previous pixel, changed mostly in brightness.
    Luma(Luma),
    /// The previous pixel, repeated.
    Run(RunLength),
    /// Red, green and blue, with the previous pixel's alpha.
    Rgb([u8; 3]),
    /// A whole pixel.
    Rgba(Pixel),
}

impl Op {
    /// Reads the op at the start of `bytes`, or `None` if they end before it does.
    #[inline]
    pub fn parse(bytes: &[u8]) -> Option<Self> {
        let field =
            |byte: u8, shift: u8, bits: u8| ((byte >> shift) % (1 << bits)).cast_signed() - (1 << (bits - 1));
        Some(match *bytes {
            [first @ tag::INDEX..tag::DIFF, ..] => Self::Index(Slot(first)),
            [first @ tag::DIFF..tag::LUMA, ..] => {
                Self::Diff(Diff([4, 2, 0].map(|shift| field(first, shift, 2))))
            }
            [first @ tag::LUMA..tag::RUN, second, ..] => {
                let green = field(first, 0, 6);
                Self::Luma(Luma([green + field(second, 4, 4), green, green + field(second, 0, 4)]))
            }
            [first @ tag::RUN..tag::RGB, ..] => Self::Run(RunLength(op_pixels(first))),
            [tag::RGB, r, g, b, ..] => Self::Rgb([r, g, b]),
            [tag::RGBA, r, g, b, a, ..] => Self::Rgba(Pixel { r, g, b, a }),
            _ => return None,
        })
    }

    /// The op's one to five bytes.
    #[inline]
    pub fn to_bytes(self) -> OpBytes {
        let biased = |value: i8, bias: i8| (value + bias).cast_unsigned();
        OpBytes(match self {
            Self::Index(Slot(slot)) => [tag::INDEX | slot, 0, 0, 0, 0],
            Self::Diff(Diff([r, g, b])) => {
                [tag::DIFF | biased(r, 2) << 4 | biased(g, 2) << 2 | biased(b, 2), 0, 0, 0, 0]
            }
            Self::Luma(Luma([r, g, b])) => {
                [tag::LUMA | biased(g, 32), biased(r - g, 8) << 4 | biased(b - g, 8), 0, 0, 0]
            }
            Self::Run(RunLength(pixels)) => [tag::RUN | (pixels - 1), 0, 0, 0, 0],
            Self::Rgb([r, g, b]) => [tag::RGB, r, g, b, 0],
            Self::Rgba(Pixel { r, g, b, a }) => [tag::RGBA, r, g, b, a],
        })
    }

    /// Which op this is.
    #[inline]
    pub const fn kind(self) -> OpKind {
        match self {
            Self::Index(_) => OpKind::Index,
            Self::Diff(_) => OpKind::Diff,
            Self::Luma(_) => OpKind::Luma,
            Self::Run(_) => OpKind::Run,
            Self::Rgb(_) => OpKind::Rgb,
            Self::Rgba(_) => OpKind::Rgba,
        }
    }

    /// How many pixels the op gives.
    #[inline]
    pub const fn pixel_count(self) -> u32 {
        match self {
            Self::Run(RunLength(pixels)) => pixels as u32,
            _ => 1,
        }
    }
}

/// The byte form of an [`Op`]. It dereferences to a slice.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OpBytes([u8; MAX_OP_LEN]);

impl Deref for OpBytes {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        &self.0[..op_len(self.0[0])]
    }
}

/// The name of an op, in any [`Format`](crate::Format).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum OpKind {
    /// INDEX, in every format.
    Index,
    /// DIFF.
    Diff,
    /// LUMA.
    Luma,
    /// RUN.
    Run,
    /// RGB.
    Rgb,
    /// RGBA.
    Rgba,
    /// The drafts' RUN_8: 1 to 32 pixels.
    Run8,
    /// The drafts' RUN_16: 33 to 8224 pixels.
    Run16,
    /// The drafts' DIFF_8.
    Diff8,
    /// The drafts' DIFF_16.
    Diff16,
    /// The drafts' DIFF_24, which can change alpha.
    Diff24,
    /// The drafts' COLOR, which replaces any of the four channels.
    Color,
}

impl OpKind {
    pub(crate) const COUNT: usize = Self::Color as usize + 1;

    /// The specification's name in lower case, such as `luma` or `run_16`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Index => "index",
            Self::Diff => "diff",
            Self::Luma => "luma",
            Self::Run => "run",
            Self::Rgb => "rgb",
            Self::Rgba => "rgba",
            Self::Run8 => "run_8",
            Self::Run16 => "run_16",
            Self::Diff8 => "diff_8",
            Self::Diff16 => "diff_16",
            Self::Diff24 => "diff_24",
            Self::Color => "color",
        }
    }
}
