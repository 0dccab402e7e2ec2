//! Where encoded bytes go.

use alloc::vec::Vec;

/// The sink could not grow to `wanted` bytes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Full {
    pub wanted: usize,
}

pub(crate) trait Sink {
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

/// Passes what `encode` puts in its sink on to `writer`, and flushes that.
#[cfg(feature = "std")]
pub(super) fn write_through(
    writer: impl std::io::Write,
    encode: impl FnOnce(&mut dyn Sink) -> Result<(), Full>,
) -> std::io::Result<()> {
    use std::io::{BufWriter, Error, Write};

    struct WriterSink<W>(W, Option<Error>);

    impl<W: Write> Sink for WriterSink<W> {
        fn put(&mut self, bytes: &[u8]) -> Result<(), Full> {
            self.1 = self.0.write_all(bytes).err();
            if self.1.is_some() { Err(Full { wanted: bytes.len() }) } else { Ok(()) }
        }
    }

    let mut sink = WriterSink(BufWriter::with_capacity(64 << 10, writer), None);
    let result = match encode(&mut sink) {
        Ok(()) => sink.0.flush(),
        Err(Full { wanted }) => {
            Err(sink.1.unwrap_or(crate::Error::OutOfMemory { bytes: wanted as u64 }.into()))
        }
    };
    // Dropped whole, it would try a failed writer again.
    drop(sink.0.into_parts());
    result
}
