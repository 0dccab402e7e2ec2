//! ICO, of whose images the largest is read.

use std::ops::Range;

use image::ImageFormat;

use super::fault::Fault;
use super::picture::Picture;
use super::{decoder, png};

const HEADER_BYTES: usize = 6;
const ENTRY_BYTES: usize = 16;

pub(super) fn read(bytes: &[u8]) -> Result<Picture, Fault> {
    let count = field::<2>(bytes, 4)?;
    let entries = bytes[HEADER_BYTES..].get(..count * ENTRY_BYTES).ok_or(Fault::CutShort)?;
    let icons: Result<Vec<_>, _> =
        entries.as_chunks().0.iter().map(|entry| Icon::new(entry, bytes)).collect();
    let best = icons?.into_iter().rev().max_by_key(|icon| (icon.width * icon.height, icon.depth));
    let best = best.ok_or_else(|| Fault::unreadable("it holds no image"))?;
    let picture =
        if best.image.starts_with(png::SIGNATURE) { png::read(best.image)? } else { best.bitmap()? };
    Ok(Picture { further_frames: picture.further_frames + count as u64 - 1, ..picture })
}

struct Icon<'a> {
    entry: &'a [u8; ENTRY_BYTES],
    image: &'a [u8],
    width: usize,
    height: usize,
    depth: usize,
}

impl<'a> Icon<'a> {
    fn new(entry: &'a [u8; ENTRY_BYTES], file: &'a [u8]) -> Result<Self, Fault> {
        let (len, offset) = (field::<4>(entry, 8)?, field::<4>(entry, 12)?);
        let image = file.get(offset..).and_then(|rest| rest.get(..len)).ok_or(Fault::CutShort)?;
        let side = |side: u8| if side == 0 { 256 } else { usize::from(side) };
        // Entries often leave their depth out.
        let depth = if image.starts_with(png::SIGNATURE) { 32 } else { field::<2>(image, 14)? };
        Ok(Self { entry, image, width: side(entry[0]), height: side(entry[1]), depth })
    }

    /// Gives the decoder a file of this icon alone.
    fn bitmap(&self) -> Result<Picture, Fault> {
        let mut image = self.image.to_vec();
        if let Some(pixels) = self.uncompressed_pixels()? {
            let end = pixels.end;
            let pixels = image.get_mut(pixels).ok_or(Fault::CutShort)?.as_chunks_mut::<4>().0;
            let has_alpha = self.depth == 32 && pixels.iter().any(|pixel| pixel[3] != 0);
            if self.depth == 32 && !has_alpha {
                pixels.iter_mut().for_each(|pixel| pixel[3] = 255);
            }
            // As in Windows, alpha overrules the mask after the pixels. An empty mask often has the wrong size.
            if has_alpha || image[end..].iter().all(|&byte| byte == 0) {
                image.truncate(end);
            }
        }
        let [len, offset] =
            [image.len(), HEADER_BYTES + ENTRY_BYTES].map(|field| (field as u32).to_le_bytes());
        let file = [&[0, 0, 1, 0, 1, 0], &self.entry[..8], &len, &offset, &image].concat();
        decoder::read(ImageFormat::Ico, &file)
    }

    /// Where a bitmap's rows are, after its header and its palette.
    fn uncompressed_pixels(&self) -> Result<Option<Range<usize>>, Fault> {
        let [header_bytes, compression, colors] = [0, 16, 32].map(|at| field::<4>(self.image, at));
        let colors = match colors? {
            _ if self.depth > 8 => 0,
            0 => 1 << self.depth,
            colors => colors.min(256),
        };
        let start = header_bytes?.min(self.image.len()) + 4 * colors;
        let len = (self.width * self.depth).div_ceil(32) * 4 * self.height;
        Ok((compression? == 0).then_some(start..start + len))
    }
}

/// The little-endian number of `N` bytes at `at`.
fn field<const N: usize>(bytes: &[u8], at: usize) -> Result<usize, Fault> {
    let field = bytes.get(at..at + N).ok_or(Fault::CutShort)?;
    Ok(field.iter().rfold(0, |value, &byte| value << 8 | usize::from(byte)))
}
