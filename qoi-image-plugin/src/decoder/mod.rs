//! Decoding: piece by piece for QOI 1.0, and from the whole file for a draft.

mod draft;
mod input;

use std::fmt;
use std::io::{self, Read, Seek};

use image::{ColorType, ImageDecoder, ImageResult, LimitSupport, Limits};
use qoi_codec::{Channels, Colorspace, DecodeOptions, Header, stream};

use crate::error;
use draft::ShortHeader;
use input::Input;

const HEADER_LEN: usize = 14;
/// Bytes read at a time: enough for the vector paths, and few enough to stay in the cache.
const CHUNK_LEN: usize = 64 << 10;

/// Decodes a QOI 1.0, draft or GameMaker `fioq` file to [`ColorType::Rgb8`] or [`ColorType::Rgba8`].
///
/// ```
/// use image::DynamicImage;
/// use qoi_image_plugin::QoiDecoder;
/// # let mut bytes = Vec::new();
/// # image::RgbImage::new(3, 2).write_with_encoder(qoi_image_plugin::QoiEncoder::new(&mut bytes))?;
///
/// let image = DynamicImage::from_decoder(QoiDecoder::new(&bytes[..])?)?;
/// assert_eq!((image.width(), image.height()), (3, 2));
/// # Ok::<(), image::ImageError>(())
/// ```
///
/// The reader needs no buffering, and may be read past the image's end. For several images in one
/// stream use [`qoi_codec::io::Reader`].
///
/// A fault of the file is an `ImageError::Decoding` whose source is a [`qoi_codec::Error`].
///
/// # Limits
///
/// Over 400 million pixels are always refused. [`set_limits`](ImageDecoder::set_limits) checks the
/// width and height. Its `max_alloc`, or `image`'s default until it is called, bounds the decoder's
/// own memory: QOI 1.0 needs none, or up to 8 MiB for threads, and a draft needs the file's size.
/// The pixels are the caller's allocation, which `ImageReader` counts against `max_alloc` before it makes it.
pub struct QoiDecoder<R> {
    input: Input<R>,
    header: Header,
    /// The file's length, if it has the 12-byte header of the earliest drafts and of `fioq`.
    short_draft_len: Option<u64>,
}

impl<R: Read> QoiDecoder<R> {
    /// Reads the header from any reader.
    ///
    /// A draft with the 14-byte header is only told from QOI 1.0 by its end, and is then read again.
    /// As this reader cannot go back, the bytes are kept meanwhile, but past 512 KiB only if they
    /// look like a draft's, as those of any photo or screenshot do. A large draft that does not
    /// fails with [`qoi_codec::Error::PossibleDraft`]; [`seekable`](Self::seekable) reads it.
    ///
    /// # Errors
    ///
    /// If reading fails, or the header is cut, invalid or over 400 million pixels.
    pub fn new(reader: R) -> ImageResult<Self> {
        Self::start(Input::new(reader))
    }

    /// Reads the header from a reader that can go back, so that every draft decodes and the `rayon`
    /// feature applies. This is what `image::open` uses.
    ///
    /// # Errors
    ///
    /// As [`new`](Self::new).
    pub fn seekable(reader: R) -> ImageResult<Self>
    where
        R: Seek,
    {
        Self::start(Input::seekable(reader))
    }

    fn start(mut input: Input<R>) -> ImageResult<Self> {
        if !input.keep(HEADER_LEN as u64)? {
            return Err(error::out_of_memory());
        }
        let (header, short_draft_len) = match ShortHeader::read(&mut input)? {
            Some(ShortHeader { header, file_len }) => (header, Some(file_len)),
            None => (qoi_codec::decode_header(input.kept()).map_err(error::decoding)?, None),
        };
        if header.pixel_count() > DecodeOptions::DEFAULT_MAX_PIXELS {
            return Err(error::too_many_pixels());
        }
        Ok(Self { input, header, short_draft_len })
    }

    /// Fills `pixels`, and returns the colourspace as the file's format means it.
    pub(crate) fn decode(mut self, pixels: &mut [u8]) -> ImageResult<Colorspace> {
        error::check_buffer_len(pixels.len(), self.total_bytes().into())?;
        qoi_codec::prefer_huge_pages(pixels);
        if self.short_draft_len.is_none() {
            let decoder = self.decode_in_pieces(pixels)?;
            let verdict = decoder.finish();
            if verdict.is_ok() || !decoder.may_be_draft() || !self.input.go_back()? {
                return verdict.map(|()| self.header.colorspace()).map_err(error::decoding);
            }
        }
        if self.keep_file()? { self.decode_kept(pixels) } else { Err(error::out_of_memory()) }
    }

    /// Decodes the file as QOI 1.0, and returns the decoder for its verdict.
    fn decode_in_pieces(&mut self, mut pixels: &mut [u8]) -> io::Result<stream::Decoder> {
        let (options, buffer) = (DecodeOptions::new(), &mut [0; CHUNK_LEN][..]);
        #[cfg(feature = "rayon")]
        let mut large_buffer = self.buffer_for_threads()?;
        #[cfg(feature = "rayon")]
        let options = options.threads(large_buffer.is_some());
        #[cfg(feature = "rayon")]
        let buffer = large_buffer.as_deref_mut().unwrap_or(buffer);
        let mut decoder = stream::Decoder::with_options(options);
        let mut wants_more_after = |decoder: &mut stream::Decoder, chunk: &[u8]| {
            let written = decoder.decode(chunk, pixels).map_or(0, |progress| progress.written);
            pixels = &mut std::mem::take(&mut pixels)[written..];
            // An error waits for a call that writes nothing.
            decoder.decode(&[], &mut []).is_ok() && !decoder.is_done()
        };
        let mut wants_more = wants_more_after(&mut decoder, self.input.kept());
        while wants_more {
            let chunk = self.input.read_chunk(buffer)?;
            wants_more = !chunk.is_empty() && wants_more_after(&mut decoder, chunk);
            if decoder.may_be_draft() && !decoder.is_done() {
                draft::keep_in_case(&mut self.input, chunk)?;
            }
        }
        Ok(decoder)
    }

    /// Room for large chunks, if threads would pay and the limits allow. A pipe gives only small ones.
    #[cfg(feature = "rayon")]
    fn buffer_for_threads(&mut self) -> io::Result<Option<Vec<u8>>> {
        if !crate::threads::are_worthwhile(self.header) {
            return Ok(None);
        }
        let len = self.input.file_len()?.map(|len| len.min(crate::threads::CHUNK_LEN));
        Ok(len.and_then(|len| self.input.buffer(len)))
    }

    /// Returns `false` if there is no room for the file.
    fn keep_file(&mut self) -> io::Result<bool> {
        // A few bytes more than any whole file has settle what is wrong with a longer one.
        self.input.keep(self.short_draft_len.unwrap_or_else(|| draft::max_len(self.header)) + 16)
    }

    fn decode_kept(&self, pixels: &mut [u8]) -> ImageResult<Colorspace> {
        let header = DecodeOptions::new().decode_into(self.input.kept(), pixels).map_err(error::decoding)?;
        if header == self.header.with_colorspace(header.colorspace()) {
            Ok(header.colorspace())
        } else {
            Err(error::misread_header())
        }
    }
}

impl<R> QoiDecoder<R> {
    /// What the header says that the values mean. It never changes the pixels.
    ///
    /// A draft is not yet told from QOI 1.0 here, and spells the flag differently;
    /// [`open`](crate::open) gets that right too.
    pub const fn colorspace(&self) -> Colorspace {
        self.header.colorspace()
    }
}

impl<R: Read> ImageDecoder for QoiDecoder<R> {
    fn dimensions(&self) -> (u32, u32) {
        (self.header.width(), self.header.height())
    }

    fn color_type(&self) -> ColorType {
        match self.header.channels() {
            Channels::Rgb => ColorType::Rgb8,
            Channels::Rgba => ColorType::Rgba8,
        }
    }

    fn set_limits(&mut self, limits: Limits) -> ImageResult<()> {
        limits.check_support(&LimitSupport::default())?;
        limits.check_dimensions(self.header.width(), self.header.height())?;
        if self.short_draft_len.zip(limits.max_alloc).is_some_and(|(len, max_alloc)| len > max_alloc) {
            return Err(error::out_of_memory());
        }
        self.input.set_limits(&limits);
        Ok(())
    }

    fn read_image(self, pixels: &mut [u8]) -> ImageResult<()> {
        self.decode(pixels).map(drop)
    }

    fn read_image_boxed(self: Box<Self>, pixels: &mut [u8]) -> ImageResult<()> {
        self.decode(pixels).map(drop)
    }
}

impl<R> fmt::Debug for QoiDecoder<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("QoiDecoder").field("header", &self.header).finish_non_exhaustive()
    }
}
