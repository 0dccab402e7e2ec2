//! Saving to a path without putting an existing file at risk.

use std::fs::File;
use std::ops::Deref;
use std::path::Path;

use image::metadata::{Cicp, CicpTransferCharacteristics};
use image::{DynamicImage, EncodableLayout, ImageBuffer, ImageEncoder, ImageResult, PixelWithColorType};

use crate::staging::{Existing, Staged};
use crate::{Colorspace, QoiEncoder};

/// Adds [`save_qoi`](Self::save_qoi) to [`DynamicImage`] and [`ImageBuffer`].
///
/// ```
/// use qoi_image_plugin::SaveQoi;
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("black.qoi");
///
/// image::RgbImage::new(64, 64).save_qoi(&path)?;
/// assert_eq!(qoi_image_plugin::open(&path)?.width(), 64);
/// # Ok::<(), image::ImageError>(())
/// ```
pub trait SaveQoi: sealed::Sealed {
    /// Saves the image as QOI, whatever the path's extension, converted as [`QoiEncoder`] says.
    /// The file is marked as linear if the image's `color_space` is.
    ///
    /// It writes a temporary file beside the target, syncs it and renames it, so an existing file is
    /// either replaced or left whole. Its access rights are kept, and symbolic links are followed.
    ///
    /// # Errors
    ///
    /// If the image is empty, the file or its folder is read-only, or writing fails.
    fn save_qoi(&self, path: impl AsRef<Path>) -> ImageResult<()>;
}

mod sealed {
    pub trait Sealed {}
    impl Sealed for image::DynamicImage {}
    impl<P: image::Pixel, Container> Sealed for image::ImageBuffer<P, Container> {}
}

impl SaveQoi for DynamicImage {
    fn save_qoi(&self, path: impl AsRef<Path>) -> ImageResult<()> {
        // A buffer made by `from_raw` may be longer than its image.
        let len =
            self.width() as usize * self.height() as usize * usize::from(self.color().bytes_per_pixel());
        replace(path.as_ref(), &|file| {
            let encoder = encoder(file, self.color_space());
            encoder.write_image(&self.as_bytes()[..len], self.width(), self.height(), self.color().into())
        })
    }
}

impl<P, Container> SaveQoi for ImageBuffer<P, Container>
where
    P: PixelWithColorType,
    [P::Subpixel]: EncodableLayout,
    Container: Deref<Target = [P::Subpixel]>,
{
    fn save_qoi(&self, path: impl AsRef<Path>) -> ImageResult<()> {
        replace(path.as_ref(), &|file| self.write_with_encoder(encoder(file, self.color_space())))
    }
}

fn encoder(file: &File, color_space: Cicp) -> QoiEncoder<&File> {
    let is_linear = color_space.transfer == CicpTransferCharacteristics::Linear;
    QoiEncoder::new(file).with_colorspace(if is_linear { Colorspace::Linear } else { Colorspace::Srgb })
}

fn replace(path: &Path, write: &dyn Fn(&File) -> ImageResult<()>) -> ImageResult<()> {
    // A pipe or a device is written to. A rename would put a file in its place.
    if path.metadata().is_ok_and(|found| !found.is_file()) {
        return write(&File::options().write(true).open(path)?);
    }
    let staged = Staged::new(path)?;
    write(staged.file())?;
    Ok(staged.commit(Existing::Replace)?)
}
