//! The ops behind a difference.

use std::collections::BTreeMap;

use qoi_codec::{Format, Model, Op, OpKind, OpRecord, Pixel, RunLength, Statistics};

use crate::document::Document;
use crate::document::text::op_label;

/// One op of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OpAt {
    pub kind: OpKind,
    pub offset: u64,
    pub bytes: Vec<u8>,
    /// With its operands. `None` in any format but QOI 1.0.
    pub op: Option<Op>,
}

impl From<OpRecord<'_>> for OpAt {
    fn from(record: OpRecord<'_>) -> Self {
        Self { kind: record.kind(), offset: record.offset(), bytes: record.bytes().to_vec(), op: record.op() }
    }
}

/// "INDEX 28", "DIFF +1, 0, -2" or "RUN 5".
pub fn describe_op(op: Op) -> String {
    let signed =
        |change: [i8; 3]| change.map(|it| if it == 0 { "0".into() } else { format!("{it:+}") }).join(", ");
    let operands = match op {
        Op::Index(slot) => slot.get().to_string(),
        Op::Diff(diff) => signed(diff.change()),
        Op::Luma(luma) => signed(luma.change()),
        Op::Run(length) => length.get().to_string(),
        Op::Rgb([r, g, b]) => format!("{r}, {g}, {b}"),
        Op::Rgba(Pixel { r, g, b, a }) => format!("{r}, {g}, {b}, {a}"),
    };
    format!("{} {operands}", op_label(op.kind()))
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WrongPixel {
    pub x: u32,
    pub y: u32,
    /// `None` if a damaged file lacks it.
    pub found: Option<[u8; 4]>,
    pub expected: [u8; 4],
    /// The op that gives it, in a QOI file.
    pub op: Option<OpAt>,
    /// The op that would have been right there, in QOI 1.0. For a run that goes on too long, it is the shorter run.
    pub right_op: Option<Op>,
}

impl WrongPixel {
    /// The two documents have one size. This walks the ops up to `position`.
    pub(super) fn at(image: &Document, reference: &Document, position: u64) -> Self {
        let [found, expected] =
            [image, reference].map(|it| &it.pixels().as_chunks::<4>().0[position as usize..]);
        let is_held = image.damage().is_none_or(|damage| position < damage.pixels_found);
        let width = u64::from(image.width());
        let mut wrong = Self {
            x: (position % width) as u32,
            y: (position / width) as u32,
            found: is_held.then_some(found[0]),
            expected: expected[0],
            op: None,
            right_op: None,
        };
        let bytes = image.source().is_qoi().then(|| image.qoi_bytes().ok()).flatten();
        let Some(mut ops) = bytes.as_ref().and_then(|bytes| qoi_codec::ops(bytes).ok()) else { return wrong };

        // As an encoder's does, this model leaves runs out of its index.
        let (is_current, mut model) = (ops.format() == Format::Qoi, Model::new());
        let record = ops.find(|record| {
            let is_before = record.position() + u64::from(record.pixel_count()) <= position;
            if is_before && record.kind() != OpKind::Run {
                model.apply(Op::Rgba(record.pixel()));
            }
            !is_before
        });
        let run =
            match (record.map_or(0, |record| position - record.position()), model.choose(expected[0].into()))
            {
                (0, Op::Run(_)) => {
                    expected.iter().take(62).take_while(|&&pixel| pixel == expected[0]).count() as u64
                }
                (right_pixels, _) => right_pixels,
            };
        let right_op = RunLength::new(run as u8).map_or(model.choose(expected[0].into()), Op::Run);
        wrong.op = record.map(OpAt::from);
        // In a file of three channels, no op gives another alpha.
        let can_hold = image.header().channels().count() == 4 || expected[0][3] == 255;
        wrong.right_op = (is_current && can_hold).then_some(right_op);
        wrong
    }
}

/// The first place where two QOI files have different ops.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OpMismatch {
    /// How many ops agree before it.
    pub number: u64,
    /// The image's and the reference's. `None` where its ops have ended.
    pub ops: [Option<OpAt>; 2],
}

impl OpMismatch {
    /// `None` if the ops are the same, or if either has no header.
    pub fn between(image: &[u8], reference: &[u8]) -> Option<Self> {
        if image == reference {
            return None;
        }
        let (mut image, mut reference) = (qoi_codec::ops(image).ok()?, qoi_codec::ops(reference).ok()?);
        let pairs = std::iter::repeat_with(|| [image.next(), reference.next()]);
        let identity = |op: Option<OpRecord<'_>>| {
            op.map(|op| (op.kind(), op.bytes().iter().fold(0, |all, &byte| all << 8 | u64::from(byte))))
        };
        let (number, ops) = (0..)
            .zip(pairs)
            .find(|&(_, [ours, theirs])| ours.is_none() || identity(ours) != identity(theirs))?;
        ops.iter().any(Option::is_some).then(|| Self { number, ops: ops.map(|op| op.map(OpAt::from)) })
    }
}

/// The bytes of two QOI streams. Each pair has the reference's first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ByteChange {
    pub total: [u64; 2],
    /// The two can be in different formats, and so have different ops.
    pub by_op: BTreeMap<OpKind, [u64; 2]>,
}

impl ByteChange {
    /// A document that is not QOI counts as our encoding of it.
    /// `None` if either is damaged, as its sizes would then say nothing.
    pub fn between(image: &Document, reference: &Document) -> Option<Self> {
        let count = |document: &Document| qoi_codec::statistics(&document.qoi_bytes().ok()?).ok();
        let both = [count(reference)?, count(image)?];
        let mut by_op = BTreeMap::<OpKind, [u64; 2]>::new();
        for (side, statistics) in both.iter().enumerate() {
            for (kind, totals) in statistics.ops() {
                by_op.entry(kind).or_default()[side] = totals.bytes;
            }
        }
        Some(Self { total: both.each_ref().map(Statistics::file_bytes), by_op })
    }
}
