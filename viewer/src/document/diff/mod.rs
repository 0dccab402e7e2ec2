//! How an image differs from a reference, and which mistake of an encoder is behind it.

mod causes;
mod ops;
mod pixels;
mod repair;

pub use causes::{as_meant, cause_json, cause_line, diagnose, is_encoders_work};
pub use ops::{ByteChange, OpAt, OpMismatch, WrongPixel, describe_op};
pub use pixels::PixelDiff;
pub use repair::{REPAIR_HINT, RepairError, doubt_warning, open_repaired};

use super::Document;

/// The comparison of an image with a reference. Where they agree it costs one pass over the pixels.
#[derive(Debug)]
pub struct Diff {
    /// `None` if the two differ in size.
    pub pixels: Option<PixelDiff>,
    pub first: Option<WrongPixel>,
    is_damaged: bool,
}

impl Diff {
    /// A pixel is wrong if a channel is off by more than `tolerance`, or if a damaged file lacks it.
    pub fn between(image: &Document, reference: &Document, tolerance: u8) -> Self {
        let is_same_size = (image.width(), image.height()) == (reference.width(), reference.height());
        let pixels = is_same_size.then(|| {
            let held = image.damage().map_or(image.header().pixel_count(), |damage| damage.pixels_found);
            PixelDiff::between(&image.pixels()[..4 * held as usize], reference.pixels(), tolerance)
        });
        let first = pixels.as_ref().and_then(PixelDiff::first);
        Self {
            pixels,
            first: first.map(|position| WrongPixel::at(image, reference, position)),
            is_damaged: image.damage().is_some(),
        }
    }

    /// A file that does not decode agrees with nothing.
    pub fn agrees(&self) -> bool {
        !self.is_damaged && self.pixels.as_ref().is_some_and(|pixels| pixels.count == 0)
    }
}
