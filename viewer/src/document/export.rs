//! Turning a document into the bytes of a QOI, PNG or WebP file.

use std::io::Write;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use qoi_codec::{Channels, Colorspace, Header};

use super::container::Compression;
use super::near_lossless::NearLossless;
use super::text::grouped;
use super::{Document, Loss, Warning, is_opaque};

pub const DEFAULT_QUALITY: u8 = 75;
pub const MAX_QUALITY: u8 = 100;
pub const DEFAULT_METHOD: u8 = 4;
pub const MAX_METHOD: u8 = 6;

/// A format to write. A `method` trades time for size, from 0 (fast) to 6 (small).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Qoi,
    /// Plain QOI 1.0, of pixels that are chosen to make it small.
    NearLossless(NearLossless),
    /// The draft of QOI with the 14-byte header.
    Draft,
    /// QOI 1.0 inside a compressor's own format.
    Compressed(Compression),
    Png,
    LosslessWebP {
        method: u8,
    },
    LossyWebP {
        quality: u8,
        method: u8,
    },
}

impl Encoding {
    /// The lossless encoding that a file name's extension asks for.
    pub fn for_path(path: &Path) -> Option<Self> {
        if let Some(compression) = Compression::for_path(path) {
            return Some(Self::Compressed(compression));
        }
        let extension = path.extension()?;
        [Self::Qoi, Self::Png, Self::LosslessWebP { method: DEFAULT_METHOD }]
            .into_iter()
            .find(|encoding| extension.eq_ignore_ascii_case(encoding.extension()))
    }

    pub fn extension(self) -> &'static str {
        match self {
            Self::Compressed(compression)
            | Self::NearLossless(NearLossless { compression: Some(compression), .. }) => {
                compression.extension()
            }
            Self::Qoi | Self::NearLossless(_) | Self::Draft => "qoi",
            Self::Png => "png",
            Self::LosslessWebP { .. } | Self::LossyWebP { .. } => "webp",
        }
    }

    /// The name to show a person, without the settings.
    pub fn name(self) -> &'static str {
        match self {
            Self::Qoi => "QOI",
            Self::NearLossless(_) => "QOI near-lossless",
            Self::Draft => "QOI draft",
            Self::Compressed(Compression::Zstd) => "QOI + zstd",
            Self::Compressed(Compression::Lz4) => "QOI + LZ4",
            Self::Compressed(Compression::Gzip) => "QOI + gzip",
            Self::Png => "PNG",
            Self::LosslessWebP { .. } => "WebP lossless",
            Self::LossyWebP { .. } => "WebP lossy",
        }
    }

    /// The name with the settings: "WebP lossy, quality 75, method 4".
    pub fn description(self) -> String {
        let name = self.name();
        match self {
            Self::NearLossless(NearLossless { max_error, method, .. }) => {
                format!("{name}, max error {max_error}, method {method}")
            }
            Self::LosslessWebP { method } => format!("{name}, method {method}"),
            Self::LossyWebP { quality, method } => format!("{name}, quality {quality}, method {method}"),
            _ => name.to_owned(),
        }
    }

    /// Whether the format can hold an image of this size.
    pub fn check_size(self, header: Header) -> Result<(), ExportError> {
        let (format, max_side) = match self {
            Self::Qoi | Self::NearLossless(_) | Self::Draft | Self::Compressed(_) => return Ok(()),
            Self::Png => ("PNG", (1 << 31) - 1),
            Self::LosslessWebP { .. } | Self::LossyWebP { .. } => ("WebP", (1 << 14) - 1),
        };
        let (width, height) = (header.width(), header.height());
        if width.max(height) > max_side {
            return Err(ExportError::TooLarge { format, max_side, width, height });
        }
        Ok(())
    }
}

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
    Png(#[from] png::EncodingError),
    #[error("the WebP encoder failed: {0}")]
    WebP(webpx::Error),
    #[error("the encoded image does not read back")]
    Unreadable,
}

impl From<webpx::Error> for ExportError {
    fn from(error: webpx::Error) -> Self {
        use webpx::EncodingError as Cause;
        match error {
            webpx::Error::EncodeFailed(Cause::Partition0Overflow | Cause::PartitionOverflow) => {
                Self::TooDetailed
            }
            webpx::Error::EncodeFailed(Cause::OutOfMemory | Cause::BitstreamOutOfMemory)
            | webpx::Error::OutOfMemory => Self::OutOfMemory,
            other => Self::WebP(other),
        }
    }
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
        Encoding::Png => encode_png(header, pixels, cancel),
        Encoding::LosslessWebP { method } => {
            // Without `exact`, libwebp clears the colour under zero alpha.
            let config = webpx::EncoderConfig::new_lossless().exact(true).method(method);
            encode_webp(header, pixels, config, cancel)
        }
        Encoding::LossyWebP { quality, method } => {
            let config = webpx::EncoderConfig::new().quality(quality.into()).method(method);
            encode_webp(header, pixels, config, cancel)
        }
    }
}

pub(super) fn compress(compression: Compression, qoi: &[u8]) -> Result<Vec<u8>, ExportError> {
    compression.pack(qoi).map_err(|_| ExportError::OutOfMemory)
}

fn encode_png(header: Header, rgba: &[u8], cancel: Cancel) -> Result<Vec<u8>, ExportError> {
    /// Most of the higher levels' gain, in a fraction of their time.
    const DEFLATE_LEVEL: u8 = 2;
    const CHUNK_BYTES: usize = 64 << 10;

    let has_alpha = header.channels() == Channels::Rgba;
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, header.width(), header.height());
    encoder.set_color(if has_alpha { png::ColorType::Rgba } else { png::ColorType::Rgb });
    encoder.set_deflate_compression(png::DeflateCompression::Level(DEFLATE_LEVEL));
    encoder.set_filter(png::Filter::Adaptive);
    let mut writer = encoder.write_header()?;
    let mut rows = writer.stream_writer_with_size(CHUNK_BYTES)?;
    for row in rgba.chunks_exact(header.width() as usize * 4) {
        cancel.check()?;
        let written = if has_alpha { rows.write_all(row) } else { rows.write_all(&without_alpha(row)) };
        written.map_err(png::EncodingError::from)?;
    }
    rows.finish()?;
    writer.finish()?;
    Ok(bytes)
}

fn encode_webp(
    header: Header,
    rgba: &[u8],
    config: webpx::EncoderConfig,
    cancel: Cancel,
) -> Result<Vec<u8>, ExportError> {
    let rgb;
    let encoder = if header.channels() == Channels::Rgb && !is_opaque(rgba) {
        rgb = without_alpha(rgba);
        webpx::Encoder::new_rgb(&rgb, header.width(), header.height())
    } else {
        webpx::Encoder::new_rgba(rgba, header.width(), header.height())
    };
    encoder.config(config).encode(cancel).or_else(|error| {
        cancel.check()?;
        Err(error.error().clone().into())
    })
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

impl webpx::Stop for Cancel<'_> {
    fn check(&self) -> Result<(), webpx::StopReason> {
        Cancel::check(*self).map_err(|_| webpx::StopReason::Cancelled)
    }
}
