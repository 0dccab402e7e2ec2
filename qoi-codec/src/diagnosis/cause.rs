//! The table of mistakes, each with its name and its sentence.

use core::fmt;

use super::hash::WrongHash;
use crate::error::Grouped;
use crate::{OpKind, Pixel};

/// The kinds of [`Cause`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CauseKind {
    /// Width and height are in the wrong byte order.
    LittleEndianHeader,
    /// The height comes before the width.
    SidesSwapped,
    /// Each LF byte was written as CR LF.
    TextMode,
    /// A run's length is stored without subtracting 1.
    RunBias,
    /// Runs are longer than 62.
    RunTooLong,
    /// The last run is never written.
    UnflushedRun,
    /// The index is kept with another hash.
    Hash,
    /// The first previous pixel is not opaque black, or the index does not start as zeros.
    StartState,
    /// DIFF stores a difference with another bias, or with its sign reversed.
    DiffBias,
    /// LUMA stores a difference with another bias, or with its sign reversed.
    LumaBias,
    /// LUMA's two nibbles are swapped.
    LumaOrder,
    /// A change of alpha is written with an op that cannot hold it.
    Alpha,
    /// The file is sound, but its channels are in another order.
    ChannelOrder,
    /// The file is sound, but its rows run from the bottom up.
    FlippedRows,
    /// The file is sound, but its colours are multiplied by alpha.
    Premultiplied,
}

impl CauseKind {
    /// A stable name for programs, such as `run-bias`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::LittleEndianHeader => "little-endian-header",
            Self::SidesSwapped => "sides-swapped",
            Self::TextMode => "text-mode",
            Self::RunBias => "run-bias",
            Self::RunTooLong => "run-too-long",
            Self::UnflushedRun => "unflushed-run",
            Self::Hash => "hash",
            Self::StartState => "start-state",
            Self::DiffBias => "diff-bias",
            Self::LumaBias => "luma-bias",
            Self::LumaOrder => "luma-order",
            Self::Alpha => "alpha",
            Self::ChannelOrder => "channel-order",
            Self::FlippedRows => "flipped-rows",
            Self::Premultiplied => "premultiplied",
        }
    }
}

/// An encoder's mistake. It displays as whole sentences: the rule, and what the file does instead.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cause(pub(super) Mistake);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Mistake {
    LittleEndianHeader {
        width: u32,
        height: u32,
    },
    SidesSwapped {
        width: u32,
        height: u32,
    },
    TextMode,
    /// What is added to the length, where -1 is right, and whether only some runs have that.
    RunBias {
        bias: i8,
        is_partial: bool,
    },
    RunTooLong {
        pixels: usize,
    },
    UnflushedRun {
        pixels: u64,
    },
    NamedHash(WrongHash),
    OtherHash {
        pixel: Pixel,
        slot: u8,
    },
    StartPixel(Pixel),
    StartIndex(Pixel),
    DiffBias([Coding; 3]),
    LumaBias([Coding; 3]),
    LumaOrder,
    AlphaIn(OpKind),
    AlphaDropped,
    /// The reference's channel that each of the file's holds.
    ChannelOrder([usize; 4]),
    FlippedRows,
    Premultiplied {
        only_hidden: bool,
    },
}

/// How a field of DIFF or LUMA stores its difference.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Coding {
    pub is_reversed: bool,
    pub bias: u8,
}

impl Cause {
    /// Which mistake it is.
    pub const fn kind(&self) -> CauseKind {
        match self.0 {
            Mistake::LittleEndianHeader { .. } => CauseKind::LittleEndianHeader,
            Mistake::SidesSwapped { .. } => CauseKind::SidesSwapped,
            Mistake::TextMode => CauseKind::TextMode,
            Mistake::RunBias { .. } => CauseKind::RunBias,
            Mistake::RunTooLong { .. } => CauseKind::RunTooLong,
            Mistake::UnflushedRun { .. } => CauseKind::UnflushedRun,
            Mistake::NamedHash(_) | Mistake::OtherHash { .. } => CauseKind::Hash,
            Mistake::StartPixel(_) | Mistake::StartIndex(_) => CauseKind::StartState,
            Mistake::DiffBias(_) => CauseKind::DiffBias,
            Mistake::LumaBias(_) => CauseKind::LumaBias,
            Mistake::LumaOrder => CauseKind::LumaOrder,
            Mistake::AlphaIn(_) | Mistake::AlphaDropped => CauseKind::Alpha,
            Mistake::ChannelOrder(_) => CauseKind::ChannelOrder,
            Mistake::FlippedRows => CauseKind::FlippedRows,
            Mistake::Premultiplied { .. } => CauseKind::Premultiplied,
        }
    }
}

const HASH: &str = "A pixel's slot is (3r + 5g + 7b + 11a) % 64";
const ALPHA: &str =
    "A pixel whose alpha differs from the previous one's needs RGBA, or an INDEX of all four channels";

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Mistake::LittleEndianHeader { width, height } => write!(
                f,
                "Width and height are stored big-endian, with the highest byte first. \
                 This file stores {width}×{height} little-endian."
            ),
            Mistake::SidesSwapped { width, height } => write!(
                f,
                "The header stores the width, then the height. This file has {height}×{width} for {width}×{height}."
            ),
            Mistake::TextMode => f.write_str(
                "A QOI file must be written and copied in binary mode (\"wb\"). \
                 In this one, text mode has put a CR byte before each LF.",
            ),
            Mistake::RunBias { bias, is_partial } => {
                let who = if is_partial { "In some runs this file" } else { "This file" };
                write!(f, "A RUN stores its length minus 1. {who} stores the length ")?;
                match bias {
                    0 => f.write_str("itself."),
                    1.. => write!(f, "plus {bias}."),
                    ..0 => write!(f, "minus {}.", -bias),
                }
            }
            Mistake::RunTooLong { pixels } => write!(
                f,
                "A RUN must end at 62 pixels, as the bytes for 63 and 64 are the tags of RGB and RGBA. \
                 This file has a run of {}.",
                Grouped(pixels as u64)
            ),
            Mistake::UnflushedRun { pixels } => write!(
                f,
                "A run that is still open after the last pixel must be written before the end marker. \
                 This file lacks its last RUN, of {}.",
                Grouped(pixels)
            ),
            Mistake::NamedHash(hash) => write!(f, "{HASH}{}.", hash.contrast()),
            Mistake::OtherHash { pixel, slot } => write!(
                f,
                "{HASH}. This file has another hash, which puts {} in slot {slot} instead of {}.",
                Values(pixel),
                pixel.slot().get()
            ),
            Mistake::StartPixel(pixel) => write!(
                f,
                "The previous pixel starts as opaque black, (0, 0, 0, 255). This file starts from {}.",
                Values(pixel)
            ),
            Mistake::StartIndex(pixel) => write!(
                f,
                "Every slot of the index starts as (0, 0, 0, 0), for each image. This file expects {} in slot {} \
                 before any op has put it there.",
                Values(pixel),
                pixel.slot().get()
            ),
            Mistake::DiffBias(codings) => {
                f.write_str("A DIFF stores dr + 2, dg + 2 and db + 2")?;
                write_codings(f, codings, [("dr", "-dr"), ("dg", "-dg"), ("db", "-db")])
            }
            Mistake::LumaBias(codings) => {
                f.write_str("A LUMA stores dg + 32, dr - dg + 8 and db - dg + 8")?;
                write_codings(f, codings, [("dg", "-dg"), ("dr - dg", "dg - dr"), ("db - dg", "dg - db")])
            }
            Mistake::LumaOrder => f.write_str(
                "LUMA's second byte has dr - dg in its high four bits, and db - dg in its low four. \
                 This file has them the other way round.",
            ),
            Mistake::AlphaIn(OpKind::Index) => {
                write!(f, "{ALPHA}. This file takes a slot whose red, green and blue alone match.")
            }
            Mistake::AlphaIn(kind) => {
                write!(
                    f,
                    "{ALPHA}. This file writes {}, which keeps alpha.",
                    kind.name().to_ascii_uppercase()
                )
            }
            Mistake::AlphaDropped => {
                write!(f, "{ALPHA}. This file has four channels, but is opaque throughout.")
            }
            Mistake::ChannelOrder(order) => {
                let [first, second, third, fourth] = order.map(|channel| ['R', 'G', 'B', 'A'][channel]);
                write!(
                    f,
                    "QOI's channels are in the order RGBA. This file has them as {first}{second}{third}{fourth}."
                )
            }
            Mistake::FlippedRows => {
                f.write_str("QOI's rows run from the top down. This file's run from the bottom up.")
            }
            Mistake::Premultiplied { only_hidden } => {
                f.write_str("QOI's alpha is straight. This file's colours are multiplied by alpha")?;
                f.write_str(if only_hidden { ", or cleared where it is 0." } else { "." })
            }
        }
    }
}

/// Each name comes plain and reversed.
fn write_codings(f: &mut fmt::Formatter<'_>, codings: [Coding; 3], names: [(&str, &str); 3]) -> fmt::Result {
    f.write_str(", where d is this pixel minus the previous one. This file stores ")?;
    for ((coding, (plain, reversed)), end) in codings.into_iter().zip(names).zip([", ", " and ", "."]) {
        f.write_str(if coding.is_reversed { reversed } else { plain })?;
        if coding.bias != 0 {
            write!(f, " + {}", coding.bias)?;
        }
        f.write_str(end)?;
    }
    Ok(())
}

struct Values(Pixel);

impl fmt::Display for Values {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Pixel { r, g, b, a } = self.0;
        write!(f, "({r}, {g}, {b}, {a})")
    }
}
