//! Decoding a whole file.

pub(crate) mod block;
mod canvas;
mod image;
mod ops;
mod scalar;
#[cfg(feature = "rayon")]
pub(crate) mod strips;

use alloc::vec::Vec;

pub(crate) use canvas::{Canvas, Target};
pub use image::{Image, Recovered};
pub(crate) use ops::decode_ops;

use crate::header::HEADER_LEN;
use crate::level::Engine;
use crate::op::MAX_RUN;
use crate::outline::{Outline, identify};
use crate::scan::Extent;
use crate::state::State;
use crate::{Channels, Error, Format, Header, Ops, Statistics, VectorLevel, huge_pages};

/// Decodes a QOI 1.0 or draft file to its own channels, on one thread.
///
/// # Errors
///
/// If the file is damaged, is not QOI, or has over 400 million pixels, or if memory runs out.
pub fn decode(bytes: &[u8]) -> Result<Image, Error> {
    DecodeOptions::new().decode(bytes)
}

/// Reads a file's header, with no limit on its size.
///
/// The first 14 bytes are enough for QOI 1.0. A draft is only recognised from the whole file.
///
/// # Errors
///
/// If the header is cut short, invalid or not QOI.
pub fn decode_header(bytes: &[u8]) -> Result<Header, Error> {
    identify(bytes, Engine::best(None)).map(|(header, _)| header)
}

/// Decodes as much as a damaged file holds. See [`DecodeOptions::recover`].
///
/// # Errors
///
/// If the header cannot be read or is over the limit, or if memory runs out.
pub fn recover(bytes: &[u8]) -> Result<Recovered, Error> {
    DecodeOptions::new().recover(bytes)
}

/// How to decode.
///
/// ```
/// use qoi_codec::{Channels, DecodeOptions};
/// # let header = qoi_codec::Header::new(1, 1, Channels::Rgb, Default::default())?;
/// # let bytes = qoi_codec::encode(header, &[10, 20, 30])?;
///
/// let mut pixels = [0; 64 * 64 * 4];
/// let options = DecodeOptions::new().channels(Channels::Rgba).max_pixels(64 * 64);
/// let header = options.decode_into(&bytes, &mut pixels)?;
/// assert_eq!(pixels[..header.decoded_len().unwrap()], [10, 20, 30, 255]);
/// # Ok::<(), qoi_codec::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct DecodeOptions {
    channels: Option<Channels>,
    max_pixels: u64,
    max_level: Option<VectorLevel>,
    #[cfg(feature = "rayon")]
    threads: bool,
}

impl DecodeOptions {
    /// The pixel limit unless another is set. It is the reference decoder's.
    pub const DEFAULT_MAX_PIXELS: u64 = 400_000_000;

    /// The file's own channels, the default limit, the best vector level and one thread.
    pub const fn new() -> Self {
        Self {
            channels: None,
            max_pixels: Self::DEFAULT_MAX_PIXELS,
            max_level: None,
            #[cfg(feature = "rayon")]
            threads: false,
        }
    }

    /// Decodes to these channels, whatever the file has: alpha is dropped, or added as 255.
    /// The header that comes back has them too.
    pub const fn channels(self, channels: Channels) -> Self {
        Self { channels: Some(channels), ..self }
    }

    /// Refuses an image with more pixels, before allocating anything.
    pub const fn max_pixels(self, max_pixels: u64) -> Self {
        Self { max_pixels, ..self }
    }

    /// Uses no vector level above this one.
    pub const fn max_level(self, level: VectorLevel) -> Self {
        Self { max_level: Some(level), ..self }
    }

    /// Lets a large image use the current rayon pool. The pixels are the same.
    #[cfg(feature = "rayon")]
    pub const fn threads(self, threads: bool) -> Self {
        Self { threads, ..self }
    }

    /// Decodes a QOI 1.0 or draft file.
    ///
    /// # Errors
    ///
    /// If the file is damaged, is not QOI or is over the limit, or if memory runs out.
    pub fn decode(&self, bytes: &[u8]) -> Result<Image, Error> {
        let job = self.job(bytes)?;
        job.check_plausible()?;
        let (image, outline) = job.decode_to_vec()?;
        outline.damage.map_or(Ok(image), Err)
    }

    /// Decodes into the start of `pixels`, leaves the rest alone, and returns the header.
    /// On one thread it allocates nothing.
    ///
    /// # Errors
    ///
    /// As [`decode`](Self::decode), after which the start of `pixels` is unspecified;
    /// or [`Error::OutputTooSmall`].
    pub fn decode_into(&self, bytes: &[u8], pixels: &mut [u8]) -> Result<Header, Error> {
        let job = self.job(bytes)?;
        job.check_plausible()?;
        let too_small = Error::OutputTooSmall { len: pixels.len(), enough: job.output_bytes() };
        let pixels =
            job.output_header().decoded_len().and_then(|len| pixels.get_mut(..len)).ok_or(too_small)?;
        job.decode(Canvas::Fixed(pixels)).damage.map_or(Ok(job.output_header()), Err)
    }

    /// Decodes as much as a damaged file holds. Missing pixels are all zeros.
    ///
    /// The image has the size in the header however short the file is, so only the limit bounds
    /// the memory that this takes.
    ///
    /// # Errors
    ///
    /// If the header cannot be read or is over the limit, or if memory runs out.
    pub fn recover(&self, bytes: &[u8]) -> Result<Recovered, Error> {
        let job = self.job(bytes)?;
        let outline = Outline::new(bytes, job.header, job.format, job.engine);
        // Zeroed pages cost nothing until they are touched, and a cut file may touch few.
        let mut pixels = job.allocate_zeroed()?;
        let held = outline.pixels_found() as usize * job.target.channels().count();
        job.paint(Canvas::Fixed(&mut pixels[..held]));
        Ok(Recovered::new(Image::new(job.output_header(), job.format, pixels), &outline))
    }

    /// Runs [`statistics`](crate::statistics()) at no vector level above this one's.
    /// The other options make no difference to it.
    ///
    /// # Errors
    ///
    /// If the file does not decode.
    pub fn statistics(&self, bytes: &[u8]) -> Result<Statistics, Error> {
        Statistics::of_whole_file(bytes, self.engine())
    }

    pub(crate) fn engine(&self) -> Engine {
        Engine::best(self.max_level)
    }

    /// Checks the limit, and says what to decode to.
    pub(crate) fn admit(&self, header: Header) -> Result<Target, Error> {
        if header.pixel_count() > self.max_pixels {
            return Err(Error::over_limit(header.width(), header.height(), self.max_pixels));
        }
        Ok(Target::new(header.channels(), self.channels.unwrap_or(header.channels())))
    }

    fn job<'a>(&self, file: &'a [u8]) -> Result<Job<'a>, Error> {
        let engine = self.engine();
        let (header, format) = identify(file, engine)?;
        let target = self.admit(header)?;
        #[cfg(feature = "rayon")]
        let threads = self.threads && crate::threads::are_worthwhile(header.pixel_count());
        #[cfg(not(feature = "rayon"))]
        let threads = false;
        Ok(Job { file, header, format, engine, target, threads })
    }
}

impl Default for DecodeOptions {
    fn default() -> Self {
        Self::new()
    }
}

/// A file whose header has been read and admitted.
struct Job<'a> {
    file: &'a [u8],
    header: Header,
    format: Format,
    engine: Engine,
    target: Target,
    threads: bool,
}

impl Job<'_> {
    fn output_header(&self) -> Header {
        self.header.with_channels(self.target.channels())
    }

    fn output_bytes(&self) -> u64 {
        self.header.pixel_count().saturating_mul(self.target.channels() as u64)
    }

    /// Refuses a file that is too short for its pixels even if every op is a full run.
    fn check_plausible(&self) -> Result<(), Error> {
        let most_pixels = (self.file.len() - self.format.header_len()) as u64 * u64::from(MAX_RUN);
        if self.header.pixel_count() <= most_pixels {
            return Ok(());
        }
        Outline::new(self.file, self.header, self.format, self.engine).damage.map_or(Ok(()), Err)
    }

    fn allocate_zeroed(&self) -> Result<Vec<u8>, Error> {
        let pixels = self.output_header().decoded_len().and_then(|len| bytemuck::try_zeroed_vec(len).ok());
        pixels.ok_or(Error::OutOfMemory { bytes: self.output_bytes() })
    }

    fn decode_to_vec(&self) -> Result<(Image, Outline), Error> {
        let mut pixels = Vec::new();
        let outline = if self.threads {
            pixels = self.allocate_zeroed()?;
            huge_pages::request(&mut pixels);
            self.decode(Canvas::Fixed(&mut pixels))
        } else {
            let len = self.output_header().decoded_len().filter(|&len| pixels.try_reserve_exact(len).is_ok());
            let len = len.ok_or(Error::OutOfMemory { bytes: self.output_bytes() })?;
            huge_pages::request(&mut pixels);
            self.decode(Canvas::Growing { pixels: &mut pixels, len })
        };
        Ok((Image::new(self.output_header(), self.format, pixels), outline))
    }

    /// Fills a canvas of the image's size, and judges the file.
    fn decode(&self, canvas: Canvas<'_>) -> Outline {
        match self.paint(canvas) {
            Some(extent) => Outline::from_extent(self.file, self.header, extent, self.engine),
            None => Outline::new(self.file, self.header, self.format, self.engine),
        }
    }

    /// Decodes until the canvas is full or the file ends. Returns how far it read a 1.0 file.
    fn paint(&self, mut canvas: Canvas<'_>) -> Option<Extent> {
        let len = canvas.len();
        if self.format != Format::Qoi {
            self.paint_draft(canvas.reveal(len));
            return None;
        }
        let ops = &self.file[HEADER_LEN..];
        #[cfg(feature = "rayon")]
        if self.threads {
            return Some(strips::decode(self.engine, ops, canvas.reveal(len), self.target, strips::SIZES));
        }
        let mut state = State::START;
        let done = decode_ops(self.engine, &mut state, ops, canvas, self.target);
        Some(Extent { bytes: done.bytes, pixels: done.pixels + u64::from(state.run) })
    }

    #[cold]
    fn paint_draft(&self, pixels: &mut [u8]) {
        let mut pixels = pixels.chunks_exact_mut(self.target.channels().count());
        for op in Ops::new(self.file, Outline::new(self.file, self.header, self.format, self.engine)) {
            let word = u32::from_le_bytes(op.pixel().into()) | self.target.forced_bits();
            for pixel in pixels.by_ref().take(op.pixel_count() as usize) {
                pixel.copy_from_slice(&word.to_le_bytes()[..pixel.len()]);
            }
        }
    }
}
