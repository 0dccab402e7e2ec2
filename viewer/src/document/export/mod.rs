//! Turning a document into the bytes of a QOI, PNG or WebP file.

mod encoding;
mod png;
mod webp;

use std::sync::atomic::{AtomicBool, Ordering};

pub use encoding::{DEFAULT_METHOD, DEFAULT_QUALITY, Encoding, MAX_METHOD, MAX_QUALITY};
use qoi_codec::{Channels, Colorspace, Header};

use super::container::Compression;
use super::text::grouped;
use super::{Document, Loss, Warning, is_opaque};

/// How to export. `None` keeps what the document has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Settings {
    pub encoding: Encoding,
    pub channels: Option<Channels>,
    /// Only QOI stores this flag. It never changes a pixel.
    pub colorspace: Option<Colorspace>,
    /// Applies the document's colour profile. Otherwise the stored values are kept.
    pub srgb: bool,
}

impl Settings {
    pub fn new(encoding: Encoding) -> Self {
        Self { encoding, channels: None, colorspace: None, srgb: false }
    }

    fn header_for(self, document: &Document) -> Result<Header, qoi_codec::Error> {
        let kept = document.header();
        let channels = self.channels.unwrap_or(kept.channels());
        Header::new(kept.width(), kept.height(), channels, self.colorspace.unwrap_or(kept.colorspace()))
    }
}

/// Why an image could not be encoded.
#[derive(Debug, thiserror::Error)]
pub enum ExportError {
    #[error("{format} holds at most {} pixels a side, and this image is {width}×{height}", grouped((*max_side).into()))]
    TooLarge { format: &'static str, max_side: u32, width: u32, height: u32 },
    /// Lossy WebP has 512 KiB for the prediction modes of all blocks. Higher methods adapt to that.
    #[error(
        "lossy WebP cannot hold so much detail at these settings; try a higher method or a lower quality"
    )]
    TooDetailed,
    #[error("cancelled")]
    Cancelled,
    #[error("not enough memory")]
    OutOfMemory,
    #[error(transparent)]
    Qoi(#[from] qoi_codec::Error),
    #[error("the PNG encoder failed: {0}")]
    Png(#[from] ::png::EncodingError),
    #[error("the WebP encoder failed: {0}")]
    WebP(webpx::Error),
    #[error("the encoded image does not read back")]
    Unreadable,
}

/// What the exported file will lack, of all that the opened one had. This takes a pass over the file.
pub fn losses(document: &Document, settings: Settings) -> Vec<Loss> {
    let header = document.header();
    let mut losses = document.import_losses.clone();
    if settings.srgb && !document.warnings().contains(&Warning::UnusableProfile) {
        losses.retain(|loss| !matches!(loss, Loss::ColorProfile | Loss::ColorTags));
    }
    if settings.channels == Some(Channels::Rgb) && !is_opaque(document.pixels()) {
        losses.push(Loss::Alpha);
    }
    if let Encoding::NearLossless(search) = settings.encoding {
        let keeps_alpha = settings.channels.unwrap_or(header.channels()) == Channels::Rgba;
        losses.extend(search.losses(document.pixels(), keeps_alpha));
    }
    if header.colorspace() == Colorspace::Linear
        && !matches!(
            settings.encoding,
            Encoding::Qoi | Encoding::NearLossless(_) | Encoding::Draft | Encoding::Compressed(_)
        )
    {
        losses.push(Loss::LinearFlag);
    }
    if let Some(statistics) = document.statistics()
        && let bytes @ 1.. = statistics.trailing_bytes() + document.origin.unread_bytes
    {
        losses.push(Loss::TrailingBytes(bytes));
    }
    losses.extend(document.origin.has_others.then_some(Loss::OtherImages));
    losses.extend(document.damage().map(|damage| Loss::Damage(damage.cause)));
    losses
}

/// Encodes the document. Setting `cancel` from another thread ends the slow encoders early.
pub fn encode(document: &Document, settings: Settings, cancel: &AtomicBool) -> Result<Vec<u8>, ExportError> {
    encode_with_progress(document, settings, cancel, &|_| ())
}

/// Like [`encode`]. The near-lossless search tells `progress` the share that is done, on this thread.
pub fn encode_with_progress(
    document: &Document,
    settings: Settings,
    cancel: &AtomicBool,
    progress: &dyn Fn(f32),
) -> Result<Vec<u8>, ExportError> {
    let header = settings.header_for(document)?;
    settings.encoding.check_size(header)?;
    let cancel = Cancel(cancel);
    cancel.check()?;
    let converted = settings.srgb.then(|| document.in_srgb()).flatten();
    let document = converted.as_ref().unwrap_or(document);
    let pixels = document.pixels();
    match settings.encoding {
        Encoding::Qoi => Ok(document.encode_qoi(header, true)?),
        Encoding::Compressed(compression) => compress(compression, &document.encode_qoi(header, true)?),
        Encoding::NearLossless(search) => {
            let qoi =
                search.encode(header, pixels, true, cancel.0, progress)?.ok_or(ExportError::Cancelled)?;
            let Some(compression) = search.compression else { return Ok(qoi) };
            // Moving colours can spoil the repeats that a compressor lives on.
            let exact = compress(compression, &document.encode_qoi(header, true)?)?;
            Ok(std::cmp::min_by_key(exact, compress(compression, &qoi)?, Vec::len))
        }
        Encoding::Draft if header.channels() == Channels::Rgb => {
            Ok(qoi_codec::encode_draft(header, &without_alpha(pixels))?)
        }
        Encoding::Draft => Ok(qoi_codec::encode_draft(header, pixels)?),
        Encoding::Png => png::encode(header, pixels, cancel),
        Encoding::LosslessWebP { method } => {
            // Without `exact`, libwebp clears the colour under zero alpha.
            let config = webpx::EncoderConfig::new_lossless().exact(true).method(method);
            webp::encode(header, pixels, config, cancel)
        }
        Encoding::LossyWebP { quality, method } => {
            let config = webpx::EncoderConfig::new().quality(quality.into()).method(method);
            webp::encode(header, pixels, config, cancel)
        }
    }
}

pub(super) fn compress(compression: Compression, qoi: &[u8]) -> Result<Vec<u8>, ExportError> {
    compression.pack(qoi).map_err(|_| ExportError::OutOfMemory)
}

fn without_alpha(rgba: &[u8]) -> Vec<u8> {
    let rgb: Vec<[u8; 3]> = rgba.as_chunks().0.iter().map(|&[r, g, b, _]| [r, g, b]).collect();
    rgb.into_flattened()
}

#[derive(Clone, Copy)]
pub(super) struct Cancel<'a>(pub &'a AtomicBool);

impl Cancel<'_> {
    pub(super) fn check(self) -> Result<(), ExportError> {
        if self.0.load(Ordering::Relaxed) { Err(ExportError::Cancelled) } else { Ok(()) }
    }
}
