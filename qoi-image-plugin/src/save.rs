//! Saving to a path without putting an existing file at risk.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::ops::Deref;
use std::path::{Path, PathBuf};

use image::metadata::{Cicp, CicpTransferCharacteristics};
use image::{DynamicImage, EncodableLayout, ImageBuffer, ImageEncoder, ImageResult, PixelWithColorType};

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
    /// either replaced or left whole. Its permissions are kept, and symbolic links are followed.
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
    // Opening it refuses what `File::create` would refuse, which a rename alone would not.
    let permissions = match File::options().write(true).open(path) {
        Ok(file) if !file.metadata()?.is_file() => return write(&file),
        Ok(file) => Some(file.metadata()?.permissions()),
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        Err(error) => return Err(error.into()),
    };
    let target = follow_links(path)?;
    let folder = target.parent().ok_or(io::Error::from(ErrorKind::NotFound))?;
    // Created here to get the usual permissions, where `tempfile`'s own are private.
    let temporary = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
    if let Some(permissions) = permissions {
        temporary.as_file().set_permissions(permissions)?;
    }
    write(temporary.as_file())?;
    temporary.as_file().sync_all()?;
    temporary.persist(target).map_err(io::Error::from)?;
    Ok(())
}

/// Unlike `canonicalize`, this also follows a link to a file that does not exist yet.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    const MAX_LINKS: usize = 64;
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        match fs::read_link(&path) {
            Ok(target) => path = path.with_file_name(target),
            Err(_) => return Ok(path),
        }
    }
    Err(io::Error::other("too many levels of symbolic links"))
}
