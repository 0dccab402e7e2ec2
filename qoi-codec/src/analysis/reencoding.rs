//! The size that our encoder gives, found without keeping pixels or bytes.

use alloc::vec::Vec;

use crate::encode::{Full, Sink, Source, write_end};
use crate::header::HEADER_LEN;
use crate::level::Engine;
use crate::op::MAX_RUN;
use crate::state::State;
use crate::{Channels, Layout, Pixel};

/// Pixels handed to the encoder at a time.
const BATCH: usize = 4096;

pub(super) struct Reencoding {
    channels: Channels,
    state: State,
    batch: Vec<[u8; 4]>,
    size: ByteCount,
}

struct ByteCount(u64);

impl Sink for ByteCount {
    fn put(&mut self, bytes: &[u8]) -> Result<(), Full> {
        self.0 += bytes.len() as u64;
        Ok(())
    }
}

impl Reencoding {
    pub fn new(channels: Channels) -> Self {
        let size = ByteCount(HEADER_LEN as u64);
        Self { channels, state: State::START, batch: Vec::new(), size }
    }

    /// Takes the pixels of one op. Only a run, which repeats the last pixel, has more than one.
    #[inline]
    pub fn push(&mut self, pixel: Pixel, count: u32) {
        if count == 1 {
            self.batch.push(pixel.into());
        } else {
            // Any 62 repeats add one RUN op, and leave the encoder as it was.
            self.size.0 += u64::from(count / u32::from(MAX_RUN));
            self.batch
                .extend(core::iter::repeat_n(<[u8; 4]>::from(pixel), count as usize % usize::from(MAX_RUN)));
        }
        if self.batch.len() >= BATCH {
            self.encode_batch();
        }
    }

    pub fn finish(mut self) -> u64 {
        if !self.batch.is_empty() {
            self.encode_batch();
        }
        // Counting cannot fail.
        let _ = write_end(&self.state, &mut self.size);
        self.size.0
    }

    fn encode_batch(&mut self) {
        let source = Source::packed(Layout::Rgba.stored_as(self.channels), self.batch.as_flattened());
        let _ = source.encode(Engine::best(None), &mut self.state, 0..self.batch.len(), &mut self.size);
        self.batch.clear();
    }
}
