//! A reader that can return to the file's start: by seeking, or else from the bytes it has kept.

use std::io::{self, ErrorKind, Read, Seek, SeekFrom};

use image::{ImageResult, Limits};

use super::{CHUNK_LEN, HEADER_LEN};
use crate::error;

type SeekFn<R> = fn(&mut R, SeekFrom) -> io::Result<u64>;

pub(super) struct Input<R> {
    reader: R,
    seek: Option<SeekFn<R>>,
    /// The start of the file.
    kept: Vec<u8>,
    /// Bytes read after the kept ones.
    dropped: u64,
    /// Whether they were dropped for want of memory.
    ran_out_of_memory: bool,
    max_kept: u64,
}

impl<R: Read> Input<R> {
    pub fn new(reader: R) -> Self {
        let mut input =
            Self { reader, seek: None, kept: Vec::new(), dropped: 0, ran_out_of_memory: false, max_kept: 0 };
        input.set_limits(&Limits::default());
        input
    }

    pub fn seekable(reader: R) -> Self
    where
        R: Seek,
    {
        Self { seek: Some(R::seek), ..Self::new(reader) }
    }

    pub fn set_limits(&mut self, limits: &Limits) {
        self.max_kept = limits.max_alloc.unwrap_or(u64::MAX).max(HEADER_LEN as u64);
    }

    pub fn kept(&self) -> &[u8] {
        &self.kept
    }

    /// The length from the file's start to the reader's end, if the reader can seek.
    pub fn file_len(&mut self) -> io::Result<Option<u64>> {
        let Some(seek) = self.seek else { return Ok(None) };
        // A `File` may be a pipe.
        let Ok(here) = seek(&mut self.reader, SeekFrom::Current(0)) else { return Ok(None) };
        let end = seek(&mut self.reader, SeekFrom::End(0))?;
        seek(&mut self.reader, SeekFrom::Start(here))?;
        Ok(Some(self.kept.len() as u64 + self.dropped + end.saturating_sub(here)))
    }

    /// Reads on until `len` bytes are kept or the file ends. Returns `false` if memory runs out first.
    pub fn keep(&mut self, len: u64) -> io::Result<bool> {
        let file_len = if len > HEADER_LEN as u64 { self.file_len()? } else { None };
        let len = file_len.map_or(len, |file_len| file_len.min(len));
        while (self.kept.len() as u64) < len {
            let kept = self.kept.len() as u64;
            // Memory follows what the file really has, not what its header claims.
            let step = 2 * kept + CHUNK_LEN as u64;
            let goal = if file_len.is_some() { len } else { len.min(step).min(self.max_kept) };
            if goal <= kept || !self.reserve(goal) {
                return Ok(false);
            }
            if (self.reader.by_ref().take(goal - kept).read_to_end(&mut self.kept)? as u64) < goal - kept {
                break;
            }
        }
        Ok(true)
    }

    /// A buffer for [`read_chunk`](Self::read_chunk), if memory allows.
    #[cfg(feature = "rayon")]
    pub fn buffer(&self, len: u64) -> Option<Vec<u8>> {
        let mut buffer = Vec::new();
        (len <= self.max_kept && buffer.try_reserve_exact(len as usize).is_ok()).then(|| {
            qoi_codec::prefer_huge_pages(buffer.spare_capacity_mut());
            buffer.resize(len as usize, 0);
            buffer
        })
    }

    /// The next bytes, or none at the end of the file. They are not kept.
    pub fn read_chunk<'a>(&mut self, buffer: &'a mut [u8]) -> io::Result<&'a [u8]> {
        let len = loop {
            match self.reader.read(buffer) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                result => break result?,
            }
        };
        self.dropped += len as u64;
        Ok(&buffer[..len])
    }

    /// Whether `chunk`, which was read last, is all that has not been kept.
    pub fn lacks_only(&self, chunk: &[u8]) -> bool {
        self.dropped == chunk.len() as u64
    }

    /// Keeps the chunk that it [`lacks_only`](Self::lacks_only), if memory allows.
    pub fn keep_chunk(&mut self, chunk: &[u8]) {
        let len = (self.kept.len() + chunk.len()) as u64;
        if self.reserve(len.next_power_of_two().min(self.max_kept).max(len)) {
            self.kept.extend_from_slice(chunk);
            self.dropped = 0;
        } else {
            self.ran_out_of_memory = true;
        }
    }

    /// Returns to the end of the kept bytes, and says if the reader could.
    pub fn go_back(&mut self) -> ImageResult<bool> {
        let back = -std::mem::take(&mut self.dropped).cast_signed();
        if back == 0 || self.seek.is_some_and(|seek| seek(&mut self.reader, SeekFrom::Current(back)).is_ok())
        {
            Ok(true)
        } else if self.ran_out_of_memory {
            Err(error::out_of_memory())
        } else {
            Ok(false)
        }
    }

    fn reserve(&mut self, capacity: u64) -> bool {
        capacity <= self.max_kept
            && usize::try_from(capacity)
                .is_ok_and(|capacity| self.kept.try_reserve_exact(capacity - self.kept.len()).is_ok())
    }
}
