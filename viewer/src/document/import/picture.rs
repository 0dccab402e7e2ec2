//! What reading any format gives.

use qoi_codec::{Channels, Colorspace, Header};

use super::metadata::Metadata;
use crate::document::profile::ColorModel;
use crate::document::{LoadError, Warning, check_pixel_limit};

/// The pixels as they are stored, neither turned nor converted, and what else the file holds.
pub(super) struct Picture {
    pub width: u32,
    pub height: u32,
    /// Four bytes each: RGBA, or the inks where `model` is CMYK.
    pub pixels: Vec<u8>,
    /// A byte for each pixel of a CMYK picture with alpha.
    pub alpha_of_inks: Vec<u8>,
    pub model: ColorModel,
    pub has_alpha: bool,
    /// The depth of the file's samples.
    pub bits: u16,
    pub extra_channels: u64,
    pub further_frames: u64,
    pub metadata: Metadata,
    pub warnings: Vec<Warning>,
}

impl Picture {
    /// A blank picture, if its size is allowed.
    pub fn new(width: u32, height: u32, model: ColorModel) -> Result<Self, LoadError> {
        Self::with_room(width, height, model, 4)
    }

    /// Like [`Self::new`], for a decoder that needs more bytes for each pixel at first.
    pub fn with_room(width: u32, height: u32, model: ColorModel, bytes: u8) -> Result<Self, LoadError> {
        let header = Header::new(width, height, Channels::Rgba, Colorspace::Srgb)?;
        check_pixel_limit(header)?;
        let pixels = zeroed(header.pixel_count() * u64::from(bytes.max(4)));
        Ok(Self {
            width,
            height,
            pixels: pixels.ok_or(LoadError::OutOfMemory { width, height })?,
            alpha_of_inks: Vec::new(),
            model,
            has_alpha: false,
            bits: 8,
            extra_channels: 0,
            further_frames: 0,
            metadata: Metadata::default(),
            warnings: Vec::new(),
        })
    }

    pub fn pixel_count(&self) -> usize {
        self.width as usize * self.height as usize
    }

    pub fn alphas(&mut self) -> impl Iterator<Item = &mut u8> {
        self.pixels.as_chunks_mut::<4>().0.iter_mut().map(|[.., alpha]| alpha)
    }

    pub fn drop_alpha(&mut self) {
        self.alphas().for_each(|alpha| *alpha = 255);
        self.has_alpha = false;
    }

    /// For the formats whose writers often fill in no alpha.
    pub fn drop_alpha_if_all_zeros(&mut self) {
        if self.has_alpha && self.alphas().all(|alpha| *alpha == 0) {
            self.drop_alpha();
            self.warnings.push(Warning::ZeroAlpha);
        }
    }
}

/// Zeroed pages cost nothing until written, so a header that lies about the size does no harm.
pub(super) fn zeroed(len: u64) -> Option<Vec<u8>> {
    bytemuck::allocation::try_zeroed_vec(usize::try_from(len).ok()?).ok()
}
