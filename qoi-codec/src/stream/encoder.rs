//! The incremental encoder.

use super::{Partial, Progress, advance, emit};
use crate::encode::{SliceSink, Source, write_end};
use crate::ending::END_MARKER;
use crate::header::HEADER_LEN;
use crate::level::Engine;
use crate::op::MAX_OP_LEN;
use crate::state::State;
use crate::{EncodeOptions, Error, Header, Layout};

/// Pixels encoded at a time when the caller's buffer may not hold them.
const BATCH: usize = 64;
/// What a piece can add to its own pixels' ops: the run before it, and the marker.
const OVERHEAD: usize = 1 + END_MARKER.len();

/// Encodes one image from pieces of any size, in under a kilobyte of state.
///
/// The bytes are those of [`encode`](crate::encode()), header and marker included.
///
/// ```
/// use qoi_codec::{Channels, Colorspace, Header, stream::Encoder};
///
/// let header = Header::new(100, 50, Channels::Rgb, Colorspace::Srgb)?;
/// let mut encoder = Encoder::new(header);
/// let (mut file, mut buffer) = (Vec::new(), [0; 64]);
/// for y in 0..50 {
///     let mut row = &[y; 300][..];
///     loop {
///         let progress = encoder.encode(row, &mut buffer);
///         row = &row[progress.read..];
///         file.extend(&buffer[..progress.written]);
///         if progress.written == 0 {
///             break;
///         }
///     }
/// }
/// assert!(encoder.is_done());
/// assert_eq!(qoi_codec::decode(&file)?.pixels()[300], 1);
/// # Ok::<(), qoi_codec::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Encoder {
    header: Header,
    layout: Layout,
    engine: Engine,
    state: State,
    /// Pixels encoded so far.
    pixels: u64,
    pixel: Partial<4>,
    row_padding: u64,
    padding_left: u64,
    /// Encoded bytes, of which the first `sent` have gone to the caller.
    pending: Partial<{ BATCH * MAX_OP_LEN + OVERHEAD }>,
    sent: usize,
}

impl Encoder {
    /// An encoder for pixels in the header's channels, with no padding.
    pub fn new(header: Header) -> Self {
        Self::start(header, &EncodeOptions::new(), 0)
    }

    /// An encoder with this layout, stride and vector level. It always uses one thread.
    /// The padding after the last row is optional.
    ///
    /// # Errors
    ///
    /// [`Error::StrideTooShort`].
    pub fn with_options(header: Header, options: EncodeOptions) -> Result<Self, Error> {
        Ok(Self::start(header, &options, options.row_padding(header)?))
    }

    fn start(header: Header, options: &EncodeOptions, row_padding: u64) -> Self {
        let mut pending = Partial::EMPTY;
        pending.fill(&mut &header.to_bytes()[..], HEADER_LEN);
        Self {
            header,
            layout: options.layout_for(header),
            engine: options.engine(),
            state: State::START,
            pixels: 0,
            pixel: Partial::EMPTY,
            row_padding,
            padding_left: 0,
            pending,
            sent: 0,
        }
    }

    /// Encodes until `input` is used up, `output` is full or the file is complete.
    /// Input after the last row is not read.
    pub fn encode(&mut self, input: &[u8], output: &mut [u8]) -> Progress {
        let room = output.len();
        let (mut unread, mut unwritten) = (input, output);
        loop {
            self.sent += emit(&self.pending.get()[self.sent..], &mut unwritten);
            let padding = self.padding_left.min(unread.len() as u64);
            self.padding_left -= padding;
            unread = &unread[padding as usize..];
            if self.sent < self.pending.len || unread.is_empty() || self.has_all_pixels() {
                return Progress { read: input.len() - unread.len(), written: room - unwritten.len() };
            }
            self.take_piece(&mut unread, &mut unwritten);
        }
    }

    /// Whether every pixel has come and the whole file has been written.
    pub fn is_done(&self) -> bool {
        self.has_all_pixels() && self.sent == self.pending.len
    }

    pub(crate) fn has_all_pixels(&self) -> bool {
        self.pixels == self.header.pixel_count()
    }

    /// Bytes of input up to the last pixel.
    #[cfg(feature = "std")]
    pub(crate) fn input_len(&self) -> u64 {
        let row_len = self.layout.row_len(self.header);
        (row_len + self.row_padding)
            .saturating_mul(u64::from(self.header.height() - 1))
            .saturating_add(row_len)
    }

    /// Encodes as many pixels as are sure to fit in `output`, or else a batch into `pending`.
    fn take_piece(&mut self, input: &mut &[u8], output: &mut &mut [u8]) {
        let pixel_len = self.layout.bytes_per_pixel();
        let width = u64::from(self.header.width());
        let end =
            if self.row_padding > 0 { (self.pixels / width + 1) * width } else { self.header.pixel_count() };
        let fitting = output.len().saturating_sub(OVERHEAD) / MAX_OP_LEN;

        let joined;
        let piece = if self.pixel.len > 0 || input.len() < pixel_len {
            if !self.pixel.fill(input, pixel_len) {
                return;
            }
            joined = core::mem::replace(&mut self.pixel, Partial::EMPTY);
            joined.get()
        } else {
            let count = (end - self.pixels).min((input.len() / pixel_len).min(fitting.max(BATCH)) as u64);
            let piece;
            (piece, *input) = input.split_at(count as usize * pixel_len);
            piece
        };
        let count = piece.len() / pixel_len;
        self.pixels += count as u64;
        if self.pixels == end {
            self.padding_left = self.row_padding;
        }

        let is_last = self.has_all_pixels();
        let mut sink = SliceSink::new(if count <= fitting { output } else { &mut self.pending.bytes });
        Source::packed(self.layout, piece)
            .encode(self.engine, &mut self.state, 0..count, &mut sink)
            .and_then(|()| if is_last { write_end(&self.state, &mut sink) } else { Ok(()) })
            .expect("the piece was sized for the worst case");
        let len = sink.written();
        if count <= fitting {
            advance(output, len);
        } else {
            (self.pending.len, self.sent) = (len, 0);
        }
    }
}
