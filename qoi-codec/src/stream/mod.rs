//! Coders that take their input in any split, do no I/O and allocate nothing.
//!
//! Each call goes on until its input is used up or its output is full, and says how far it got.
//! Pieces of a few kilobytes or more run on the vector paths. The decoder may use the rest of its
//! output as scratch space.
//!
//! ```
//! use qoi_codec::stream::Decoder;
//! # let header = qoi_codec::Header::new(40, 30, qoi_codec::Channels::Rgb, Default::default())?;
//! # let file = qoi_codec::encode(header, &[7; 3600])?;
//!
//! let mut decoder = Decoder::new();
//! let (mut pixels, mut buffer) = (Vec::<u8>::new(), [0; 1000]);
//! for mut packet in file.chunks(10) {
//!     loop {
//!         let progress = decoder.decode(packet, &mut buffer)?;
//!         packet = &packet[progress.read..];
//!         pixels.extend(&buffer[..progress.written]);
//!         if progress.written == 0 {
//!             break;
//!         }
//!     }
//! }
//! decoder.finish()?;
//! assert_eq!(pixels, [7; 3600]);
//! # Ok::<(), qoi_codec::Error>(())
//! ```

mod cutter;
mod decoder;
mod encoder;
mod trail;

pub use cutter::Cutter;
pub use decoder::Decoder;
pub use encoder::Encoder;

/// How far one call got.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[must_use]
#[non_exhaustive]
pub struct Progress {
    /// Bytes taken from the start of the input. Pass the rest again.
    pub read: usize,
    /// Bytes written to the start of the output.
    pub written: usize,
}

/// Up to `N` bytes that wait for the rest of a header, op or pixel.
#[derive(Clone, Copy, Debug)]
struct Partial<const N: usize> {
    bytes: [u8; N],
    len: usize,
}

impl<const N: usize> Partial<N> {
    const EMPTY: Self = Self { bytes: [0; N], len: 0 };

    /// Moves bytes here from the front of `input` until there are `len`, and says if there are.
    fn fill(&mut self, input: &mut &[u8], len: usize) -> bool {
        let (taken, rest) = input.split_at(input.len().min(len - self.len));
        self.bytes[self.len..][..taken.len()].copy_from_slice(taken);
        self.len += taken.len();
        *input = rest;
        self.len == len
    }

    fn get(&self) -> &[u8] {
        &self.bytes[..self.len]
    }
}

/// Drops the first `len` bytes of `output`, which have been written.
fn advance(output: &mut &mut [u8], len: usize) {
    *output = &mut core::mem::take(output)[len..];
}

/// Copies as much of `bytes` as fits to the front of `output`, and returns how much that is.
fn emit(bytes: &[u8], output: &mut &mut [u8]) -> usize {
    let len = bytes.len().min(output.len());
    output[..len].copy_from_slice(&bytes[..len]);
    advance(output, len);
    len
}
