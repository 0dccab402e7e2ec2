//! The formats that can be written.

use std::path::Path;

use qoi_codec::Header;

use super::ExportError;
use crate::document::container::Compression;
use crate::document::near_lossless::NearLossless;

pub const DEFAULT_QUALITY: u8 = 75;
pub const MAX_QUALITY: u8 = 100;
pub const DEFAULT_METHOD: u8 = 4;
pub const MAX_METHOD: u8 = 6;

/// A format to write. A `method` trades time for size, from 0 (fast) to 6 (small).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Qoi,
    /// Plain QOI 1.0, of pixels that are chosen to make it small.
    NearLossless(NearLossless),
    /// The draft of QOI with the 14-byte header.
    Draft,
    /// QOI 1.0 inside a compressor's own format.
    Compressed(Compression),
    Png,
    LosslessWebP {
        method: u8,
    },
    LossyWebP {
        quality: u8,
        method: u8,
    },
}

impl Encoding {
    /// The lossless encoding that a file name's extension asks for.
    pub fn for_path(path: &Path) -> Option<Self> {
        if let Some(compression) = Compression::for_path(path) {
            return Some(Self::Compressed(compression));
        }
        let extension = path.extension()?;
        [Self::Qoi, Self::Png, Self::LosslessWebP { method: DEFAULT_METHOD }]
            .into_iter()
            .find(|encoding| extension.eq_ignore_ascii_case(encoding.extension()))
    }

    pub fn extension(self) -> &'static str {
        match self {
            Self::Compressed(compression)
            | Self::NearLossless(NearLossless { compression: Some(compression), .. }) => {
                compression.extension()
            }
            Self::Qoi | Self::NearLossless(_) | Self::Draft => "qoi",
            Self::Png => "png",
            Self::LosslessWebP { .. } | Self::LossyWebP { .. } => "webp",
        }
    }

    /// The name to show a person, without the settings.
    pub fn name(self) -> &'static str {
        match self {
            Self::Qoi => "QOI",
            Self::NearLossless(_) => "QOI near-lossless",
            Self::Draft => "QOI draft",
            Self::Compressed(Compression::Zstd) => "QOI + zstd",
            Self::Compressed(Compression::Lz4) => "QOI + LZ4",
            Self::Compressed(Compression::Gzip) => "QOI + gzip",
            Self::Png => "PNG",
            Self::LosslessWebP { .. } => "WebP lossless",
            Self::LossyWebP { .. } => "WebP lossy",
        }
    }

    /// The name with the settings: "WebP lossy, quality 75, method 4".
    pub fn description(self) -> String {
        let name = self.name();
        match self {
            Self::NearLossless(NearLossless { max_error, method, .. }) => {
                format!("{name}, max error {max_error}, method {method}")
            }
            Self::LosslessWebP { method } => format!("{name}, method {method}"),
            Self::LossyWebP { quality, method } => format!("{name}, quality {quality}, method {method}"),
            _ => name.to_owned(),
        }
    }

    /// Whether the format can hold an image of this size.
    pub fn check_size(self, header: Header) -> Result<(), ExportError> {
        let (format, max_side) = match self {
            Self::Qoi | Self::NearLossless(_) | Self::Draft | Self::Compressed(_) => return Ok(()),
            Self::Png => ("PNG", (1 << 31) - 1),
            Self::LosslessWebP { .. } | Self::LossyWebP { .. } => ("WebP", (1 << 14) - 1),
        };
        let (width, height) = (header.width(), header.height());
        if width.max(height) > max_side {
            return Err(ExportError::TooLarge { format, max_side, width, height });
        }
        Ok(())
    }
}
