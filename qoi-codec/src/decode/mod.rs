//! Decoding a whole file.

pub(crate) mod block;
mod canvas;
mod image;
mod job;
mod ops;
mod room;
mod scalar;
#[cfg(feature = "rayon")]
pub(crate) mod strips;

pub(crate) use canvas::{Canvas, Target};
pub use image::{Image, Recovered};
use job::Job;
pub(crate) use ops::decode_ops;
use room::Room;

use crate::level::Engine;
use crate::outline::{Outline, identify};
use crate::{Channels, Error, Header, Layout, Statistics, VectorLevel};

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
    layout: Option<Layout>,
    stride: Option<usize>,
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
            layout: None,
            stride: None,
            max_pixels: Self::DEFAULT_MAX_PIXELS,
            max_level: None,
            #[cfg(feature = "rayon")]
            threads: false,
        }
    }

    /// Decodes to these channels, whatever the file has: alpha is dropped, or added as 255.
    /// The header that comes back has them too.
    pub const fn channels(self, channels: Channels) -> Self {
        self.layout(if matches!(channels, Channels::Rgb) { Layout::Rgb } else { Layout::Rgba })
    }

    /// Decodes to this layout, in place of any [`channels`](Self::channels).
    /// The header that comes back has a channel for each byte of a pixel.
    pub const fn layout(self, layout: Layout) -> Self {
        Self { layout: Some(layout), ..self }
    }

    /// Starts each row this many bytes after the one before. [`decode_into`](Self::decode_into)
    /// leaves the padding alone and needs none after the last row, so it can fill a rectangle of a
    /// larger image. An [`Image`] has zeros after every row.
    ///
    /// The incremental decoders write no padding: give them one row at a time.
    ///
    /// ```
    /// use qoi_codec::{DecodeOptions, Layout};
    /// # let header = qoi_codec::Header::new(1, 2, qoi_codec::Channels::Rgb, Default::default())?;
    /// # let bytes = qoi_codec::encode(header, &[10, 20, 30, 40, 50, 60])?;
    ///
    /// let mut frame = [7; 12];
    /// DecodeOptions::new().layout(Layout::Bgra).stride(6).decode_into(&bytes, &mut frame)?;
    /// assert_eq!(frame, [30, 20, 10, 255, 7, 7, 60, 50, 40, 255, 7, 7]);
    /// # Ok::<(), qoi_codec::Error>(())
    /// ```
    pub const fn stride(self, bytes: usize) -> Self {
        Self { stride: Some(bytes), ..self }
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
    /// If the file is damaged, is not QOI or is over the limit, or if memory runs out;
    /// or [`Error::StrideTooShort`].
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
        let enough =
            job.stride.saturating_mul((job.header.height() - 1).into()).saturating_add(job.row_len());
        if (pixels.len() as u64) < enough {
            return Err(Error::OutputTooSmall { len: pixels.len(), enough });
        }
        let extent = job.paint(&mut pixels[..enough as usize], job.header.pixel_count());
        job.judge(extent).damage.map_or(Ok(job.output_header()), Err)
    }

    /// Decodes as much as a damaged file holds. Missing pixels are all zeros.
    ///
    /// The image has the size in the header however short the file is, so only the limit bounds
    /// the memory that this takes.
    ///
    /// # Errors
    ///
    /// If the header cannot be read or is over the limit, or if memory runs out;
    /// or [`Error::StrideTooShort`].
    pub fn recover(&self, bytes: &[u8]) -> Result<Recovered, Error> {
        let job = self.job(bytes)?;
        let outline = Outline::new(bytes, job.header, job.format, job.engine);
        // Zeroed pages cost nothing until they are touched, and a cut file may touch few.
        let mut pixels = job.allocate_zeroed()?;
        job.paint(&mut pixels, outline.pixels_found());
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

    #[cfg_attr(not(feature = "rayon"), allow(unused_variables))]
    pub(crate) fn uses_threads(&self, header: Header) -> bool {
        #[cfg(feature = "rayon")]
        return self.threads && crate::threads::are_worthwhile(header.pixel_count());
        #[cfg(not(feature = "rayon"))]
        false
    }

    /// Checks the limit, and says what to decode to.
    pub(crate) fn admit(&self, header: Header) -> Result<Target, Error> {
        if header.pixel_count() > self.max_pixels {
            return Err(Error::over_limit(header.width(), header.height(), self.max_pixels));
        }
        Ok(Target::new(header.channels(), self.layout.unwrap_or(header.channels().into())))
    }

    fn job<'a>(&self, file: &'a [u8]) -> Result<Job<'a>, Error> {
        let engine = self.engine();
        let (header, format) = identify(file, engine)?;
        let target = self.admit(header)?;
        let padding = target.layout.padding(header, self.stride)?;
        let stride = target.layout.row_len(header) + padding;
        let target = target.padded(header.width() as usize, padding as usize);
        Ok(Job { file, header, format, engine, target, stride, threads: self.uses_threads(header) })
    }
}

impl Default for DecodeOptions {
    fn default() -> Self {
        Self::new()
    }
}
