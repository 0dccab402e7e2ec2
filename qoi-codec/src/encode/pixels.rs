//! Encoding a stretch of packed pixels, at any vector level.

use super::block::{BLOCK, Block, BlockOps};
use super::{Full, Sink, scalar, write_repeats};
use crate::Channels;
use crate::level::{Engine, Kernel};
use crate::state::{State, read_word};
use crate::vector::{Lanes, MAX_LANES};

/// Encodes packed RGB or RGBA pixels. A run that is open at the end is left in `state`.
pub(super) fn encode_pixels(
    engine: Engine,
    state: &mut State,
    pixels: &[u8],
    channels: Channels,
    sink: &mut dyn Sink,
) -> Result<(), Full> {
    match channels {
        Channels::Rgb => EncodeBlocks::<3> { state, pixels: pixels.as_chunks().0, sink }.run(engine),
        Channels::Rgba => EncodeBlocks::<4> { state, pixels: pixels.as_chunks().0, sink }.run(engine),
    }
}

struct EncodeBlocks<'a, const N: usize> {
    state: &'a mut State,
    pixels: &'a [[u8; N]],
    sink: &'a mut dyn Sink,
}

impl<const N: usize> EncodeBlocks<'_, N> {
    fn run(self, engine: Engine) -> Result<(), Full> {
        if self.pixels.len() < MAX_LANES { self.scalar() } else { engine.run(self) }
    }

    /// Encodes the next `count` pixels without vectors.
    fn take_scalar(&mut self, count: usize, ops: &mut BlockOps) -> Result<(), Full> {
        let pixels;
        (pixels, self.pixels) = self.pixels.split_at(count);
        for block in pixels.chunks(BLOCK) {
            let len = scalar::encode(self.state, block, ops);
            self.sink.put(&ops[..len])?;
        }
        Ok(())
    }

    /// Takes the repeats that come next, if the index lacks their pixel. The block
    /// pipeline stores repeats, and the reference encoder keeps a leading run out of its index.
    fn take_leading_run(&mut self) -> Result<(), Full> {
        let previous = self.state.previous;
        let repeats = |pixel: &[u8; N]| read_word(pixel) == previous;
        if self.state.holds_previous() || !self.pixels.first().is_some_and(repeats) {
            return Ok(());
        }
        // Comparing slices would call `memcmp`, which in WebAssembly takes a byte at a time.
        let changes = |bytes: &[u8]| bytes.iter().zip(&bytes[N..]).fold(0, |all, (a, b)| all | a ^ b);
        let is_flat = |chunk: &&[[u8; N]]| repeats(&chunk[0]) && changes(chunk.as_flattened()) == 0;
        let mut count: usize = self.pixels.chunks(256).take_while(is_flat).map(<[_]>::len).sum();
        count += self.pixels[count..].iter().take_while(|pixel| repeats(pixel)).count();
        self.pixels = &self.pixels[count..];
        write_repeats(self.state, count, self.sink)
    }
}

impl<const N: usize> Kernel for EncodeBlocks<'_, N> {
    type Output = Result<(), Full>;

    #[inline(always)]
    fn vector<S: Lanes>(mut self, simd: S) -> Self::Output {
        let (mut block, mut ops) = (Block::new(), [0; _]);
        self.take_leading_run()?;
        while self.pixels.len() >= S::LANES {
            let (read, len) = block.encode(simd, self.state, self.pixels, &mut ops);
            self.sink.put(&ops[..len])?;
            self.pixels = &self.pixels[read..];
        }
        self.take_scalar(self.pixels.len(), &mut ops)
    }

    fn scalar(mut self) -> Self::Output {
        self.take_scalar(self.pixels.len(), &mut [0; _])
    }
}
