//! gzip, zstd and LZ4 around a file, both ways.

use std::io::{self, BufRead, Read, Write};
use std::path::Path;

use super::fault::Fault;
use super::input::{CHUNK, Input, Supply};
use super::wrapping::Layer;
use crate::document::text::size;

/// How far the packed bytes may run ahead of twice the unpacked ones. An LZ4 block takes 4 MiB.
/// Without this, a file that unpacks to endless empty members would never be done.
const MOST_IDLE_BYTES: u64 = 16_000_000;

/// A compressor that goes after QOI.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Compression {
    Zstd,
    Lz4,
    Gzip,
}

impl Compression {
    pub const ALL: [Self; 3] = [Self::Zstd, Self::Lz4, Self::Gzip];

    pub(super) fn recognise(start: &[u8]) -> Option<Self> {
        match start {
            [0x1f, 0x8b, ..] => Some(Self::Gzip),
            [0x04, 0x22, 0x4d, 0x18, ..] => Some(Self::Lz4),
            // `pzstd` starts with a skippable frame.
            _ if start.starts_with(b"\x28\xb5\x2f\xfd") || is_skippable(start) => Some(Self::Zstd),
            _ => None,
        }
    }

    /// The compression that a name such as `a.qoi.zst` stands for.
    pub fn for_path(path: &Path) -> Option<Self> {
        let name = path.file_name()?.as_encoded_bytes().to_ascii_lowercase();
        let is_named =
            |compression: &Self| name.ends_with(format!(".{}", compression.extension()).as_bytes());
        Self::ALL.into_iter().find(is_named)
    }

    /// The extension of a QOI file that is compressed so.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Zstd => "qoi.zst",
            Self::Lz4 => "qoi.lz4",
            Self::Gzip => "qoi.gz",
        }
    }

    pub(super) fn layer(self) -> Layer {
        match self {
            Self::Zstd => Layer::Zstd,
            Self::Lz4 => Layer::Lz4,
            Self::Gzip => Layer::Gzip,
        }
    }

    /// Packs at the usual tool's default level, with a checksum. Fails only for want of memory.
    pub fn pack(self, bytes: &[u8]) -> io::Result<Vec<u8>> {
        match self {
            Self::Zstd => {
                let mut compressor = zstd::bulk::Compressor::new(zstd::DEFAULT_COMPRESSION_LEVEL)?;
                compressor.include_checksum(true)?;
                compressor.compress(bytes)
            }
            Self::Lz4 => {
                let frame = lz4_flex::frame::FrameInfo::new().content_checksum(true);
                let mut encoder = lz4_flex::frame::FrameEncoder::with_frame_info(frame, Vec::new());
                encoder.write_all(bytes)?;
                Ok(encoder.finish()?)
            }
            Self::Gzip => {
                let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
                encoder.write_all(bytes)?;
                encoder.finish()
            }
        }
    }

    /// Unpacks as much as is read from the result, and no more.
    pub(super) fn unpack(self, input: Input) -> Input {
        let packed = Packed { input, layer: self.layer(), allowed: MOST_IDLE_BYTES };
        Input::of_supply(Unpacker { compression: self, member: Some(Member::Between(packed)), used: 0 })
    }
}

/// zstd and LZ4 share these frames, which hold a program's own notes.
fn is_skippable(start: &[u8]) -> bool {
    matches!(start, [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..])
}

/// The compressed bytes, as a decompressor reads them.
struct Packed {
    input: Input,
    layer: Layer,
    /// The position that may be read up to.
    allowed: u64,
}

impl Packed {
    fn check(&self, len: u64) -> Result<(), Fault> {
        if self.input.position() + len > self.allowed {
            return Err(Fault::Limit(format!("{} that unpack to nothing", size(MOST_IDLE_BYTES))));
        }
        Ok(())
    }

    fn cut(&self) -> Fault {
        self.input.failure().cloned().unwrap_or(Fault::Cut(self.layer))
    }
}

impl BufRead for Packed {
    /// The end is an error, as a whole member never reads that far, and `lz4_flex` would take it for a finish.
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.check(0).map_err(io::Error::other)?;
        if self.input.peek(1).is_empty() {
            return Err(io::Error::other(self.cut()));
        }
        Ok(self.input.ahead())
    }

    fn consume(&mut self, len: usize) {
        self.input.consume(len);
    }
}

impl Read for Packed {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.fill_buf()?.read(buffer)?;
        self.consume(len);
        Ok(len)
    }
}

/// A file is any number of members, as `cat` makes of several.
enum Member {
    Between(Packed),
    Zstd(zstd::Decoder<'static, Packed>),
    Lz4(lz4_flex::frame::FrameDecoder<Packed>),
    Gzip(flate2::bufread::GzDecoder<Packed>),
}

struct Unpacker {
    compression: Compression,
    /// `None` after the last.
    member: Option<Member>,
    /// Bytes of the file itself, up to the end of the last whole member.
    used: u64,
}

impl Unpacker {
    fn open_member(&mut self, mut packed: Packed) -> Result<Option<Member>, Fault> {
        while is_skippable(packed.input.peek(4)) {
            packed.input.consume(4);
            let len = packed.input.u32().ok_or_else(|| packed.cut())?.into();
            packed.check(len)?;
            if packed.input.skip(len) < len {
                return Err(packed.cut());
            }
        }
        self.used = packed.input.file_position();
        match (Compression::recognise(packed.input.peek(4)), self.compression) {
            (None, _) if packed.input.ahead().is_empty() => {
                packed.input.failure().cloned().map_or(Ok(None), Err)
            }
            (Some(Compression::Zstd), Compression::Zstd) => {
                Ok(Some(Member::Zstd(zstd::Decoder::with_buffer(packed)?.single_frame())))
            }
            (Some(Compression::Lz4), Compression::Lz4 | Compression::Zstd) => {
                Ok(Some(Member::Lz4(lz4_flex::frame::FrameDecoder::new(packed))))
            }
            (Some(Compression::Gzip), Compression::Gzip) => {
                Ok(Some(Member::Gzip(flate2::bufread::GzDecoder::new(packed))))
            }
            _ => Err(Fault::Appended(packed.layer)),
        }
    }
}

impl Supply for Unpacker {
    fn supply(&mut self, buffer: &mut [u8]) -> Result<usize, Fault> {
        let mut is_new = false;
        while let Some(mut member) = self.member.take() {
            let (read, packed) = match &mut member {
                Member::Between(_) => {
                    self.member = self.open_member(member.into_packed())?;
                    is_new = true;
                    continue;
                }
                Member::Zstd(decoder) => (decoder.read(buffer), decoder.get_mut()),
                Member::Lz4(decoder) => (decoder.read(buffer), decoder.get_mut()),
                Member::Gzip(decoder) => (decoder.read(buffer), decoder.get_mut()),
            };
            let len = read.map_err(|error| match Fault::of_decompressor(packed.layer, error) {
                // A member that has given nothing casts no doubt on those before it.
                Fault::Checksum(layer) if is_new && layer == packed.layer => {
                    Fault::damaged(layer, "it fails its checksum (CRC)")
                }
                fault => fault,
            })?;
            if len > 0 {
                packed.allowed += 2 * len as u64;
                self.member = Some(member);
                return Ok(len);
            }
            if is_new {
                // An empty member is a few bytes, but costs a new decompressor.
                packed.allowed = packed.allowed.saturating_sub(CHUNK as u64 / 16);
            }
            self.member = Some(Member::Between(member.into_packed()));
        }
        Ok(0)
    }

    fn packed_bytes(&self) -> Option<u64> {
        Some(self.used)
    }
}

impl Member {
    fn into_packed(self) -> Packed {
        match self {
            Self::Between(packed) => packed,
            Self::Zstd(decoder) => decoder.into_inner(),
            Self::Lz4(decoder) => decoder.into_inner(),
            Self::Gzip(decoder) => decoder.into_inner(),
        }
    }
}
