//! What a person must be told about how a picture was read.

use std::fmt;

/// A choice that was made in reading a file, and that may be the wrong one. It reads as a clause.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Warning {
    /// Many programs leave a fourth byte at zero, and mean nothing by it.
    ZeroAlpha,
    /// A TGA has values for alpha, and says that it has none.
    UnusedAlpha,
    /// A BMP has values in the bytes that it calls unused.
    UndeclaredAlpha,
    /// Data is left over after the last pixel, as when damage has put a decoder out of step.
    ExcessData,
    /// A progressive JPEG ends properly, but before its last refinements.
    MissingScans,
    /// Floating-point samples lie outside 0 to 1, as in HDR images and measurements.
    Clipped,
    /// The file calls the image that was read a reduced copy of another.
    Preview,
    UnusableProfile,
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::ZeroAlpha => "its alpha is all zeros, so it is read as opaque",
            Self::UnusedAlpha => "its header declares no alpha, so the alpha that it holds is ignored",
            Self::UndeclaredAlpha => "its header declares no alpha, but its spare bytes are read as alpha",
            Self::ExcessData => "it has more data than its pixels need, so it may be damaged",
            Self::MissingScans => "it lacks its last scans, and so some detail",
            Self::Clipped => "it has values beyond black and white, which are clipped",
            Self::Preview => "it is marked as a preview, and the file has no full image that can be read",
            Self::UnusableProfile => "its colour profile cannot be applied, so its colours may look wrong",
        })
    }
}
