//! Encoding.

mod conversion;

use std::io::Write;

use image::error::{UnsupportedError, UnsupportedErrorKind};
use image::{ExtendedColorType, ImageEncoder, ImageError, ImageFormat, ImageResult};
use qoi_codec::{Colorspace, EncodeOptions, Header, io};

use crate::error;
use conversion::Conversion;

/// Pixels converted at a time.
const BATCH: usize = 4096;

/// Encodes QOI 1.0, with the bytes of the reference encoder. The writer needs no buffering.
///
/// ```
/// use qoi_image_plugin::QoiEncoder;
///
/// let mut bytes = Vec::new();
/// image::GrayImage::new(3, 2).write_with_encoder(QoiEncoder::new(&mut bytes))?;
/// assert!(bytes.starts_with(b"qoif"));
/// # Ok::<(), image::ImageError>(())
/// ```
///
/// # Colour types
///
/// QOI holds 8-bit RGB or RGBA. The file has alpha if the input has.
///
/// | Input | Conversion |
/// |---|---|
/// | `Rgb8`, `Rgba8`, `Bgr8`, `Bgra8` | exact |
/// | `L8`, `La8` | exact: grey is copied to red, green and blue |
/// | `L16`, `La16`, `Rgb16`, `Rgba16` | divided by 257 and rounded |
/// | `Rgb32F`, `Rgba32F` | clamped to 0 to 1, times 255, rounded; NaN gives 0 |
///
/// No transfer curve is applied. Other types, an empty image and a buffer of the wrong length are
/// refused before anything is written.
#[derive(Debug)]
pub struct QoiEncoder<W> {
    writer: W,
    colorspace: Colorspace,
}

impl<W: Write> QoiEncoder<W> {
    /// An encoder that marks the file as sRGB.
    pub const fn new(writer: W) -> Self {
        Self { writer, colorspace: Colorspace::Srgb }
    }

    /// Sets the header's colourspace flag. It never changes the pixels.
    #[must_use]
    pub fn with_colorspace(self, colorspace: Colorspace) -> Self {
        Self { colorspace, ..self }
    }
}

impl<W: Write> ImageEncoder for QoiEncoder<W> {
    fn write_image(
        mut self,
        pixels: &[u8],
        width: u32,
        height: u32,
        color: ExtendedColorType,
    ) -> ImageResult<()> {
        let conversion = Conversion::of(color).ok_or_else(|| {
            let kind = UnsupportedErrorKind::Color(color);
            ImageError::Unsupported(UnsupportedError::from_format_and_kind(ImageFormat::Qoi.into(), kind))
        })?;
        let header =
            Header::new(width, height, conversion.channels, self.colorspace).map_err(error::encoding)?;
        let pixel_len = usize::from(color.bits_per_pixel() / 8);
        error::check_buffer_len(pixels.len(), u128::from(header.pixel_count()) * pixel_len as u128)?;
        let options = EncodeOptions::new().layout(conversion.layout);

        #[cfg(feature = "rayon")]
        if conversion.to_rgba.is_none() && crate::threads::are_worthwhile(header) {
            return Ok(options.threads(true).encode_to(header, pixels, self.writer)?);
        }

        let mut writer = io::Writer::with_options(&mut self.writer, header, options)?;
        if let Some(to_rgba) = conversion.to_rgba {
            let mut rgba = [[0; 4]; BATCH];
            for batch in pixels.chunks(BATCH * pixel_len) {
                to_rgba(batch, &mut rgba);
                writer.write_all(rgba[..batch.len() / pixel_len].as_flattened())?;
            }
        } else {
            writer.write_all(pixels)?;
        }
        writer.finish()?;
        Ok(())
    }
}
