//! What a conversion can drop.

use std::fmt;

use super::text::counted;

/// Something that the input has and the output will not. It reads as the object of "drops".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Loss {
    Depth {
        bits: u16,
    },
    Cmyk,
    ColorProfile,
    /// A gamma or primaries other than those of sRGB, declared without a profile.
    ColorTags,
    FurtherFrames(u64),
    /// Those of a container whose default image was taken.
    OtherImages,
    /// Channels that are neither colour nor alpha.
    ExtraChannels(u64),
    /// Exif beyond the orientation, or XMP.
    Metadata,
    Alpha,
    /// A near-lossless search may move each colour value this far.
    Detail {
        max_error: u8,
    },
    HiddenColor,
    LinearFlag,
    TrailingBytes(u64),
    /// The input is damaged, and the output will look whole.
    Damage(qoi_codec::Error),
}

impl fmt::Display for Loss {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Depth { bits } => write!(f, "{bits}-bit depth (rounded to 8 bits)"),
            Self::Cmyk => f.write_str("the CMYK inks (approximated in RGB)"),
            Self::ColorProfile => f.write_str("the ICC colour profile"),
            Self::ColorTags => f.write_str("the gamma or primaries that the file declares"),
            Self::FurtherFrames(count) => f.write_str(&counted(count, "further frame")),
            Self::OtherImages => f.write_str("the file's other images"),
            Self::ExtraChannels(count) => f.write_str(&counted(count, "extra channel")),
            Self::Metadata => f.write_str("the Exif or XMP metadata"),
            Self::Alpha => f.write_str("alpha"),
            Self::Detail { max_error } => {
                write!(f, "fine detail (lossy: colour values move by at most {max_error})")
            }
            Self::HiddenColor => f.write_str("the colour under zero alpha (lossy)"),
            Self::LinearFlag => f.write_str("the linear colourspace flag"),
            Self::TrailingBytes(count) => write!(f, "{} after the end marker", counted(count, "byte")),
            Self::Damage(cause) => write!(f, "the damaged part ({cause})"),
        }
    }
}
