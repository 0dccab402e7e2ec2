//! Totals for each op, and findings.

use alloc::vec::Vec;
use core::ops::AddAssign;

use super::census::Census;
use super::findings::Findings;
use crate::header::HEADER_LEN;
use crate::level::Engine;
use crate::outline::{Outline, identify};
use crate::{Error, Finding, FindingKind, Format, Header, OpKind, Ops};

/// Counts the ops of a file in any format, and checks it.
///
/// It keeps no pixels, so it is faster than decoding and no pixel limit applies.
///
/// ```
/// # let header = qoi_codec::Header::new(4, 1, qoi_codec::Channels::Rgb, Default::default())?;
/// # let bytes = qoi_codec::encode(header, &[90; 12])?;
/// let statistics = qoi_codec::statistics(&bytes)?;
/// assert_eq!(statistics.op(qoi_codec::OpKind::Run).pixels, 3);
/// assert!(statistics.findings().is_empty());
/// # Ok::<(), qoi_codec::Error>(())
/// ```
///
/// # Errors
///
/// If the file does not decode.
pub fn statistics(bytes: &[u8]) -> Result<Statistics, Error> {
    Statistics::of_whole_file(bytes, Engine::best(None))
}

/// What some ops add up to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct OpTotals {
    /// How many ops.
    pub count: u64,
    /// The pixels that they give.
    pub pixels: u64,
    /// The bytes that they take.
    pub bytes: u64,
}

impl AddAssign for OpTotals {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        self.count += other.count;
        self.pixels += other.pixels;
        self.bytes += other.bytes;
    }
}

/// Where a file's own bytes go. Header, ops, marker and trailing bytes add up to its size.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Statistics {
    header: Header,
    format: Format,
    file_bytes: u64,
    marker_bytes: u64,
    totals: [OpTotals; OpKind::COUNT],
    findings: Vec<Finding>,
}

impl Statistics {
    pub(crate) fn of_whole_file(bytes: &[u8], engine: Engine) -> Result<Self, Error> {
        let (header, format) = identify(bytes, engine)?;
        if format != Format::Qoi {
            let outline = Outline::new(bytes, header, format, engine);
            return outline.damage.map_or_else(|| Ok(Self::of(bytes, &outline)), Err);
        }
        let census = Census::of(engine, header, &bytes[HEADER_LEN..]);
        let outline = Outline::from_extent(bytes, header, census.extent, engine);
        outline.damage.map_or_else(|| Ok(Self::from_census(bytes, &outline, &census)), Err)
    }

    /// Counts the ops that a file holds, damaged or not.
    pub(crate) fn of(file: &[u8], outline: &Outline) -> Self {
        let census = match outline.format {
            Format::Qoi => Census::of(Engine::best(None), outline.header, &file[outline.ops.clone()]),
            Format::Draft12 | Format::Draft14 | Format::GameMaker => {
                Census::of_draft(Ops::new(file, outline.clone()))
            }
        };
        Self::from_census(file, outline, &census)
    }

    fn from_census(file: &[u8], outline: &Outline, census: &Census) -> Self {
        let mut totals = census.totals;
        // The other formats are counted from ops that are already clipped.
        if outline.format == Format::Qoi {
            totals[OpKind::Run as usize].pixels -= outline.pixels - outline.pixels_found();
        }
        let mut findings = Findings::default();
        findings.check_frame(file, outline);
        findings.check_ops(Ops::new(file, outline.clone()), census.suspect_bytes);

        let rest = &file[outline.ops.end..];
        let marker = crate::ending::END_MARKER;
        let has_marker =
            outline.format != Format::GameMaker && (outline.damage.is_none() || rest.ends_with(&marker));
        Self {
            header: outline.header,
            format: outline.format,
            file_bytes: file.len() as u64,
            marker_bytes: if has_marker { rest.len().min(marker.len()) as u64 } else { 0 },
            totals,
            findings: findings.in_file_order(),
        }
    }

    /// The statistics of this file with `bytes` more at its end, which need not be read to be counted.
    /// They are exact for a file whose end marker is whole.
    #[must_use]
    pub fn followed_by(mut self, bytes: u64) -> Self {
        if bytes > 0 {
            self.file_bytes += bytes;
            let trailing = self.trailing_bytes();
            self.findings.retain(|finding| finding.kind() != FindingKind::TrailingBytes);
            self.findings.push(Finding::trailing_bytes(self.file_bytes - trailing, trailing));
        }
        self
    }

    /// The file's header.
    pub const fn header(&self) -> Header {
        self.header
    }

    /// The file's format.
    pub const fn format(&self) -> Format {
        self.format
    }

    /// The size of the file.
    pub const fn file_bytes(&self) -> u64 {
        self.file_bytes
    }

    /// The size of its header.
    pub const fn header_bytes(&self) -> u64 {
        self.format.header_len() as u64
    }

    /// The size of its end marker: 8, or 4 in a draft, or 0 in `fioq`, or less if it is cut.
    pub const fn marker_bytes(&self) -> u64 {
        self.marker_bytes
    }

    /// The bytes that belong to neither header, ops nor marker.
    pub fn trailing_bytes(&self) -> u64 {
        let op_bytes: u64 = self.totals.iter().map(|totals| totals.bytes).sum();
        self.file_bytes - self.header_bytes() - op_bytes - self.marker_bytes
    }

    /// The totals for one op.
    pub const fn op(&self, kind: OpKind) -> OpTotals {
        self.totals[kind as usize]
    }

    /// The totals for every op of the file's format, used or not.
    pub fn ops(&self) -> impl Iterator<Item = (OpKind, OpTotals)> {
        self.format.op_kinds().iter().map(|&kind| (kind, self.op(kind)))
    }

    /// The first finding of each kind, in file order.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }
}
