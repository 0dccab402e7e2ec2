//! Telling containers apart by content.

use super::bgcode::{self, BinaryGcode};
use super::compression::Compression;
use super::frames::Frames;
use super::gamemaker::{self, GameData, PACKED_MAGIC};
use super::gcode::{self, Gcode};
use super::input::Input;
use super::payload::{self, Found, Parser, Payload};
use super::wrapping::Layer;
use crate::document::LoadError;
use crate::document::source::{SIGNATURE_BYTES, Source};

/// What a file is, or what it is inside its compression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// QOI files end to end, which is mostly just one.
    Frames,
    /// One image of any other format.
    Image(Source),
    PackedTexture,
    Gcode,
    BinaryGcode,
    GameData,
}

impl Kind {
    /// Looks at the first bytes of something that is not compressed, and uses up none.
    pub fn of(input: &mut Input) -> Result<Self, LoadError> {
        let start = input.peek(SIGNATURE_BYTES);
        Ok(match Source::recognise(start) {
            _ if start.starts_with(bgcode::MAGIC) => Self::BinaryGcode,
            _ if start.starts_with(PACKED_MAGIC) => Self::PackedTexture,
            Ok(Source::Qoi(qoi_codec::Format::Qoi)) => Self::Frames,
            Ok(source) => Self::Image(source),
            Err(_) if gamemaker::is_game_data(start) => Self::GameData,
            Err(LoadError::UnknownFormat { .. })
                if gcode::is_text(start) || gcode::starts_as_gcode(start) =>
            {
                Self::Gcode
            }
            Err(unknown) => return Err(input.failure().cloned().map_or(unknown, LoadError::from)),
        })
    }

    /// The kind of a file that has nothing around its image or its frames.
    pub fn if_bare(input: &mut Input) -> Option<Self> {
        let is_compressed = Compression::recognise(input.peek(4)).is_some();
        Self::of(input).ok().filter(|kind| !is_compressed && matches!(kind, Self::Frames | Self::Image(_)))
    }

    pub fn layer(self) -> Option<Layer> {
        match self {
            Self::Frames | Self::Image(_) | Self::PackedTexture => None,
            Self::Gcode => Some(Layer::Gcode),
            Self::BinaryGcode => Some(Layer::BinaryGcode),
            Self::GameData => Some(Layer::GameData),
        }
    }

    pub fn has_thumbnails(self) -> bool {
        matches!(self, Self::Gcode | Self::BinaryGcode)
    }

    pub fn parser(self, is_compressed: bool) -> Box<dyn Parser> {
        match self {
            Self::Frames => Box::new(Frames::default()),
            Self::Image(_) if is_compressed => Box::new(Single(Some(payload::read_bounded))),
            Self::Image(_) => Box::new(Single(Some(|input| Payload::take(input, usize::MAX)))),
            Self::PackedTexture => Box::new(Single(Some(|input| gamemaker::read_texture(input, usize::MAX)))),
            Self::Gcode => Box::new(Gcode::default()),
            Self::BinaryGcode => Box::new(BinaryGcode::default()),
            Self::GameData => Box::new(GameData::default()),
        }
    }
}

/// A file of one image, and how to read it if that is still to be done.
struct Single(Option<fn(&mut Input) -> Payload>);

impl Parser for Single {
    fn next(&mut self, input: &mut Input) -> Option<Found> {
        self.0.take().map(|read| Ok(read(input)))
    }
}
