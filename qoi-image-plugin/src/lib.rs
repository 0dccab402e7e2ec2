#![doc = include_str!("../README.md")]
// Only Windows' access lists need any.
#![cfg_attr(not(windows), forbid(unsafe_code))]

mod decoder;
mod encoder;
mod error;
mod open;
mod save;
#[doc(hidden)]
pub mod staging;
#[cfg(feature = "rayon")]
mod threads;

use std::sync::Once;

use image::hooks;

pub use decoder::QoiDecoder;
pub use encoder::QoiEncoder;
pub use open::open;
pub use qoi_codec::Colorspace;
pub use save::SaveQoi;

/// Makes `image` decode QOI with [`QoiDecoder`], by extension and by content, in the whole process.
///
/// Further calls do nothing. `image` keeps the first hook for an extension, so another QOI plugin
/// that was registered earlier stays in charge.
///
/// ```
/// # let mut bytes = Vec::new();
/// # image::RgbImage::new(3, 2).write_with_encoder(qoi_image_plugin::QoiEncoder::new(&mut bytes))?;
/// qoi_image_plugin::register();
/// assert_eq!(image::load_from_memory(&bytes)?.width(), 3);
/// # Ok::<(), image::ImageError>(())
/// ```
pub fn register() {
    static REGISTERED: Once = Once::new();
    REGISTERED.call_once(|| {
        for (extension, magic) in [("qoi", b"qoif"), ("fioq", b"fioq")] {
            hooks::register_decoding_hook(
                extension.into(),
                Box::new(|reader| Ok(Box::new(QoiDecoder::seekable(reader)?))),
            );
            hooks::register_format_detection_hook(extension.into(), magic, None);
        }
    });
}
