//! The thumbnail blocks of binary G-code.

use std::io::Cursor;

use flate2::bufread::ZlibDecoder;

use super::fault::Fault;
use super::gcode::check_head;
use super::input::{CHUNK, Input};
use super::payload::{self, Found, MOST_THUMBNAIL_BYTES, Parser, Payload};
use super::wrapping::Layer;
use crate::document::text::grouped;

pub(super) const MAGIC: &[u8] = b"GCDE";
const LAYER: Layer = Layer::BinaryGcode;
const CUT: Fault = Fault::Cut(LAYER);

/// The kinds of block. Those that only come after the thumbnails are moves, or metadata of the print.
const BEFORE_THUMBNAILS: [u16; 2] = [0, 3];
const THUMBNAIL: u16 = 5;
const AFTER_THUMBNAILS: [u16; 3] = [4, 2, 1];

const UNCOMPRESSED: u16 = 0;
const ZLIB: u16 = 1;

#[derive(Default)]
pub(super) struct BinaryGcode {
    /// Known once the file's header has been read.
    has_checksums: Option<bool>,
    is_done: bool,
}

impl Parser for BinaryGcode {
    fn next(&mut self, input: &mut Input) -> Option<Found> {
        if self.is_done {
            return None;
        }
        let found = self.read(input).unwrap_or_else(|fault| {
            self.is_done = true;
            Some(Err(fault))
        });
        self.is_done |= found.is_none();
        found
    }
}

impl BinaryGcode {
    /// An outer error leaves no way to find the next block.
    fn read(&mut self, input: &mut Input) -> Result<Option<Found>, Fault> {
        let has_checksums = match self.has_checksums {
            Some(known) => known,
            None => *self.has_checksums.insert(read_file_header(input)?),
        };
        while !input.peek(1).is_empty() {
            let start = input.position();
            let Some(block) = Block::read_header(input)? else { break };
            check_head(start)?;
            if block.kind == THUMBNAIL && block.stored_len <= MOST_THUMBNAIL_BYTES {
                let payload = block.read_thumbnail(input, has_checksums);
                self.is_done = payload.fault == Some(CUT);
                return Ok(Some(Ok(Payload { span: start..input.position(), ..payload })));
            }
            match block.read_data(input, has_checksums, |_| {}) {
                Err(CUT) => return Err(CUT),
                Err(fault) => return Ok(Some(Err(fault))),
                Ok(()) if block.kind == THUMBNAIL => {
                    return Ok(Some(Ok(Payload::refused(Fault::Swollen(MOST_THUMBNAIL_BYTES as u64)))));
                }
                Ok(()) => {}
            }
        }
        Ok(None)
    }
}

/// Returns whether the blocks have checksums.
fn read_file_header(input: &mut Input) -> Result<bool, Fault> {
    input.skip(MAGIC.len() as u64);
    match (input.u32().ok_or(CUT)?, input.u16().ok_or(CUT)?) {
        (1, checksum @ (0 | 1)) => Ok(checksum == 1),
        (1, checksum) => Err(Fault::Unsupported(format!("binary G-code with checksums of kind {checksum}"))),
        (version, _) => Err(Fault::Unsupported(format!("version {version} of binary G-code"))),
    }
}

struct Block {
    start: u64,
    kind: u16,
    compression: u16,
    plain_len: usize,
    stored_len: usize,
    /// Of the header and the parameters.
    checksum: crc32fast::Hasher,
}

impl Block {
    /// Reads up to the data. Returns `None` where no more thumbnails can come.
    fn read_header(input: &mut Input) -> Result<Option<Self>, Fault> {
        const LONGEST: usize = 18;
        let (start, header) = (input.position(), input.peek(LONGEST).to_vec());
        let kind = input.u16().ok_or(CUT)?;
        if AFTER_THUMBNAILS.contains(&kind) {
            return Ok(None);
        } else if kind != THUMBNAIL && !BEFORE_THUMBNAILS.contains(&kind) {
            let cause = format!("the block at byte {} is of the unknown kind {kind}", grouped(start));
            return Err(Fault::Damaged(LAYER, cause));
        }
        let (compression, plain_len) = (input.u16().ok_or(CUT)?, input.u32().ok_or(CUT)? as usize);
        let stored_len =
            if compression == UNCOMPRESSED { plain_len } else { input.u32().ok_or(CUT)? as usize };
        // A thumbnail's parameters repeat what the image's own header says.
        let parameters_len = if kind == THUMBNAIL { 6 } else { 2 };
        if input.skip(parameters_len) < parameters_len {
            return Err(CUT);
        }
        let mut checksum = crc32fast::Hasher::new();
        checksum.update(&header[..(input.position() - start) as usize]);
        Ok(Some(Self { start, kind, compression, plain_len, stored_len, checksum }))
    }

    /// Hands the data to `keep` in pieces, and reads the checksum after it.
    fn read_data(
        &self,
        input: &mut Input,
        has_checksum: bool,
        mut keep: impl FnMut(&[u8]),
    ) -> Result<(), Fault> {
        let (mut checksum, mut left) = (self.checksum.clone(), self.stored_len);
        while left > 0 {
            let piece = input.peek(left.min(CHUNK));
            let len = piece.len();
            if len == 0 {
                return Err(CUT);
            }
            checksum.update(piece);
            keep(piece);
            input.consume(len);
            left -= len;
        }
        if has_checksum && input.u32().ok_or(CUT)? != checksum.finalize() {
            let cause = format!("the block at byte {} fails its checksum (CRC)", grouped(self.start));
            return Err(Fault::Damaged(LAYER, cause));
        }
        Ok(())
    }

    fn read_thumbnail(&self, input: &mut Input, has_checksum: bool) -> Payload {
        let mut bytes = Vec::new();
        let fault = self.read_data(input, has_checksum, |piece| bytes.extend_from_slice(piece)).err();
        match (self.compression, fault) {
            (UNCOMPRESSED, fault) => Payload { bytes, span: 0..0, fault }.checked(),
            (_, Some(fault)) => Payload::refused(fault),
            (ZLIB, None) => {
                let mut payload = payload::read_bounded(&mut payload::unpacked(
                    LAYER,
                    ZlibDecoder::new(Cursor::new(bytes)),
                ));
                if payload.fault.is_none() && payload.bytes.len() != self.plain_len {
                    payload.fault =
                        Some(Fault::damaged(LAYER, "the thumbnail unpacks to another length than stated"));
                }
                payload
            }
            (kind, None) => {
                Payload::refused(Fault::Unsupported(format!("a thumbnail with compression of kind {kind}")))
            }
        }
    }
}
