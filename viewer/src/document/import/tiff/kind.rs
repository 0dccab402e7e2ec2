//! The kinds of TIFF image that are known to be read right. Any other is refused by name.

use tiff::tags::Tag;

use crate::document::import::directory::Directory;
use crate::document::import::fault::Fault;
use crate::document::import::samples::to_byte;
use crate::document::profile::ColorModel;
use crate::document::text::counted;

pub(super) struct Kind {
    pub width: u32,
    pub height: u32,
    pub colors: Colors,
    /// How many a pixel has: its colours first, and then alpha and other channels in any order.
    pub samples: usize,
    pub bits: u8,
    pub is_float: bool,
    pub alpha: Option<Alpha>,
    /// Whether each channel is stored by itself.
    pub is_planar: bool,
    pub compression: Compression,
    /// As TIFF numbers them, with 1 for none.
    pub predictor: u16,
}

pub(super) enum Colors {
    Grey {
        is_inverted: bool,
    },
    Palette(Vec<[u8; 3]>),
    Rgb,
    /// Only in JPEG data, which is decoded to RGB.
    YCbCr,
    Cmyk,
}

#[derive(Clone, Copy)]
pub(super) struct Alpha {
    pub sample: usize,
    pub is_premultiplied: bool,
}

/// With TIFF's numbers for them.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Compression {
    None = 1,
    Group4 = 4,
    Lzw = 5,
    Jpeg = 7,
    Deflate = 8,
    PackBits = 32773,
    Zstandard = 50000,
}

impl Kind {
    pub fn of(image: Directory) -> Result<Self, Fault> {
        const MOST_SAMPLES: u64 = 256;
        let compression = compression(image.number_or(Tag::Compression, 1)?)?;
        let samples = image.number_or(Tag::SamplesPerPixel, 1)?;
        let bits = same_for_all(image, Tag::BitsPerSample, "depths")?;
        let format = same_for_all(image, Tag::SampleFormat, "number formats")?;
        let is_planar = samples > 1 && image.number_or(Tag::PlanarConfiguration, 1)? == 2;
        let photometric = image.number_or(Tag::PhotometricInterpretation, u64::MAX)?;
        let refusal = || {
            let (channels, bits) = (counted(samples, "channel"), counted(bits, "bit"));
            let (colors, format) = (color_name(photometric), format_name(format));
            Fault::Unsupported(format!("its kind of pixels ({colors}, {channels} of {bits}{format})"))
        };

        let is_float = match (format, bits) {
            // 4 is "undefined", which is to be read as 1.
            (1 | 4, 1..=16 | 32 | 64) => false,
            (3, 16 | 32 | 64) => true,
            _ => return Err(refusal()),
        };
        let colors = match photometric {
            0 | 1 => Colors::Grey { is_inverted: photometric == 0 },
            2 => Colors::Rgb,
            // Writers disagree on alpha beside an index of under a byte.
            3 if !is_float && bits <= 16 && (samples == 1 || bits >= 8) => {
                Colors::Palette(palette(image, 1 << bits)?)
            }
            5 if image.number_or(INK_SET, 1)? == 1 => Colors::Cmyk,
            6 if compression == Compression::Jpeg && samples == 3 && !is_planar => Colors::YCbCr,
            _ => return Err(refusal()),
        };
        let fits_compression = match compression {
            Compression::Group4 => bits == 1 && samples == 1,
            Compression::Jpeg => bits == 8,
            _ => true,
        };
        if !fits_compression || !(colors.samples() as u64..=MOST_SAMPLES).contains(&samples) {
            return Err(refusal());
        }
        let predictor = match (compression, image.number_or(Tag::Predictor, 1)?) {
            // libtiff neither writes nor reads these with a predictor, whatever the tag says.
            (Compression::None | Compression::PackBits | Compression::Group4 | Compression::Jpeg, _)
            | (_, 1) => 1,
            (_, 2) if matches!(bits, 8 | 16 | 32 | 64) => 2,
            (_, 3) if is_float => 3,
            (_, other) => return Err(Fault::Unsupported(format!("predictor {other} on {bits}-bit samples"))),
        };
        let side = |tag| Ok::<_, Fault>(u32::try_from(image.number_or(tag, 0)?).unwrap_or(u32::MAX));
        Ok(Self {
            width: side(Tag::ImageWidth)?,
            height: side(Tag::ImageLength)?,
            alpha: alpha(image, colors.samples(), samples as usize)?,
            colors,
            samples: samples as usize,
            bits: bits as u8,
            is_float,
            is_planar,
            compression,
            predictor,
        })
    }

    /// The samples that make the picture: its colours, and then its alpha.
    pub fn used_samples(&self) -> impl Iterator<Item = usize> {
        (0..self.colors.samples()).chain(self.alpha.map(|alpha| alpha.sample))
    }
}

impl Colors {
    pub fn samples(&self) -> usize {
        match self {
            Self::Grey { .. } | Self::Palette(_) => 1,
            Self::Rgb | Self::YCbCr => 3,
            Self::Cmyk => 4,
        }
    }

    pub fn model(&self) -> ColorModel {
        match self {
            Self::Grey { .. } => ColorModel::Grey,
            Self::Palette(_) | Self::Rgb | Self::YCbCr => ColorModel::Rgb,
            Self::Cmyk => ColorModel::Cmyk,
        }
    }
}

const INK_SET: Tag = Tag::Unknown(332);

fn compression(number: u64) -> Result<Compression, Fault> {
    let name = match number {
        1 => return Ok(Compression::None),
        4 => return Ok(Compression::Group4),
        5 => return Ok(Compression::Lzw),
        7 => return Ok(Compression::Jpeg),
        8 | 32946 => return Ok(Compression::Deflate),
        32773 => return Ok(Compression::PackBits),
        50000 => return Ok(Compression::Zstandard),
        2 | 3 | 32771 => "Group 3 fax",
        6 => "old-style JPEG",
        32909 => "PixarLog",
        34661 => "JBIG",
        34676 | 34677 => "SGI LogLuv",
        33003 | 33005 | 34712 => "JPEG 2000",
        34887 => "LERC",
        34925 => "LZMA",
        50001 => "WebP",
        50002 | 52546 => "JPEG XL",
        _ => &format!("number {number}"),
    };
    Err(Fault::Unsupported(format!("its compression ({name})")))
}

fn color_name(photometric: u64) -> &'static str {
    match photometric {
        0 | 1 => "grey",
        2 => "RGB",
        3 => "palette",
        4 => "mask",
        5 => "inks",
        6 => "YCbCr",
        8..=10 => "Lab",
        32803 | 34892 => "camera raw",
        32844 | 32845 => "LogLuv",
        _ => "unknown colours",
    }
}

fn format_name(format: u64) -> &'static str {
    match format {
        2 => ", signed",
        3 => ", floating-point",
        5 | 6 => ", complex",
        _ => "",
    }
}

/// The value of a tag that has one for each channel. Both such tags default to 1.
fn same_for_all(image: Directory, tag: Tag, what: &str) -> Result<u64, Fault> {
    let first = image.number_or(tag, 1)?;
    if image.numbers(tag)?.any(|value| value != first) {
        return Err(Fault::Unsupported(format!("a mix of {what} among its channels")));
    }
    Ok(first)
}

fn alpha(image: Directory, colors: usize, samples: usize) -> Result<Option<Alpha>, Fault> {
    const PREMULTIPLIED: u64 = 1;
    const STRAIGHT: u64 = 2;
    // A writer that leaves the tag out means a lone extra channel as alpha.
    let is_implied = samples == colors + 1 && !image.has(Tag::ExtraSamples);
    let meanings = image.numbers(Tag::ExtraSamples)?.chain(is_implied.then_some(STRAIGHT));
    let found =
        (colors..samples).zip(meanings).find(|(_, meaning)| matches!(*meaning, PREMULTIPLIED | STRAIGHT));
    Ok(found.map(|(sample, meaning)| Alpha { sample, is_premultiplied: meaning == PREMULTIPLIED }))
}

fn palette(image: Directory, len: usize) -> Result<Vec<[u8; 3]>, Fault> {
    let map = image.numbers(Tag::ColorMap)?;
    if map.len() != 3 * len {
        return Err(Fault::unreadable("its palette is missing, or of the wrong size"));
    }
    let map: Vec<u16> = map.map(|value| value as u16).collect();
    // The values should span 16 bits, but many writers put a byte in one half.
    let narrow = match map.iter().fold(0, |used, value| used | value).to_be_bytes() {
        [0, _] => |value| value as u8,
        [_, 0] => |value| (value >> 8) as u8,
        _ => to_byte,
    };
    // All reds come first, then all greens, then all blues.
    Ok((0..len).map(|index| [0, 1, 2].map(|channel| narrow(map[channel * len + index]))).collect())
}
