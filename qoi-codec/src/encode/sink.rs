//! Where encoded bytes go.

use alloc::vec::Vec;

/// The sink could not grow to `wanted` bytes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Full {
    pub wanted: usize,
}

pub(crate) trait Sink: Send {
    fn put(&mut self, bytes: &[u8]) -> Result<(), Full>;
}

impl Sink for Vec<u8> {
    fn put(&mut self, bytes: &[u8]) -> Result<(), Full> {
        self.try_reserve(bytes.len()).map_err(|_| Full { wanted: self.len() + bytes.len() })?;
        self.extend_from_slice(bytes);
        Ok(())
    }
}

/// Fills the caller's buffer from its start.
pub(crate) struct SliceSink<'a> {
    buffer: &'a mut [u8],
    written: usize,
}

impl<'a> SliceSink<'a> {
    pub fn new(buffer: &'a mut [u8]) -> Self {
        Self { buffer, written: 0 }
    }

    pub fn written(&self) -> usize {
        self.written
    }
}

impl Sink for SliceSink<'_> {
    fn put(&mut self, bytes: &[u8]) -> Result<(), Full> {
        let end = self.written + bytes.len();
        self.buffer.get_mut(self.written..end).ok_or(Full { wanted: end })?.copy_from_slice(bytes);
        self.written = end;
        Ok(())
    }
}
