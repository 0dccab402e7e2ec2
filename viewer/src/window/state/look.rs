//! The ways to look at a picture.

use std::array::from_fn;
use std::ops::Neg;

use qoi_codec::OpKind;

/// How the picture is shown. None of it touches what is read out, copied or saved.
#[derive(Clone, Copy, Debug)]
pub struct Look {
    pub channel: Channel,
    pub linear: bool,
    pub overlay: Option<Overlay>,
    /// The one op that the op map shows.
    pub isolated: Option<OpKind>,
    /// How much of the picture a map covers, in percent.
    pub blend: u8,
    pub orientation: Orientation,
    /// Whether the picture is repeated on all sides, to show its seams.
    pub tiled: bool,
    pub side: Side,
    pub applies_profile: bool,
    /// The flipbook's, in frames a second.
    pub rate: u8,
}

impl Look {
    /// One channel alone, or values taken as linear, are shown as they are stored.
    pub fn shows_colors(&self) -> bool {
        matches!(self.channel, Channel::All | Channel::IgnoreAlpha) && !self.linear
    }
}

impl Default for Look {
    fn default() -> Self {
        Self {
            channel: Channel::All,
            linear: false,
            overlay: None,
            isolated: None,
            blend: 85,
            orientation: Orientation::default(),
            tiled: false,
            side: Side::Picture,
            applies_profile: true,
            rate: 12,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Channel {
    All,
    IgnoreAlpha,
    Red,
    Green,
    Blue,
    Alpha,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Overlay {
    Ops,
    Cost,
    Difference,
}

/// Which of the picture and its reference is on screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Picture,
    Reference,
    /// The picture on the left, and the reference on the right.
    Both,
}

/// How the picture's axes lie on screen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Orientation {
    transposed: bool,
    /// Whether the picture runs against each axis of the screen.
    reversed: [bool; 2],
}

/// A change of the [`Orientation`], as it looks on screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Turn {
    Left,
    Right,
    Mirror,
    UpsideDown,
    Upright,
}

impl Orientation {
    pub fn turned(self, turn: Turn) -> Self {
        let Self { transposed, reversed: [x, y] } = self;
        match turn {
            Turn::Left => Self { transposed: !transposed, reversed: [y, !x] },
            Turn::Right => Self { transposed: !transposed, reversed: [!y, x] },
            Turn::Mirror => Self { transposed, reversed: [!x, y] },
            Turn::UpsideDown => Self { transposed, reversed: [x, !y] },
            Turn::Upright => Self::default(),
        }
    }

    /// A word for it, unless it is upright.
    pub fn name(self) -> Option<&'static str> {
        let is_mirrored = self.transposed ^ self.reversed[0] ^ self.reversed[1];
        (self != Self::default()).then_some(if is_mirrored { "Flipped" } else { "Rotated" })
    }

    /// A step in the picture as a step on screen.
    pub fn to_screen<T: Copy + Neg<Output = T>>(self, step: [T; 2]) -> [T; 2] {
        self.reverse(self.transpose(step))
    }

    pub fn to_picture<T: Copy + Neg<Output = T>>(self, step: [T; 2]) -> [T; 2] {
        self.transpose(self.reverse(step))
    }

    pub fn transpose<T>(self, [x, y]: [T; 2]) -> [T; 2] {
        if self.transposed { [y, x] } else { [x, y] }
    }

    fn reverse<T: Copy + Neg<Output = T>>(self, step: [T; 2]) -> [T; 2] {
        from_fn(|axis| if self.reversed[axis] { -step[axis] } else { step[axis] })
    }
}
