//! What a person must be told about how a picture was read.

use std::fmt;

/// A choice that was made in reading a file, and that may be the wrong one. It reads as a clause.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Warning {
    /// Many programs leave a fourth byte at zero, and mean nothing by it.
    ZeroAlpha,
    /// The file calls the image that was read a reduced copy of another.
    Preview,
    UnusableProfile,
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::ZeroAlpha => "its alpha is all zeros, so it is read as opaque",
            Self::Preview => "this is only a preview, as the full image cannot be read",
            Self::UnusableProfile => "its colour profile cannot be applied, so its colours may look wrong",
        })
    }
}
