//! A TIFF's strips or tiles, decompressed.

use std::borrow::Cow;
use std::io::{self, Cursor, Read};

use tiff::TiffError;
use tiff::decoder::{Decoder, Limits};
use tiff::tags::Tag;

use super::kind::{Colors, Compression, Kind};
use crate::document::LoadError;
use crate::document::import::directory::Directory;
use crate::document::import::fault::Fault;
use crate::document::import::jpeg::libjpeg::{self, Output};
use crate::document::import::picture::zeroed;

pub(super) struct Chunks<'a> {
    image: Directory<'a>,
    kind: &'a Kind,
    /// Each one's offset and length in the file, plane after plane.
    places: Vec<(u64, u64)>,
    width: usize,
    height: usize,
    row_bytes: usize,
    has_reversed_bits: bool,
}

/// A rectangle of the picture.
pub(super) struct Chunk<'a> {
    pub left: usize,
    pub top: usize,
    pub width: usize,
    /// Rows of all samples or, in a planar image, of each used one.
    pub planes: Vec<Cow<'a, [u8]>>,
    pub row_bytes: usize,
    pub is_big_endian: bool,
}

impl<'a> Chunks<'a> {
    pub fn new(image: Directory<'a>, kind: &'a Kind) -> Result<Self, Fault> {
        /// A tile may be wider than a small picture. Without a bound, its padding could take any time.
        const WIDEST_NEEDLESS_TILE: u64 = 4096;
        let whole_width = u64::from(kind.width);
        let width = image.number_or(Tag::TileWidth, whole_width)?;
        let height = image.number_or(Tag::TileLength, image.number_or(Tag::RowsPerStrip, u64::MAX)?)?;
        if !(1..=whole_width + WIDEST_NEEDLESS_TILE).contains(&width) || height == 0 {
            return Err(Fault::unreadable("its strips or tiles have an impossible size"));
        }
        let (offsets, lengths) = match image.has(Tag::TileOffsets) {
            true => (Tag::TileOffsets, Tag::TileByteCounts),
            false => (Tag::StripOffsets, Tag::StripByteCounts),
        };
        let lengths = image.numbers(lengths)?.chain(std::iter::repeat(0));
        let samples = if kind.is_planar { 1 } else { kind.samples };
        Ok(Self {
            image,
            kind,
            places: image.numbers(offsets)?.zip(lengths).collect(),
            width: width as usize,
            height: height.min(kind.height.into()) as usize,
            row_bytes: (width as usize * samples * usize::from(kind.bits)).div_ceil(8),
            has_reversed_bits: image.number_or(Tag::FillOrder, 1)? == 2,
        })
    }

    /// How many cover the picture once.
    pub fn count(&self) -> usize {
        self.across() * (self.kind.height as usize).div_ceil(self.height)
    }

    pub fn decode(&self, index: usize) -> Result<Chunk<'a>, Fault> {
        let kind = self.kind;
        let (left, top) = (index % self.across() * self.width, index / self.across() * self.height);
        let rows = self.height.min(kind.height as usize - top);
        let planes = kind.used_samples().take(if kind.is_planar { usize::MAX } else { 1 });
        let planes = planes.map(|plane| self.decompress(plane * self.count() + index, rows));
        Ok(Chunk {
            left,
            top,
            width: self.width.min(kind.width as usize - left),
            planes: planes.collect::<Result<_, _>>()?,
            row_bytes: self.row_bytes,
            is_big_endian: if kind.predictor == 1 {
                self.image.is_big_endian
            } else {
                cfg!(target_endian = "big")
            },
        })
    }

    fn across(&self) -> usize {
        (self.kind.width as usize).div_ceil(self.width)
    }

    fn decompress(&self, index: usize, rows: usize) -> Result<Cow<'a, [u8]>, Fault> {
        let kind = self.kind;
        let needed = rows as u64 * self.row_bytes as u64;
        let place = self.places.get(index).filter(|(offset, _)| *offset > 0);
        let &(offset, len) =
            place.ok_or_else(|| Fault::unreadable("some of its strips or tiles are missing"))?;
        let mut stored = Cow::from(match kind.compression {
            Compression::None if (1..needed).contains(&len) => return Err(Fault::CutShort),
            Compression::None => self.image.slice(offset, needed)?,
            _ => self.image.slice(offset, len)?,
        });
        // libtiff leaves JPEG data as it is.
        if self.has_reversed_bits && kind.compression != Compression::Jpeg {
            stored.to_mut().iter_mut().for_each(|byte| *byte = byte.reverse_bits());
        }
        if kind.compression == Compression::None {
            return Ok(stored);
        }

        let mut samples =
            zeroed(needed).ok_or(LoadError::OutOfMemory { width: kind.width, height: kind.height })?;
        match kind.compression {
            Compression::Jpeg => {
                let output =
                    if matches!(kind.colors, Colors::YCbCr) { Output::RgbOfYCbCr } else { Output::Stored };
                libjpeg::decode(
                    self.image.bytes(Tag::JPEGTables)?,
                    &stored,
                    output,
                    self.row_bytes,
                    &mut samples,
                )?;
            }
            Compression::Zstandard => {
                let unpacked =
                    zstd::Decoder::with_buffer(&*stored).and_then(|mut zstd| zstd.read_exact(&mut samples));
                unpacked.map_err(TiffError::from)?;
                if kind.predictor != 1 {
                    self.plain_file(&samples, Compression::None, rows)?.read_image_bytes(&mut samples)?;
                }
            }
            compression => self.plain_file(&stored, compression, rows)?.read_image_bytes(&mut samples)?,
        }
        Ok(samples.into())
    }

    /// Wraps one chunk as a grey picture in one strip. The `tiff` crate undoes its compression and predictor
    /// then, without interpreting the colours or the layout, many of which it refuses or gets wrong.
    fn plain_file(
        &self,
        data: &[u8],
        compression: Compression,
        rows: usize,
    ) -> Result<Decoder<Cursor<Vec<u8>>>, Fault> {
        const HEADER_BYTES: usize = 8;
        const LONG: u16 = 4;
        let kind = self.kind;
        let (width, samples, bits) = match kind.predictor != 1 || compression == Compression::Group4 {
            true => (self.width, if kind.is_planar { 1 } else { kind.samples }, kind.bits.into()),
            false => (self.row_bytes, 1, 8),
        };
        let tags = [
            (Tag::ImageWidth, width),
            (Tag::ImageLength, rows),
            (Tag::BitsPerSample, bits),
            (Tag::Compression, compression as usize),
            (Tag::PhotometricInterpretation, 1),
            (Tag::StripOffsets, HEADER_BYTES),
            (Tag::SamplesPerPixel, samples),
            (Tag::StripByteCounts, data.len()),
            (Tag::Predictor, kind.predictor.into()),
            (Tag::SampleFormat, if kind.predictor == 3 { 3 } else { 1 }),
        ];
        // The samples' byte order is that of the whole file.
        let is_big_endian = self.image.is_big_endian;
        let short = if is_big_endian { u16::to_be_bytes } else { u16::to_le_bytes };
        let long = if is_big_endian { u32::to_be_bytes } else { u32::to_le_bytes };
        let long = |value: usize| {
            u32::try_from(value).map(long).map_err(|_| Fault::Unsupported("a strip of over 4 GB".into()))
        };

        let mut file = Vec::with_capacity(data.len() + 256);
        file.extend(if is_big_endian { b"MM\0*" } else { b"II*\0" });
        file.extend(long(HEADER_BYTES + data.len())?);
        file.extend(data);
        file.extend(short(tags.len() as u16));
        for (tag, value) in tags {
            file.extend([short(tag.to_u16()), short(LONG)].as_flattened());
            file.extend([long(1)?, long(value)?].as_flattened());
        }
        file.extend(long(0)?);
        Ok(Decoder::new(Cursor::new(file))?.with_limits(Limits::unlimited()))
    }
}

impl From<TiffError> for Fault {
    fn from(error: TiffError) -> Self {
        match error {
            TiffError::IoError(error) if error.kind() == io::ErrorKind::UnexpectedEof => Self::CutShort,
            TiffError::IoError(error) => {
                Self::Unreadable(format!("its compressed data is damaged ({error})"))
            }
            other => Self::unreadable(other),
        }
    }
}
