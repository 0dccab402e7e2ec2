//! Pixels from a reader of QOI.

use std::io::{self, BufRead, ErrorKind, Read};

use crate::stream::Decoder;
use crate::{DecodeOptions, Header};

/// Reads one QOI 1.0 image, and gives its pixels through [`Read`].
///
/// The last byte comes only after the file's ending has been checked, so `read_exact` of the whole
/// image meets every error. Nothing after the end marker is consumed.
#[derive(Debug)]
pub struct Reader<R> {
    inner: R,
    decoder: Decoder,
    header: Header,
    bytes_left: u128,
    last_byte: [u8; 1],
}

impl<R: BufRead> Reader<R> {
    /// Reads the header. The pixels will have the file's own channels.
    ///
    /// # Errors
    ///
    /// If reading fails, or the header is cut, invalid or over the default limit.
    pub fn new(inner: R) -> io::Result<Self> {
        Self::with_options(inner, DecodeOptions::new())
    }

    /// Reads the header. The pixels will be decoded with these options, as by a [`Decoder`].
    ///
    /// # Errors
    ///
    /// If reading fails, or the header is cut, invalid or over the limit.
    pub fn with_options(mut inner: R, options: DecodeOptions) -> io::Result<Self> {
        let mut decoder = Decoder::with_options(options);
        loop {
            if let Some(header) = decoder.header() {
                let bytes_left = u128::from(header.pixel_count()) * header.channels() as u128;
                return Ok(Self { inner, decoder, header, bytes_left, last_byte: [0] });
            }
            pump(&mut inner, &mut decoder, &mut [])?;
        }
    }
}

impl<R> Reader<R> {
    /// The header. Its channels are those of the pixels.
    pub const fn header(&self) -> Header {
        self.header
    }

    /// Gives the reader back, where the decoder stopped.
    pub fn into_inner(self) -> R {
        self.inner
    }
}

impl<R: BufRead> Read for Reader<R> {
    fn read(&mut self, pixels: &mut [u8]) -> io::Result<usize> {
        if pixels.is_empty() || self.bytes_left == 0 {
            return Ok(0);
        }
        let Self { inner, decoder, .. } = self;
        let written = if self.bytes_left == 1 {
            // The byte is kept here, so that it survives an error that the caller retries.
            while !decoder.is_done() && pump(inner, decoder, &mut self.last_byte)?.is_some() {}
            pixels[0] = self.last_byte[0];
            1
        } else {
            let len = (self.bytes_left - 1).min(pixels.len() as u128) as usize;
            loop {
                if let Some(written @ 1..) = pump(inner, decoder, &mut pixels[..len])? {
                    break written;
                }
            }
        };
        self.bytes_left -= written as u128;
        Ok(written)
    }
}

/// Makes some progress and returns the bytes written, or `None` at the end of a file that is whole.
fn pump(inner: &mut impl BufRead, decoder: &mut Decoder, output: &mut [u8]) -> io::Result<Option<usize>> {
    // Pixels that a run still owes must not wait for more input.
    if let owed @ 1.. = decoder.decode(&[], output)?.written {
        return Ok(Some(owed));
    }
    let progress = match inner.fill_buf() {
        Ok([]) => return Ok(decoder.finish().map(|()| None)?),
        Ok(input) => decoder.decode(input, output)?,
        Err(error) if error.kind() == ErrorKind::Interrupted => return Ok(Some(0)),
        Err(error) => return Err(error),
    };
    inner.consume(progress.read);
    Ok(Some(progress.written))
}
