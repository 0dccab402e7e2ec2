//! Smaller standard files, from pixels that may move a little.
//!
//! The search only chooses pixels, and the ordinary encoder writes them. So no mistake in it can make
//! a file invalid, and the bound rests on the checks in [`cost`].

mod beam;
mod color;
mod cost;
mod greedy;
mod index;
mod moves;
mod proposals;
mod strip;
mod targets;

use alloc::vec::Vec;
use core::convert::Infallible;
use core::ops::{ControlFlow, Range};

use crate::encode::{Full, Sink, SliceSink, Source, write_end};
use crate::state::State;
use crate::{EncodeOptions, Error, Header, Layout};
use targets::Targets;

/// Strips are searched on their own, at a cost of a few bytes each. Their length is fixed, so that the
/// file does not depend on the number of threads.
const STRIP_PIXELS: usize = 1 << 15;

/// Encodes a smaller file that every decoder reads, by moving colours within a bound.
///
/// - No red, green or blue value moves by more than the bound, and alpha is exact.
/// - Flat areas keep their colour exactly, and smooth gradients get a quarter of the bound.
/// - The file is QOI 1.0 as the reference encoder writes it, and never larger than the exact one.
/// - It is the same on every CPU and for any number of threads. A later release may find a better one.
///
/// ```
/// use qoi_codec::{Channels, Colorspace, Header, NearLossless};
///
/// let header = Header::new(64, 64, Channels::Rgb, Colorspace::Srgb)?;
/// let grainy: Vec<u8> = (0..64 * 64 * 3_u32).map(|at| 100 + (at * at % 7) as u8).collect();
///
/// let bytes = NearLossless::new(4).encode(header, &grainy)?;
/// assert!(bytes.len() < qoi_codec::encode(header, &grainy)?.len());
/// let image = qoi_codec::decode(&bytes)?;
/// assert!(image.pixels().iter().zip(&grainy).all(|(is, was)| is.abs_diff(*was) <= 4));
/// # Ok::<(), qoi_codec::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct NearLossless {
    max_error: u8,
    method: u8,
    drop_hidden_color: bool,
    options: EncodeOptions,
}

impl NearLossless {
    /// The largest bound that the search makes use of.
    pub const MAX_ERROR: u8 = 32;
    /// The slowest method.
    pub const MAX_METHOD: u8 = 6;

    /// Lets each colour value move by at most `max_error`, with method 4.
    /// A bound of 0 gives the exact file, and one over [`Self::MAX_ERROR`] counts as that.
    pub const fn new(max_error: u8) -> Self {
        Self { max_error, method: 4, drop_hidden_color: false, options: EncodeOptions::new() }
    }

    /// Trades time for size, from 0 (fast) to [`Self::MAX_METHOD`] (small). More counts as that.
    pub const fn method(self, method: u8) -> Self {
        Self { method, ..self }
    }

    /// Lets fully transparent pixels take any colour, whatever the bound.
    /// That can show as a fringe where a texture is filtered without premultiplying.
    pub const fn drop_hidden_color(self, drop_hidden_color: bool) -> Self {
        Self { drop_hidden_color, ..self }
    }

    /// Takes the input's layout and stride, the vector level and the use of threads from `options`.
    pub const fn options(self, options: EncodeOptions) -> Self {
        Self { options, ..self }
    }

    /// Encodes to a new vector with no spare capacity.
    ///
    /// # Errors
    ///
    /// Those of [`EncodeOptions::encode`].
    pub fn encode(&self, header: Header, pixels: &[u8]) -> Result<Vec<u8>, Error> {
        let never_cancel = |_| ControlFlow::<Infallible>::Continue(());
        let ControlFlow::Continue(bytes) = self.encode_with_progress(header, pixels, never_cancel)?;
        Ok(bytes)
    }

    /// Like [`Self::encode`], and tells `progress` how many pixels are done, on this thread and many
    /// times a second. If that breaks, so does the search.
    ///
    /// # Errors
    ///
    /// Those of [`EncodeOptions::encode`].
    pub fn encode_with_progress<B>(
        &self,
        header: Header,
        pixels: &[u8],
        mut progress: impl FnMut(u64) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B, Vec<u8>>, Error> {
        let source = self.options.source(header, pixels)?;
        if self.max_error > 0 || self.drop_hidden_color {
            // A file that does not fit in here saves nothing.
            let room = self.exact_len(header, &source) - 1;
            let mut bytes =
                bytemuck::try_zeroed_vec(room).map_err(|()| Error::OutOfMemory { bytes: room as u64 })?;
            let mut sink = SliceSink::new(&mut bytes);
            match self.write_file(header, &source, &mut sink, &mut progress) {
                Ok(ControlFlow::Break(reason)) => return Ok(ControlFlow::Break(reason)),
                Ok(ControlFlow::Continue(())) => {
                    let len = sink.written();
                    bytes.truncate(len);
                    bytes.shrink_to_fit();
                    return Ok(ControlFlow::Continue(bytes));
                }
                Err(Full { .. }) => {}
            }
        }
        let exact = self.options.encode(header, pixels)?;
        Ok(progress(header.pixel_count()).map_continue(|()| exact))
    }

    fn exact_len(&self, header: Header, source: &Source<'_>) -> usize {
        let (mut count, mut state) = (Count(header.to_bytes().len()), State::START);
        source
            .encode(self.options.engine(), &mut state, 0..source.pixel_count(), &mut count)
            .and_then(|()| write_end(&state, &mut count))
            .map_or(usize::MAX, |()| count.0)
    }

    fn write_file<B>(
        &self,
        header: Header,
        source: &Source<'_>,
        sink: &mut dyn Sink,
        progress: &mut dyn FnMut(u64) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, Full> {
        let (mut state, mut done) = (State::START, 0);
        sink.put(&header.to_bytes())?;
        while done < source.pixel_count() {
            for strip in self.search_from(done, header, source) {
                let chosen = Source::packed(Layout::Rgba, strip.as_flattened());
                chosen.encode(self.options.engine(), &mut state, 0..strip.len(), sink)?;
                done += strip.len();
            }
            if let ControlFlow::Break(reason) = progress(done as u64) {
                return Ok(ControlFlow::Break(reason));
            }
        }
        write_end(&state, sink).map(ControlFlow::Continue)
    }

    /// The chosen pixels of the next strip, or with threads of the next few.
    fn search_from(&self, start: usize, header: Header, source: &Source<'_>) -> Vec<Vec<[u8; 4]>> {
        let bound = self.max_error.min(Self::MAX_ERROR);
        let image = Targets {
            engine: self.options.engine(),
            source,
            row_len: header.width() as usize,
            bound,
            drop_hidden_color: self.drop_hidden_color,
        };
        let search = |strip: Range<usize>| strip::search(&image, self.method.min(Self::MAX_METHOD), strip);
        let count = source.pixel_count();
        let strips = (start..count).step_by(STRIP_PIXELS).map(|start| start..count.min(start + STRIP_PIXELS));
        #[cfg(feature = "rayon")]
        if self.options.threads && bound > 0 && count > STRIP_PIXELS {
            return crate::threads::map_first_few(strips, search);
        }
        strips.take(1).map(search).collect()
    }
}

/// Keeps only the number of bytes.
struct Count(usize);

impl Sink for Count {
    fn put(&mut self, bytes: &[u8]) -> Result<(), Full> {
        self.0 = self.0.saturating_add(bytes.len());
        Ok(())
    }
}
