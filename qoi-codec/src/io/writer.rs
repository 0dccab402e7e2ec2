//! QOI to a writer, from pixels.

use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;
use std::io::{self, ErrorKind, Write};

use crate::stream::Encoder;
use crate::{EncodeOptions, Error, Header};

const BUFFER_LEN: usize = 64 << 10;

/// Takes an image's pixels through [`Write`], and writes QOI 1.0.
///
/// It has a 64 KiB buffer of its own, which is passed on when it is full and after the last pixel.
/// Call [`finish`](Self::finish) to learn whether the image was complete.
pub struct Writer<W> {
    inner: W,
    encoder: Encoder,
    bytes_taken: u64,
    buffer: Vec<u8>,
    unsent: Range<usize>,
}

impl<W: Write> Writer<W> {
    /// A writer for pixels in the header's channels, with no padding.
    ///
    /// # Errors
    ///
    /// If the buffer cannot be allocated.
    pub fn new(inner: W, header: Header) -> io::Result<Self> {
        Self::with_options(inner, header, EncodeOptions::new())
    }

    /// A writer with this layout, stride and vector level. It always uses one thread.
    ///
    /// # Errors
    ///
    /// If the stride is too short, or the buffer cannot be allocated.
    pub fn with_options(inner: W, header: Header, options: EncodeOptions) -> io::Result<Self> {
        let encoder = Encoder::with_options(header, options)?;
        let len = header.max_encoded_len().map_or(BUFFER_LEN, |len| len.min(BUFFER_LEN));
        let buffer = bytemuck::try_zeroed_vec(len).map_err(|()| Error::OutOfMemory { bytes: len as u64 })?;
        Ok(Self { inner, encoder, bytes_taken: 0, buffer, unsent: 0..0 })
    }

    /// Flushes the file and gives the writer back.
    ///
    /// # Errors
    ///
    /// If writing fails, or pixels are missing.
    pub fn finish(mut self) -> io::Result<W> {
        self.flush()?;
        if self.encoder.is_done() { Ok(self.inner) } else { Err(self.mismatch(0)) }
    }

    fn mismatch(&self, more: usize) -> io::Error {
        Error::PixelsMismatch { len: self.bytes_taken + more as u64, expected: self.encoder.input_len() }
            .into()
    }

    /// Encodes into the buffer, and returns the bytes of `pixels` that were taken.
    fn fill(&mut self, pixels: &[u8]) -> usize {
        let progress = self.encoder.encode(pixels, &mut self.buffer[self.unsent.end..]);
        self.unsent.end += progress.written;
        self.bytes_taken += progress.read as u64;
        progress.read
    }

    /// Passes on all that the buffer and the encoder hold. It can be retried after an error.
    fn drain(&mut self) -> io::Result<()> {
        loop {
            if self.unsent.is_empty() {
                self.unsent = 0..0;
                self.fill(&[]);
            }
            if self.unsent.is_empty() {
                return Ok(());
            }
            match self.inner.write(&self.buffer[self.unsent.clone()]) {
                Ok(0) => return Err(ErrorKind::WriteZero.into()),
                Ok(sent) => self.unsent.start += sent,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
    }
}

impl<W: Write> Write for Writer<W> {
    fn write(&mut self, pixels: &[u8]) -> io::Result<usize> {
        let mut taken = self.fill(pixels);
        if taken == 0 && !pixels.is_empty() {
            self.drain()?;
            taken = self.fill(pixels);
            if taken == 0 {
                return Err(self.mismatch(pixels.len()));
            }
        }
        if self.encoder.has_all_pixels() {
            // The pixels were taken, so a caller that retries must not be told to send them again.
            self.drain()
                .or_else(|error| if error.kind() == ErrorKind::WouldBlock { Ok(()) } else { Err(error) })?;
        }
        Ok(taken)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.drain()?;
        self.inner.flush()
    }
}

impl<W: fmt::Debug> fmt::Debug for Writer<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Writer")
            .field("inner", &self.inner)
            .field("encoder", &self.encoder)
            .finish_non_exhaustive()
    }
}
