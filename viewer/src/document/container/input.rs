//! Bytes that are read once, from the front, with as much look-ahead as a parser asks for.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};

use super::fault::Fault;

/// Bytes read at a time: as many as a pipe holds, and few enough to stay in the cache.
pub(super) const CHUNK: usize = 64 << 10;

/// Where an [`Input`] gets its bytes.
pub(super) trait Supply: Send {
    /// Returns 0 only at the end.
    fn supply(&mut self, buffer: &mut [u8]) -> Result<usize, Fault>;

    /// How much of the file itself has been used, if these bytes are unpacked from it.
    fn packed_bytes(&self) -> Option<u64> {
        None
    }
}

enum Reader {
    /// A regular file, and how much of it is unread.
    File(File, u64),
    Stream(Box<dyn Supply>),
    /// At the end, or stopped by a fault.
    Ended {
        packed_bytes: Option<u64>,
    },
}

struct Pipe<R>(R);

impl<R: Read + Send> Supply for Pipe<R> {
    fn supply(&mut self, buffer: &mut [u8]) -> Result<usize, Fault> {
        loop {
            match self.0.read(buffer) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                result => return Ok(result?),
            }
        }
    }
}

/// A file, a pipe, or what a decompressor makes of one.
///
/// To a parser, a failure looks like the end. Whoever reports the result asks for [`Self::failure`].
/// Memory grows with the bytes that really come, so no length field can force an allocation.
pub struct Input {
    reader: Reader,
    buffer: Vec<u8>,
    /// How much of the buffer has been used up.
    used: usize,
    position: u64,
    failure: Option<Fault>,
}

impl Input {
    pub fn of_file(file: File) -> Self {
        match file.metadata() {
            // The files of `/proc` claim to be empty.
            Ok(found) if found.is_file() && found.len() > 0 => Self::new(Reader::File(file, found.len())),
            _ => Self::of_pipe(file),
        }
    }

    pub fn of_pipe(reader: impl Read + Send + 'static) -> Self {
        Self::of_supply(Pipe(reader))
    }

    pub fn of_bytes(buffer: Vec<u8>) -> Self {
        Self { buffer, ..Self::new(Reader::Ended { packed_bytes: None }) }
    }

    pub(super) fn of_supply(supply: impl Supply + 'static) -> Self {
        Self::new(Reader::Stream(Box::new(supply)))
    }

    fn new(reader: Reader) -> Self {
        Self { reader, buffer: Vec::new(), used: 0, position: 0, failure: None }
    }

    /// How many bytes have been used up.
    pub(super) fn position(&self) -> u64 {
        self.position
    }

    /// The same in bytes of the file itself, which is exact only at the end of a compressed one.
    pub(super) fn file_position(&self) -> u64 {
        let packed_bytes = match &self.reader {
            Reader::File(..) => None,
            Reader::Stream(supply) => supply.packed_bytes(),
            Reader::Ended { packed_bytes } => *packed_bytes,
        };
        packed_bytes.unwrap_or(self.position)
    }

    /// Why no more bytes come, unless that is just the end.
    pub(super) fn failure(&self) -> Option<&Fault> {
        self.failure.as_ref()
    }

    /// What has been read and not used up.
    pub(super) fn ahead(&self) -> &[u8] {
        &self.buffer[self.used..]
    }

    /// The next `len` bytes, or as many as there are.
    pub(super) fn peek(&mut self, len: usize) -> &[u8] {
        while self.ahead().len() < len && self.read(len - self.ahead().len()) {}
        &self.ahead()[..len.min(self.ahead().len())]
    }

    /// Adds to [`Self::ahead`] without waiting for more than a pipe has ready. Says if there was more.
    pub(super) fn read_more(&mut self) -> bool {
        self.read(1)
    }

    /// Uses up bytes that are [ahead](Self::ahead).
    pub(super) fn consume(&mut self, len: usize) {
        self.used += len;
        self.position += len as u64;
    }

    pub(super) fn array<const N: usize>(&mut self) -> Option<[u8; N]> {
        let bytes = *self.peek(N).first_chunk()?;
        self.consume(N);
        Some(bytes)
    }

    pub(super) fn u16(&mut self) -> Option<u16> {
        self.array().map(u16::from_le_bytes)
    }

    pub(super) fn u32(&mut self) -> Option<u32> {
        self.array().map(u32::from_le_bytes)
    }

    /// Takes the next `len` bytes, or as many as there are.
    pub(super) fn take(&mut self, len: usize) -> Vec<u8> {
        let len = self.peek(len).len();
        let rest = &self.ahead()[len..];
        // The smaller part is copied, so a whole file is not.
        let is_most = self.used == 0 && rest.len() < len;
        let mut copy = Vec::new();
        let copied = if is_most { rest } else { &self.ahead()[..len] };
        if copy.try_reserve_exact(copied.len()).is_err() {
            (self.buffer, self.used) = (Vec::new(), 0);
            self.end(Some(Fault::OutOfMemory));
            return copy;
        }
        copy.extend_from_slice(copied);
        if !is_most {
            self.consume(len);
            return copy;
        }
        self.position += len as u64;
        self.buffer.truncate(len);
        self.buffer.shrink_to_fit();
        std::mem::replace(&mut self.buffer, copy)
    }

    /// Passes over the next `len` bytes, and returns how many there were.
    pub(super) fn skip(&mut self, len: u64) -> u64 {
        let start = self.position;
        loop {
            self.consume((len - (self.position - start)).min(self.ahead().len() as u64) as usize);
            let left = len - (self.position - start);
            if let Reader::File(file, unread) = &mut self.reader
                && let leap = left.min(*unread)
                && leap > 0
                && file.seek(SeekFrom::Current(leap.cast_signed())).is_ok()
            {
                *unread -= leap;
                self.position += leap;
            } else if left == 0 || !self.read_more() {
                return self.position - start;
            }
        }
    }

    /// Reads once: from a file at least `wanted` bytes, and from a stream what comes.
    fn read(&mut self, wanted: usize) -> bool {
        if self.used >= self.ahead().len() {
            self.buffer.drain(..std::mem::take(&mut self.used));
        }
        let (before, buffer) = (self.buffer.len(), &mut self.buffer);
        let result = match &mut self.reader {
            Reader::File(file, unread) => read_file(file, unread, wanted.max(CHUNK), buffer),
            Reader::Stream(supply) => read_stream(supply.as_mut(), buffer),
            Reader::Ended { .. } => return false,
        };
        let has_grown = buffer.len() > before;
        if result.is_err() || !has_grown {
            self.end(result.err());
        }
        has_grown
    }

    fn end(&mut self, failure: Option<Fault>) {
        if let Reader::Stream(supply) = &self.reader {
            self.reader = Reader::Ended { packed_bytes: supply.packed_bytes() };
        } else if let Reader::File(..) = self.reader {
            self.reader = Reader::Ended { packed_bytes: None };
        }
        self.failure = self.failure.take().or(failure);
    }
}

/// `unread` only sizes the buffer, as the file may be growing.
fn read_file(file: &File, unread: &mut u64, len: usize, buffer: &mut Vec<u8>) -> Result<(), Fault> {
    buffer.try_reserve((len as u64).min(*unread) as usize).map_err(|_| Fault::OutOfMemory)?;
    let read = file.take(len as u64).read_to_end(buffer)?;
    *unread = unread.saturating_sub(read as u64);
    Ok(())
}

fn read_stream(supply: &mut dyn Supply, buffer: &mut Vec<u8>) -> Result<(), Fault> {
    let before = buffer.len();
    buffer.try_reserve(CHUNK).map_err(|_| Fault::OutOfMemory)?;
    buffer.extend_from_slice(&[0; CHUNK]);
    let read = supply.supply(&mut buffer[before..]);
    buffer.truncate(before + read.as_ref().map_or(0, |&len| len));
    read.map(drop)
}
