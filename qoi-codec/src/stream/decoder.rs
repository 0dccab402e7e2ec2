//! The incremental decoder.

use super::trail::Trail;
use super::{Partial, Progress, advance, emit};
#[cfg(feature = "rayon")]
use crate::decode::strips;
use crate::decode::{Canvas, Target, decode_ops};
use crate::draft::{self, Suspicion};
use crate::ending::{END_MARKER, Ending};
use crate::header::{HEADER_LEN, MAGIC, check_magic};
use crate::level::Engine;
use crate::op::MAX_OP_LEN;
use crate::scan::Extent;
use crate::state::State;
use crate::{DecodeOptions, Error, Header, Op};

/// Decodes one QOI 1.0 image from pieces of any size, in a few hundred bytes of state.
///
/// Its pixels and errors are those of [`decode`](crate::decode()), except that it refuses drafts.
/// It reads nothing after the end marker, so a new decoder can go on with the next image.
/// See [the module](super) for an example.
#[derive(Clone, Debug)]
pub struct Decoder {
    options: DecodeOptions,
    header: Partial<HEADER_LEN>,
    body: Option<Body>,
    error: Option<Error>,
}

impl Decoder {
    /// A decoder to the file's own channels, with the default limit.
    pub const fn new() -> Self {
        Self::with_options(DecodeOptions::new())
    }

    /// A decoder with this layout, limit and vector level. It pads no rows. Threads, if asked for,
    /// are used by calls that bring over 256 KiB of a large image and room for their pixels.
    pub const fn with_options(options: DecodeOptions) -> Self {
        Self { options, header: Partial::EMPTY, body: None, error: None }
    }

    /// Decodes until `input` is used up, `output` is full or the image ends.
    /// With an empty `output` it reads the header and stops.
    ///
    /// # Errors
    ///
    /// If the file is damaged, is not QOI 1.0 or is over the limit. A call that wrote pixels
    /// reports those first; the error then comes from every later call and from [`finish`](Self::finish).
    pub fn decode(&mut self, input: &[u8], output: &mut [u8]) -> Result<Progress, Error> {
        let room = output.len();
        let (mut unread, mut unwritten) = (input, output);
        if self.error.is_none() {
            self.error = self.advance(&mut unread, &mut unwritten).err();
        }
        let progress = Progress { read: input.len() - unread.len(), written: room - unwritten.len() };
        self.error.filter(|_| progress.written == 0).map_or(Ok(progress), Err)
    }

    /// The header, once its 14 bytes have come. Its channels are those of the output.
    pub fn header(&self) -> Option<Header> {
        self.body.as_ref().map(|body| body.header.with_channels(body.target.channels()))
    }

    /// Whether every pixel has been written and the end marker has been read.
    pub fn is_done(&self) -> bool {
        self.body.as_ref().is_some_and(|body| body.tail.get() == END_MARKER)
    }

    /// Whether the bytes so far may be the start of a draft with the 14-byte header, which may then
    /// be the cause of any error. A caller that falls back on [`decode`](crate::decode()) need keep
    /// them only while this holds: for most files, a few hundred bytes.
    pub fn may_be_draft(&self) -> bool {
        self.body.as_ref().is_none_or(|body| body.suspicion.is_open())
    }

    /// Judges the file once the input has ended and [`decode`](Self::decode) writes no more.
    /// A file with every pixel passes even if its end marker is missing, cut or all zeros.
    ///
    /// # Errors
    ///
    /// If the file is cut short, or if `decode` met an error.
    pub fn finish(&self) -> Result<(), Error> {
        match (self.error, &self.body) {
            (Some(error), _) => Err(error),
            (None, None) => Header::parse(self.header.get()).map(drop),
            (None, Some(body)) => body.verdict(),
        }
    }

    fn advance(&mut self, input: &mut &[u8], output: &mut &mut [u8]) -> Result<(), Error> {
        let body = match &mut self.body {
            Some(body) => body,
            None if self.header.fill(input, HEADER_LEN) => {
                let body = Body::new(self.header.get(), &self.options);
                self.body.insert(body.map_err(|error| draft::excuse_header(&self.header.bytes, error))?)
            }
            // Waiting for the whole magic keeps the error the same in any split.
            None if self.header.len < MAGIC.len() => return Ok(()),
            None => return check_magic(self.header.get()),
        };
        let offered = *input;
        body.read_pixels(input, output);
        let is_settled = body.read_tail(input);
        body.suspicion.feed(&offered[..offered.len() - input.len()]);
        if is_settled { body.verdict() } else { Ok(()) }
    }
}

impl Default for Decoder {
    fn default() -> Self {
        Self::new()
    }
}

/// Everything after the header.
#[derive(Clone, Debug)]
struct Body {
    header: Header,
    target: Target,
    engine: Engine,
    #[cfg(feature = "rayon")]
    threads: bool,
    state: State,
    /// Pixels written in full, and bytes written of the next.
    pixels: u64,
    pixel_bytes: usize,
    /// Where in the file the next op starts.
    offset: u64,
    op: Partial<MAX_OP_LEN>,
    trail: Trail,
    /// What follows the last pixel.
    tail: Partial<{ Ending::LOOKAHEAD }>,
    suspicion: Suspicion,
}

impl Body {
    fn new(header: &[u8], options: &DecodeOptions) -> Result<Self, Error> {
        let header = Header::parse(header)?;
        Ok(Self {
            header,
            target: options.admit(header)?,
            engine: options.engine(),
            #[cfg(feature = "rayon")]
            threads: options.uses_threads(header),
            state: State::START,
            pixels: 0,
            pixel_bytes: 0,
            offset: HEADER_LEN as u64,
            op: Partial::EMPTY,
            trail: Trail::UNKNOWN,
            tail: Partial::EMPTY,
            suspicion: Suspicion::new(header),
        })
    }

    fn pixels_left(&self) -> u64 {
        self.header.pixel_count() - self.pixels
    }

    fn read_pixels(&mut self, input: &mut &[u8], output: &mut &mut [u8]) {
        while self.pixels_left() > 0 && !output.is_empty() {
            if self.state.run > 0 {
                self.write_owed_pixel(output);
            } else if !self.read_bulk(input, output) {
                let Some(&byte) = input.split_off_first() else { return };
                self.read_op_byte(byte);
            }
        }
    }

    /// Runs the fast decoder, and says if it got anywhere. It stays clear of the last bytes of the
    /// input and the last pixels of the image, as only [`Self::read_op_byte`] keeps the trail.
    fn read_bulk(&mut self, input: &mut &[u8], output: &mut &mut [u8]) -> bool {
        let pixel_len = self.target.channels().count();
        let ops = &input[..input.len().saturating_sub(Trail::LEN)];
        let room =
            self.pixels_left().saturating_sub(Trail::LEN as u64).min((output.len() / pixel_len) as u64);
        if self.op.len > 0 || ops.len() < MAX_OP_LEN || room == 0 {
            return false;
        }
        let done = self.decode(ops, output, room as usize);
        *input = &input[done.bytes..];
        advance(output, done.pixels as usize * pixel_len);
        self.offset += done.bytes as u64;
        self.pixels += done.pixels;
        self.trail = Trail::UNKNOWN;
        true
    }

    fn decode(&mut self, ops: &[u8], output: &mut [u8], pixels: usize) -> Extent {
        #[cfg(feature = "rayon")]
        if self.threads && ops.len().min(pixels) >= 2 * strips::SIZES.shortest_strip {
            return strips::decode(
                (self.engine, self.target, strips::SIZES),
                &mut self.state,
                ops,
                output,
                pixels,
            );
        }
        decode_ops(self.engine, &mut self.state, ops, &mut Canvas::new(self.target, output, 0..pixels))
    }

    fn read_op_byte(&mut self, byte: u8) {
        self.op.fill(&mut &[byte][..], self.op.len + 1);
        let op = Op::parse(self.op.get());
        self.trail.push(byte, op.is_some());
        if let Some(op) = op {
            self.state.apply(op);
            self.offset += core::mem::take(&mut self.op.len) as u64;
        }
    }

    fn write_owed_pixel(&mut self, output: &mut &mut [u8]) {
        let pixel = self.target.bytes(self.state.previous);
        let pixel = &pixel[..self.target.channels().count()];
        self.pixel_bytes += emit(&pixel[self.pixel_bytes..], output);
        if self.pixel_bytes == pixel.len() {
            self.pixel_bytes = 0;
            self.pixels += 1;
            self.state.run -= 1;
        }
    }

    /// Reads on from the last pixel, and says whether more bytes could no longer change the verdict.
    fn read_tail(&mut self, input: &mut &[u8]) -> bool {
        loop {
            if self.tail.len == Ending::LOOKAHEAD || self.tail.get().last().is_some_and(|&byte| byte != 0) {
                return true;
            }
            if self.pixels_left() > 0 || !self.tail.fill(input, self.tail.len + 1) {
                return false;
            }
        }
    }

    /// The result for a file that ends here.
    fn verdict(&self) -> Result<(), Error> {
        let expected = self.header.pixel_count();
        let truncated = |marker_bytes| {
            let held = self.pixels + u64::from(self.state.run) - self.trail.false_pixels(marker_bytes);
            Err(Error::truncated(held.min(expected - 1), self.header.width(), self.header.height()))
        };
        let trail = self.trail.bytes();
        let result = match (self.pixels == expected).then(|| Ending::judge(&trail, self.tail.get())) {
            Some(Ending::Marker) => return Ok(()),
            Some(Ending::BadMarker) => Ok(()),
            Some(Ending::MoreOps) if self.suspicion.is_open() => {
                return Err(Error::PossibleDraft { offset: self.offset });
            }
            Some(Ending::MoreOps) => Err(Error::ExcessOps { offset: self.offset }),
            Some(Ending::MarkerTakenForOps { bytes }) => truncated(bytes),
            None => truncated(if trail == END_MARKER { END_MARKER.len() } else { 0 }),
        };
        if self.suspicion.may_end_here() { Err(Error::PossibleDraft { offset: self.offset }) } else { result }
    }
}
