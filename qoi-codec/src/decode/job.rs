//! One file's way from its header to its pixels and its verdict.

use alloc::vec::Vec;

#[cfg(feature = "rayon")]
use super::strips;
use super::{Canvas, Image, Room, Target, decode_ops};
use crate::header::HEADER_LEN;
use crate::level::Engine;
use crate::op::MAX_RUN;
use crate::outline::Outline;
use crate::scan::Extent;
use crate::state::State;
use crate::{Error, Format, Header, Ops, prefer_huge_pages};

/// A file whose header has been read and admitted.
pub(super) struct Job<'a> {
    pub file: &'a [u8],
    pub header: Header,
    pub format: Format,
    pub engine: Engine,
    pub target: Target,
    /// Bytes from the start of one row to that of the next.
    pub stride: u64,
    pub threads: bool,
}

impl Job<'_> {
    pub fn output_header(&self) -> Header {
        self.header.with_channels(self.target.channels())
    }

    pub fn row_len(&self) -> u64 {
        self.target.layout.row_len(self.header)
    }

    fn output_bytes(&self) -> u64 {
        self.stride.saturating_mul(self.header.height().into())
    }

    /// Refuses a file that is too short for its pixels even if every op is a full run.
    pub fn check_plausible(&self) -> Result<(), Error> {
        let most_pixels = (self.file.len() - self.format.header_len()) as u64 * u64::from(MAX_RUN);
        if self.header.pixel_count() <= most_pixels {
            return Ok(());
        }
        Outline::new(self.file, self.header, self.format, self.engine).damage.map_or(Ok(()), Err)
    }

    pub fn allocate_zeroed(&self) -> Result<Vec<u8>, Error> {
        let pixels =
            usize::try_from(self.output_bytes()).ok().and_then(|len| bytemuck::try_zeroed_vec(len).ok());
        pixels.ok_or(Error::OutOfMemory { bytes: self.output_bytes() })
    }

    pub fn decode_to_vec(&self) -> Result<(Image, Outline), Error> {
        let mut pixels = Vec::new();
        let extent = if self.threads || self.stride > self.row_len() {
            pixels = self.allocate_zeroed()?;
            prefer_huge_pages(&mut pixels);
            self.paint(&mut pixels, self.header.pixel_count())
        } else {
            let len = self.output_header().decoded_len().filter(|&len| pixels.try_reserve_exact(len).is_ok());
            let len = len.ok_or(Error::OutOfMemory { bytes: self.output_bytes() })?;
            prefer_huge_pages(pixels.spare_capacity_mut());
            Room::append(&mut pixels, len, |room| {
                let mut canvas = Canvas::packed(self.target, room);
                let extent = self.paint_in_turn(&mut canvas);
                (canvas.row, extent)
            })
        };
        Ok((Image::new(self.output_header(), self.format, pixels), self.judge(extent)))
    }

    /// Judges the file, given how far painting the whole image read it.
    pub fn judge(&self, extent: Option<Extent>) -> Outline {
        match extent {
            Some(extent) => Outline::from_extent(self.file, self.header, extent, self.engine),
            None => Outline::new(self.file, self.header, self.format, self.engine),
        }
    }

    /// Decodes the first `pixels`, or until the file ends. Returns how far it read a 1.0 file.
    pub fn paint(&self, output: &mut [u8], pixels: u64) -> Option<Extent> {
        #[cfg(feature = "rayon")]
        if self.threads && self.format == Format::Qoi {
            let (mut state, setting) = (State::START, (self.engine, self.target, strips::SIZES));
            let done = strips::decode(setting, &mut state, &self.file[HEADER_LEN..], output, pixels as usize);
            return Some(done.plus_pixels(state.run));
        }
        self.paint_in_turn(&mut Canvas::new(self.target, output, 0..pixels as usize))
    }

    fn paint_in_turn(&self, canvas: &mut Canvas<'_>) -> Option<Extent> {
        if self.format != Format::Qoi {
            self.paint_draft(canvas);
            return None;
        }
        let mut state = State::START;
        let done = decode_ops(self.engine, &mut state, &self.file[HEADER_LEN..], canvas);
        Some(done.plus_pixels(state.run))
    }

    #[cold]
    fn paint_draft(&self, canvas: &mut Canvas<'_>) {
        const BATCH_LEN: usize = 4096;
        let (mut batch, mut len) = ([0; BATCH_LEN + 4], 0);
        let mut write = |pixels: &mut [u8]| {
            self.target.reorder(pixels);
            canvas.write(pixels);
        };
        let (pixel_len, forced_bits) = (self.target.channels().count(), self.target.forced_bits());
        for op in Ops::new(self.file, Outline::new(self.file, self.header, self.format, self.engine)) {
            let word = u32::from_le_bytes(op.pixel().into()) | forced_bits;
            for _ in 0..op.pixel_count() {
                batch[len..][..4].copy_from_slice(&word.to_le_bytes());
                len += pixel_len;
                if len >= BATCH_LEN {
                    write(&mut batch[..core::mem::take(&mut len)]);
                }
            }
        }
        write(&mut batch[..len]);
    }
}
