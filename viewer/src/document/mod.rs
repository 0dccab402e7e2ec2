//! An open image and all that can be done with it. Both programs go through here, so they cannot disagree.

pub mod compare;
pub mod container;
pub mod diff;
pub mod export;
pub mod folder;
mod import;
mod load;
mod loss;
pub mod maps;
pub mod near_lossless;
mod profile;
mod refusal;
pub mod report;
pub mod save;
mod source;
pub mod text;
mod warning;
#[cfg(feature = "gui")]
pub mod watch;

use std::ops::{Deref, Range};
use std::sync::{Arc, OnceLock};

use qoi_codec::{Channels, Colorspace, DecodeOptions, Header, Statistics};

use container::{Fault, Origin, Wrapping};
pub use load::{Contents, dimensions, open_input};
pub use loss::Loss;
pub use profile::ColorProfile;
pub use refusal::{LoadError, check_pixel_limit};
pub use source::{EXTENSIONS, FORMATS, Source, has_image_extension};
pub use warning::Warning;

/// The pixels of one image, and what is known about the file they came from.
pub struct Document {
    header: Header,
    pixels: Vec<u8>,
    source: Source,
    file_bytes: Option<u64>,
    origin: Box<Origin>,
    qoi_bytes: OnceLock<SharedBytes>,
    statistics: OnceLock<Option<Box<Statistics>>>,
    /// What the file held that the pixels do not.
    import_losses: Vec<Loss>,
    warnings: Vec<Warning>,
    profile: Option<Arc<ColorProfile>>,
    damage: Option<Damage>,
}

/// Why a QOI file does not decode, and how far it got.
#[derive(Clone, Debug)]
pub struct Damage {
    pub cause: qoi_codec::Error,
    pub pixels_found: u64,
}

impl Document {
    /// Decodes one image's bytes. A damaged QOI file gives the pixels it holds, with [`Self::damage`].
    fn decode(bytes: Vec<u8>) -> Result<Self, LoadError> {
        match Source::recognise(&bytes)? {
            Source::Qoi(_) => {
                // Recovery takes two passes and one thread, so sound files do not go through it.
                if let Ok(image) = decode_options().decode(&bytes) {
                    return Self::from_qoi(bytes, image, None);
                }
                let recovered = decode_options().recover(&bytes)?;
                let pixels_found = recovered.pixels_found();
                let damage = recovered.error().map(|cause| Damage { cause, pixels_found });
                Self::from_qoi(bytes, recovered.into_image(), damage)
            }
            source => import::decode(source, &bytes),
        }
    }

    /// Like [`Self::decode`], but damage is an error.
    fn decode_intact(bytes: Vec<u8>) -> Result<Self, LoadError> {
        match Source::recognise(&bytes)? {
            Source::Qoi(_) => {
                let image = decode_options().decode(&bytes)?;
                Self::from_qoi(bytes, image, None)
            }
            source => import::decode(source, &bytes),
        }
    }

    /// Wraps pixels that have no file, such as a paste. Opaque ones count as three channels.
    pub fn from_rgba(width: u32, height: u32, pixels: Vec<u8>) -> Result<Self, LoadError> {
        let channels = if is_opaque(&pixels) { Channels::Rgb } else { Channels::Rgba };
        let header = Header::new(width, height, channels, Colorspace::Srgb)?;
        if header.pixel_count().checked_mul(4) != Some(pixels.len() as u64) {
            return Err(LoadError::PixelCount { width, height, bytes: pixels.len() });
        }
        Ok(Self::new(header, pixels, Source::Pixels))
    }

    fn from_qoi(bytes: Vec<u8>, image: qoi_codec::Image, damage: Option<Damage>) -> Result<Self, LoadError> {
        // The image's own header has the four channels that it was decoded to.
        let (header, source) = (qoi_codec::decode_header(&bytes)?, Source::Qoi(image.format()));
        Ok(Self {
            file_bytes: Some(bytes.len() as u64),
            qoi_bytes: OnceLock::from(SharedBytes(Arc::new(bytes))),
            damage,
            ..Self::new(header, image.into_pixels(), source)
        })
    }

    fn new(header: Header, pixels: Vec<u8>, source: Source) -> Self {
        Self {
            header,
            pixels,
            source,
            file_bytes: None,
            origin: Box::default(),
            qoi_bytes: OnceLock::new(),
            statistics: OnceLock::new(),
            import_losses: Vec::new(),
            warnings: Vec::new(),
            profile: None,
            damage: None,
        }
    }

    /// The header that a save as QOI would have.
    pub fn header(&self) -> Header {
        self.header
    }

    pub fn width(&self) -> u32 {
        self.header.width()
    }

    pub fn height(&self) -> u32 {
        self.header.height()
    }

    /// Rows of RGBA, top to bottom, not premultiplied, whatever the header's channels.
    pub fn pixels(&self) -> &[u8] {
        &self.pixels
    }

    pub fn source(&self) -> Source {
        self.source
    }

    /// The size of the image as a file in its own format, inside any wrapping.
    pub fn file_bytes(&self) -> Option<u64> {
        self.file_bytes.map(|bytes| bytes + self.origin.unread_bytes)
    }

    /// What the image takes on the disk: its size outside any wrapping, where that is known.
    pub fn stored_bytes(&self) -> Option<u64> {
        self.wrapping().and_then(|wrapping| wrapping.outer_bytes).or(self.file_bytes())
    }

    pub fn wrapping(&self) -> Option<&Wrapping> {
        self.origin.wrapping.as_ref()
    }

    /// What was found wrong with the rest of the file while looking for its default image.
    pub fn other_faults(&self) -> &[Fault] {
        &self.origin.other_faults
    }

    pub fn damage(&self) -> Option<&Damage> {
        self.damage.as_ref()
    }

    /// What the person must be told about how the picture was read, beyond [`export::losses`].
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The colours that the file declares, where they are not sRGB and can be applied.
    pub fn profile(&self) -> Option<&Arc<ColorProfile>> {
        self.profile.as_ref()
    }

    /// A copy of the pixels with [`Self::profile`] applied, if there is one.
    pub fn in_srgb(&self) -> Option<Self> {
        let (profile, mut pixels) = (self.profile()?, self.pixels.clone());
        profile.to_srgb(&mut pixels);
        Some(Self::new(self.header, pixels, self.source))
    }

    /// A rectangle, which must lie inside and hold a pixel, as an image of its own.
    pub fn cropped(&self, columns: Range<u32>, rows: Range<u32>) -> Self {
        let (Self { header, pixels, .. }, line) = (self, 4 * self.width() as usize);
        let part = 4 * columns.start as usize..4 * columns.end as usize;
        let lines: Vec<_> = rows.clone().map(|y| &pixels[y as usize * line..][part.clone()]).collect();
        let header =
            Header::new(columns.len() as u32, rows.len() as u32, header.channels(), header.colorspace());
        let damage = self.damage().map(|damage| Loss::Damage(damage.cause));
        Self {
            import_losses: self.import_losses.iter().cloned().chain(damage).collect(),
            profile: self.profile.clone(),
            ..Self::new(header.expect("the rectangle is not empty"), lines.concat(), Source::Pixels)
        }
    }

    /// The memory that this document holds now.
    pub fn memory_bytes(&self) -> usize {
        self.pixels.len() + self.qoi_bytes.get().map_or(0, |bytes| bytes.len())
    }

    /// The QOI stream to inspect: the file's own, or for any other source our encoding, made on first use.
    pub fn qoi_bytes(&self) -> Result<SharedBytes, qoi_codec::Error> {
        if let Some(bytes) = self.qoi_bytes.get() {
            return Ok(bytes.clone());
        }
        let encoded = self.encode_qoi(self.header, true)?;
        Ok(self.qoi_bytes.get_or_init(|| SharedBytes(Arc::new(encoded))).clone())
    }

    /// The totals and findings of a QOI file that decodes, counted on first use.
    pub fn statistics(&self) -> Option<&Statistics> {
        let count = || qoi_codec::statistics(self.qoi_bytes.get()?).ok().map(Box::new);
        self.source.is_qoi().then(|| self.statistics.get_or_init(count).as_deref())?
    }

    fn encode_qoi(&self, header: Header, threads: bool) -> Result<Vec<u8>, qoi_codec::Error> {
        qoi_codec::EncodeOptions::new()
            .layout(qoi_codec::Layout::Rgba)
            .threads(threads)
            .encode(header, &self.pixels)
    }
}

impl std::fmt::Debug for Document {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Document")
            .field("header", &self.header)
            .field("source", &self.source)
            .finish_non_exhaustive()
    }
}

/// A file's bytes, cheap to clone and to send to a worker.
#[derive(Clone)]
pub struct SharedBytes(Arc<Vec<u8>>);

impl Deref for SharedBytes {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.0
    }
}

impl AsRef<[u8]> for SharedBytes {
    fn as_ref(&self) -> &[u8] {
        self
    }
}

/// The codec starts threads only for images large enough to gain from them.
fn decode_options() -> DecodeOptions {
    DecodeOptions::new().channels(Channels::Rgba).threads(true)
}

fn is_opaque(rgba: &[u8]) -> bool {
    // Branching once per block lets the inner loop vectorise.
    rgba.as_chunks::<4>()
        .0
        .chunks(1024)
        .all(|block| block.iter().fold(255, |all, pixel| all & pixel[3]) == 255)
}
