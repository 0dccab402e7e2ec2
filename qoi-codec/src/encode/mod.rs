//! Encoding a whole image.

mod block;
mod pixels;
mod scalar;
mod sink;
mod source;
#[cfg(feature = "rayon")]
pub(crate) mod strips;

use alloc::vec::Vec;

pub(crate) use sink::{Full, Sink, SliceSink};
pub use source::Layout;
pub(crate) use source::Source;

use crate::ending::END_MARKER;
use crate::level::Engine;
use crate::op::{MAX_RUN, tag};
use crate::state::State;
use crate::{Error, Header, VectorLevel, prefer_huge_pages};

/// Allocators take this much straight from the system, so having it zeroed costs nothing.
const MIN_FRESH_LEN: usize = 32 << 20;

/// Encodes an image as QOI 1.0, on one thread.
///
/// `pixels` holds exactly the header's pixels in the header's channels, row by row from the top.
/// The bytes are those of the reference encoder, and the vector has no spare capacity.
///
/// # Errors
///
/// [`Error::PixelsMismatch`] or [`Error::OutOfMemory`].
pub fn encode(header: Header, pixels: &[u8]) -> Result<Vec<u8>, Error> {
    EncodeOptions::new().encode(header, pixels)
}

/// How to encode.
///
/// ```
/// use qoi_codec::{Channels, Colorspace, EncodeOptions, Header, Layout};
///
/// // A screen capture: BGRX, with rows padded to 256 bytes.
/// let frame = [128; 256 * 40];
/// let header = Header::new(60, 40, Channels::Rgb, Colorspace::Srgb)?;
/// let mut bytes = vec![0; header.max_encoded_len().unwrap()];
/// let len = EncodeOptions::new().layout(Layout::Bgrx).stride(256).encode_into(header, &frame, &mut bytes)?;
/// assert_eq!(qoi_codec::decode(&bytes[..len])?.pixels(), [128; 60 * 40 * 3]);
/// # Ok::<(), qoi_codec::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct EncodeOptions {
    layout: Option<Layout>,
    stride: Option<usize>,
    max_level: Option<VectorLevel>,
    #[cfg(feature = "rayon")]
    pub(crate) threads: bool,
}

impl EncodeOptions {
    /// Pixels in the header's channels with no padding, the best vector level and one thread.
    pub const fn new() -> Self {
        Self {
            layout: None,
            stride: None,
            max_level: None,
            #[cfg(feature = "rayon")]
            threads: false,
        }
    }

    /// Reads the pixels in this layout. The header still says what is stored: a 3-channel file
    /// drops the input's alpha, and a 4-channel file gets 255 where the input has none.
    pub const fn layout(self, layout: Layout) -> Self {
        Self { layout: Some(layout), ..self }
    }

    /// Starts each row this many bytes after the one before. The input may then end right after the
    /// last row's pixels or anywhere later, so a rectangle of a larger image can be encoded in place.
    pub const fn stride(self, bytes: usize) -> Self {
        Self { stride: Some(bytes), ..self }
    }

    /// Uses no vector level above this one.
    pub const fn max_level(self, level: VectorLevel) -> Self {
        Self { max_level: Some(level), ..self }
    }

    /// Lets a large image use the current rayon pool. The bytes are the same.
    #[cfg(feature = "rayon")]
    pub const fn threads(self, threads: bool) -> Self {
        Self { threads, ..self }
    }

    /// Encodes to a new vector with no spare capacity.
    ///
    /// # Errors
    ///
    /// [`Error::PixelsMismatch`], [`Error::StrideTooShort`] or [`Error::OutOfMemory`].
    pub fn encode(&self, header: Header, pixels: &[u8]) -> Result<Vec<u8>, Error> {
        let source = self.source(header, pixels)?;
        if self.uses_threads(header)
            && let Some(len) = header.max_encoded_len().filter(|&len| len >= MIN_FRESH_LEN)
            && let Ok(mut bytes) = bytemuck::try_zeroed_vec(len)
        {
            prefer_huge_pages(&mut bytes);
            let len = self.encode_into(header, pixels, &mut bytes)?;
            bytes.truncate(len);
            bytes.shrink_to_fit();
            return Ok(bytes);
        }
        let mut bytes = Vec::new();
        // Untouched capacity takes no memory. If even that is refused, the vector grows as needed.
        let _ = bytes.try_reserve_exact(header.max_encoded_len().unwrap_or(0));
        prefer_huge_pages(bytes.spare_capacity_mut());
        self.write_file(header, &source, &mut bytes)
            .map_err(|Full { wanted }| Error::OutOfMemory { bytes: wanted as u64 })?;
        bytes.shrink_to_fit();
        Ok(bytes)
    }

    /// Encodes into the start of `output`, leaves the rest alone, and returns the length.
    /// [`Header::max_encoded_len`] bytes are always enough. On one thread it allocates nothing.
    ///
    /// # Errors
    ///
    /// [`Error::PixelsMismatch`], [`Error::StrideTooShort`], or [`Error::OutputTooSmall`] if this
    /// image's file does not fit.
    pub fn encode_into(&self, header: Header, pixels: &[u8], output: &mut [u8]) -> Result<usize, Error> {
        let source = self.source(header, pixels)?;
        let enough = header.max_encoded_len().map_or(u64::MAX, |len| len as u64);
        let too_small = Error::OutputTooSmall { len: output.len(), enough };
        self.fill(header, &source, output).map_err(|_| too_small)
    }

    /// Encodes to a writer, which needs no buffering, and flushes it. With threads, the calling one
    /// writes while the others go on encoding.
    ///
    /// # Errors
    ///
    /// If writing fails; or as [`encode`](Self::encode), with the [`Error`] inside.
    #[cfg(feature = "std")]
    pub fn encode_to(
        &self,
        header: Header,
        pixels: &[u8],
        writer: impl std::io::Write,
    ) -> std::io::Result<()> {
        let source = self.source(header, pixels)?;
        sink::write_through(writer, |sink| self.write_file(header, &source, sink))
    }

    pub(crate) fn engine(&self) -> Engine {
        Engine::best(self.max_level)
    }

    pub(crate) fn layout_for(&self, header: Header) -> Layout {
        self.layout.unwrap_or(header.channels().into()).stored_as(header.channels())
    }

    pub(crate) fn row_padding(&self, header: Header) -> Result<u64, Error> {
        self.layout_for(header).padding(header, self.stride)
    }

    pub(crate) fn source<'a>(&self, header: Header, pixels: &'a [u8]) -> Result<Source<'a>, Error> {
        let padding = self.row_padding(header)?;
        Source::new(header, self.layout_for(header), self.stride.map(|_| padding), pixels)
    }

    #[cfg_attr(not(feature = "rayon"), allow(unused_variables))]
    fn uses_threads(&self, header: Header) -> bool {
        #[cfg(feature = "rayon")]
        return self.threads && crate::threads::are_worthwhile(header.pixel_count());
        #[cfg(not(feature = "rayon"))]
        false
    }

    /// Writes the file to the start of `output`, and returns its length.
    fn fill(&self, header: Header, source: &Source<'_>, output: &mut [u8]) -> Result<usize, Full> {
        #[cfg(feature = "rayon")]
        if self.uses_threads(header) {
            let start = header.to_bytes();
            SliceSink::new(output).put(&start)?;
            let ops = &mut output[start.len()..];
            let (state, len) = strips::encode_into(self.engine(), source, strips::SIZES, ops)?;
            let mut end = SliceSink::new(&mut ops[len..]);
            write_end(&state, &mut end)?;
            return Ok(start.len() + len + end.written());
        }
        let mut sink = SliceSink::new(output);
        self.write_file(header, source, &mut sink)?;
        Ok(sink.written())
    }

    fn write_file(&self, header: Header, source: &Source<'_>, sink: &mut dyn Sink) -> Result<(), Full> {
        sink.put(&header.to_bytes())?;
        #[cfg(feature = "rayon")]
        if self.uses_threads(header) {
            return write_end(&strips::encode(self.engine(), source, strips::SIZES, sink)?, sink);
        }
        let mut state = State::START;
        source.encode(self.engine(), &mut state, 0..source.pixel_count(), sink)?;
        write_end(&state, sink)
    }
}

/// Lengthens the open run, and writes every full RUN op that results.
fn write_repeats(state: &mut State, repeats: usize, sink: &mut dyn Sink) -> Result<(), Full> {
    const FULL_RUNS: [u8; 256] = [run_op(MAX_RUN); _];
    let run = usize::from(state.run) + repeats;
    let ops = run / usize::from(MAX_RUN);
    state.run = (run % usize::from(MAX_RUN)) as u8;
    (0..ops)
        .step_by(FULL_RUNS.len())
        .try_for_each(|done| sink.put(&FULL_RUNS[..FULL_RUNS.len().min(ops - done)]))
}

/// Writes the open run, if any, and the marker.
pub(crate) fn write_end(state: &State, sink: &mut dyn Sink) -> Result<(), Full> {
    if state.run > 0 {
        sink.put(&[run_op(state.run)])?;
    }
    sink.put(&END_MARKER)
}

/// The RUN op for 1 to 62 pixels.
#[inline(always)]
const fn run_op(pixels: u8) -> u8 {
    tag::RUN - 1 + pixels
}
