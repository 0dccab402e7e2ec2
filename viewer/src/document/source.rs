//! The formats that can be opened, told apart by content.

use std::path::Path;

use qoi_codec::Format;

use super::LoadError;

/// The file name extensions of the formats that can be opened, in lower case.
pub const EXTENSIONS: &[&str] = &[
    "qoi", "png", "apng", "jpg", "jpeg", "jpe", "jfif", "jif", "jfi", "pjpeg", "pjp", "mpo", "webp", "bmp",
    "dib", "gif", "tga", "tif", "tiff", "ico", "ppm", "pgm", "pbm", "pnm", "pam",
];

/// The formats that can be opened, for a person to read.
pub const FORMATS: &str = "QOI, PNG, JPEG, WebP, BMP, GIF, TGA, TIFF, ICO, PPM, PGM or PAM";

/// Enough of a file's start to recognise it. TGA, which has no magic, needs the most.
pub(super) const SIGNATURE_BYTES: usize = 18;

/// Whether a file met in a folder is worth opening. Its content still decides the format.
pub fn has_image_extension(path: &Path) -> bool {
    path.extension().is_some_and(|found| EXTENSIONS.iter().any(|known| found.eq_ignore_ascii_case(known)))
}

/// Where a document's pixels came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Qoi(Format),
    Png,
    Jpeg,
    WebP,
    Bmp,
    Gif,
    Tga,
    Tiff,
    Ico,
    Pbm,
    Pgm,
    Ppm,
    Pam,
    /// No file, as after a paste.
    Pixels,
}

impl Source {
    /// Names the format from a file's start. Drafts count as QOI 1.0 here: only decoding tells them apart.
    pub fn recognise(bytes: &[u8]) -> Result<Self, LoadError> {
        Ok(match bytes {
            [] => return Err(LoadError::Empty),
            _ if b"qoif".starts_with(&bytes[..bytes.len().min(4)]) => Self::Qoi(Format::Qoi),
            [b'f', b'i', b'o', b'q', ..] => Self::Qoi(Format::GameMaker),
            [0x89, b'P', b'N', b'G', ..] => Self::Png,
            [0xff, 0xd8, 0xff, ..] => Self::Jpeg,
            [b'R', b'I', b'F', b'F', _, _, _, _, b'W', b'E', b'B', b'P', ..] => Self::WebP,
            [b'G', b'I', b'F', b'8', ..] => Self::Gif,
            // 42 is classic TIFF and 43 is BigTIFF.
            [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => Self::Tiff,
            [b'B', b'M', ..] => Self::Bmp,
            [b'P', kind @ b'1'..=b'7', b'\t'..=b'\r' | b' ' | b'#', ..] => match kind {
                b'1' | b'4' => Self::Pbm,
                b'2' | b'5' => Self::Pgm,
                b'3' | b'6' => Self::Ppm,
                _ => Self::Pam,
            },
            _ if let Some(format) = unsupported_format(bytes) => {
                return Err(LoadError::UnsupportedFormat { format });
            }
            _ if has_tga_header(bytes) => Self::Tga,
            // The count of images, and the first one's count of planes.
            [0, 0, 1, 0, 1..=255, 0, _, _, _, _, 0 | 1, 0, ..] => Self::Ico,
            _ => return Err(LoadError::UnknownFormat { magic: bytes[..bytes.len().min(4)].to_vec() }),
        })
    }

    pub fn is_qoi(self) -> bool {
        matches!(self, Self::Qoi(_))
    }

    /// The name for programs.
    pub fn id(self) -> String {
        match self {
            Self::Qoi(format) => format.name().to_owned(),
            _ => self.name().to_ascii_lowercase(),
        }
    }

    /// The name to show a person.
    pub fn name(self) -> &'static str {
        match self {
            Self::Qoi(Format::Draft12) => "QOI draft (12-byte header)",
            Self::Qoi(Format::Draft14) => "QOI draft (14-byte header)",
            Self::Qoi(Format::GameMaker) => "GameMaker QOI (fioq)",
            Self::Qoi(_) => "QOI",
            Self::Png => "PNG",
            Self::Jpeg => "JPEG",
            Self::WebP => "WebP",
            Self::Bmp => "BMP",
            Self::Gif => "GIF",
            Self::Tga => "TGA",
            Self::Tiff => "TIFF",
            Self::Ico => "ICO",
            Self::Pbm => "PBM",
            Self::Pgm => "PGM",
            Self::Ppm => "PPM",
            Self::Pam => "PAM",
            Self::Pixels => "pixels",
        }
    }
}

/// The name of a well-known format that is not read.
fn unsupported_format(bytes: &[u8]) -> Option<&'static str> {
    const SIGNATURES: &[(usize, &[u8], &str)] = &[
        (4, b"ftypavi", "AVIF"),
        (4, b"ftyphe", "HEIC"),
        // These two brands leave the codec open.
        (4, b"ftypmif", "HEIF (HEIC or AVIF)"),
        (4, b"ftypmsf", "HEIF (HEIC or AVIF)"),
        (0, b"\xff\x0a", "JPEG XL"),
        (4, b"JXL \r\n", "JPEG XL"),
        (4, b"jP  \r\n", "JPEG 2000"),
        (0, b"\xff\x4f\xff\x51", "JPEG 2000"),
        (0, b"\x76\x2f\x31\x01", "OpenEXR"),
        (0, b"DDS ", "DDS"),
        (0, b"8BPS", "Photoshop (PSD)"),
        (0, b"\xabKTX ", "KTX"),
        (0, b"#?RADIANCE", "Radiance HDR"),
        (0, b"PF\n", "PFM"),
        (0, b"Pf\n", "PFM"),
        (0, b"gimp xcf", "GIMP (XCF)"),
    ];
    let found = |at: usize, signature| bytes.get(at..).is_some_and(|rest| rest.starts_with(signature));
    SIGNATURES.iter().find(|(at, signature, _)| found(*at, signature)).map(|(.., name)| *name)
}

/// TGA has no magic, but few other files give every field of its header a legal value.
fn has_tga_header(bytes: &[u8]) -> bool {
    let Some(header) = bytes.first_chunk::<SIGNATURE_BYTES>() else { return false };
    let [_, map_type, image_type, _, _, _, _, map_depth, .., w0, w1, h0, h1, depth, descriptor] = *header;
    let has_map = map_type == 1 && matches!(map_depth, 15 | 16 | 24 | 32);
    let fits_its_type = match image_type {
        1 | 9 => has_map && matches!(depth, 8 | 16),
        2 | 10 => matches!(depth, 15 | 16 | 24 | 32),
        3 | 11 => matches!(depth, 8 | 16),
        _ => false,
    };
    fits_its_type && (has_map || map_type == 0) && [w0, w1] != [0, 0] && [h0, h1] != [0, 0] && descriptor < 64
}
