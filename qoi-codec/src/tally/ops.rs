//! The iterator over a file's ops, which runs on the plain model.

use core::iter::FusedIterator;

use crate::level::Engine;
use crate::op::op_len;
use crate::outline::{Outline, identify};
use crate::{Error, Format, Header, Model, Op, OpKind, Pixel, Slot, draft};

/// Iterates over the ops of a file in any format. It allocates nothing, so no pixel limit applies.
///
/// A damaged file gives the ops that it holds: see [`Ops::damage`].
///
/// ```
/// # let header = qoi_codec::Header::new(4, 1, qoi_codec::Channels::Rgb, Default::default())?;
/// # let bytes = qoi_codec::encode(header, &[90; 12])?;
/// for op in qoi_codec::ops(&bytes)? {
///     println!("byte {}: {} gives pixel {}", op.offset(), op.kind().name(), op.position());
/// }
/// # Ok::<(), qoi_codec::Error>(())
/// ```
///
/// # Errors
///
/// If the header cannot be read.
pub fn ops(bytes: &[u8]) -> Result<Ops<'_>, Error> {
    let engine = Engine::best(None);
    let (header, format) = identify(bytes, engine)?;
    Ok(Ops::new(bytes, Outline::new(bytes, header, format, engine)))
}

/// One op of a file, with its place among the bytes and among the pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OpRecord<'a> {
    bytes: &'a [u8],
    offset: usize,
    position: u64,
    pixel_count: u32,
    pixel: Pixel,
    kind: OpKind,
    format: Format,
}

impl<'a> OpRecord<'a> {
    /// Which op it is.
    pub const fn kind(&self) -> OpKind {
        self.kind
    }

    /// The op with its operands, or `None` in a file that is not QOI 1.0.
    pub fn op(&self) -> Option<Op> {
        Op::parse(self.bytes).filter(|_| self.format == Format::Qoi)
    }

    /// Its bytes.
    pub const fn bytes(&self) -> &'a [u8] {
        self.bytes
    }

    /// Where its first byte is, from the start of the file.
    pub const fn offset(&self) -> u64 {
        self.offset as u64
    }

    /// Where its first pixel is: `y * width + x`.
    pub const fn position(&self) -> u64 {
        self.position
    }

    /// How many of the image's pixels it gives. A run that passes the last pixel is clipped.
    pub const fn pixel_count(&self) -> u32 {
        self.pixel_count
    }

    /// The pixel that it gives, with the alpha that the decoder tracks even in a 3-channel file.
    pub const fn pixel(&self) -> Pixel {
        self.pixel
    }

    /// The slot that its pixel is stored in, by the hash of the file's format.
    pub const fn slot(&self) -> Slot {
        match self.format {
            Format::Qoi => self.pixel.slot(),
            Format::Draft12 | Format::Draft14 | Format::GameMaker => draft::slot(self.pixel),
        }
    }
}

/// A place between two ops. It borrows nothing, so it can be kept as a checkpoint.
#[derive(Clone, Debug)]
pub(crate) struct Cursor {
    pub offset: usize,
    pub position: u64,
    pub model: Model,
}

impl Cursor {
    pub fn start(outline: &Outline) -> Self {
        Self { offset: outline.ops.start, position: 0, model: Model::new() }
    }

    #[inline]
    pub fn advance<'a>(&mut self, file: &'a [u8], outline: &Outline) -> Option<OpRecord<'a>> {
        let rest = file.get(self.offset..outline.ops.end)?;
        let format = outline.format;
        let (kind, bytes, pixels, pixel) = if format == Format::Qoi {
            let op = Op::parse(rest)?;
            (op.kind(), &rest[..op_len(rest[0])], op.pixel_count(), self.model.apply(op))
        } else {
            let draft::Shape { kind, len, pixels } = draft::Shape::parse(rest)?;
            (kind, &rest[..len], pixels, draft::apply(&mut self.model, format, kind, &rest[..len]))
        };
        let pixel_count = u64::from(pixels).min(outline.header.pixel_count() - self.position) as u32;
        let record = OpRecord {
            bytes,
            offset: self.offset,
            position: self.position,
            pixel_count,
            pixel,
            kind,
            format,
        };
        self.offset += bytes.len();
        self.position += u64::from(pixel_count);
        Some(record)
    }
}

/// The iterator that [`ops`] returns.
#[derive(Clone, Debug)]
pub struct Ops<'a> {
    file: &'a [u8],
    outline: Outline,
    cursor: Cursor,
}

impl<'a> Ops<'a> {
    pub(crate) fn new(file: &'a [u8], outline: Outline) -> Self {
        Self { file, cursor: Cursor::start(&outline), outline }
    }

    /// The file's header.
    pub const fn header(&self) -> Header {
        self.outline.header
    }

    /// The file's format.
    pub const fn format(&self) -> Format {
        self.outline.format
    }

    /// Why the file does not decode, if it does not.
    pub const fn damage(&self) -> Option<Error> {
        self.outline.damage
    }

    /// The decoder's state before the next op.
    pub const fn model(&self) -> &Model {
        &self.cursor.model
    }
}

impl<'a> Iterator for Ops<'a> {
    type Item = OpRecord<'a>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.cursor.advance(self.file, &self.outline)
    }
}

impl FusedIterator for Ops<'_> {}
