//! What is unusual about a file that decodes all the same.

use alloc::vec::Vec;
use core::fmt;

use crate::ending::END_MARKER;
use crate::error::Grouped;
use crate::header::COLORSPACE_OFFSET;
use crate::outline::Outline;
use crate::{Channels, Format, OpKind, Ops, draft};

/// The kinds of [`Finding`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FindingKind {
    /// Bytes follow the end marker: metadata, or another image.
    TrailingBytes,
    /// The end marker is missing, cut short or all zeros.
    BadEndMarker,
    /// The last run passes the last pixel, and is clipped.
    RunOvershoot,
    /// The same INDEX op comes twice in a row, which the specification forbids.
    RepeatedIndex,
    /// A 3-channel file has an alpha other than 255. Its pixels decode as opaque.
    AlphaInRgb,
    /// The colourspace byte has no meaning, and is read as sRGB.
    UnknownColorspace,
    /// An INDEX op reads a slot that decoders disagree on: one that only a leading RUN filled, or a
    /// never-written one other than 0.
    UnportableIndex,
    /// The file is in a draft format, which QOI 1.0 decoders misread.
    DraftFormat,
}

impl FindingKind {
    /// A stable name for programs, such as `trailing-bytes`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::TrailingBytes => "trailing-bytes",
            Self::BadEndMarker => "bad-end-marker",
            Self::RunOvershoot => "run-overshoot",
            Self::RepeatedIndex => "repeated-index",
            Self::AlphaInRgb => "alpha-in-rgb",
            Self::UnknownColorspace => "unknown-colorspace",
            Self::UnportableIndex => "unportable-index",
            Self::DraftFormat => "draft-format",
        }
    }
}

/// The first place where a file is unusual in one way. It displays as a sentence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Finding {
    kind: FindingKind,
    offset: u64,
    /// The number that the sentence quotes.
    detail: u64,
}

impl Finding {
    pub(super) const fn trailing_bytes(offset: u64, count: u64) -> Self {
        Self { kind: FindingKind::TrailingBytes, offset, detail: count }
    }

    /// What is unusual.
    pub const fn kind(&self) -> FindingKind {
        self.kind
    }

    /// Where, in bytes from the start of the file.
    pub const fn offset(&self) -> u64 {
        self.offset
    }

    /// Whether the pixels may be other than the encoder meant: the ops do not end where the image does,
    /// or one reads a colour that it was never given.
    pub const fn casts_doubt(&self) -> bool {
        matches!(
            self.kind,
            FindingKind::RunOvershoot | FindingKind::UnportableIndex | FindingKind::BadEndMarker
        )
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.kind, self.detail) {
            (FindingKind::TrailingBytes, 1) => f.write_str("1 byte follows the end marker"),
            (FindingKind::TrailingBytes, bytes) => {
                write!(f, "{} bytes follow the end marker", Grouped(bytes))
            }
            (FindingKind::BadEndMarker, 0) => f.write_str("the end marker is missing"),
            (FindingKind::BadEndMarker, 8) => f.write_str("the end marker ends in 0, not in 1"),
            (FindingKind::BadEndMarker, bytes) => write!(f, "the end marker has only {bytes} of its 8 bytes"),
            (FindingKind::RunOvershoot, pixels) => {
                write!(f, "the last run passes the last pixel by {pixels}")
            }
            (FindingKind::RepeatedIndex, slot) => {
                write!(f, "INDEX {slot} comes twice in a row, where the specification asks for a RUN")
            }
            (FindingKind::AlphaInRgb, alpha) => {
                write!(f, "alpha {alpha} in a 3-channel file is read as opaque")
            }
            (FindingKind::UnknownColorspace, byte) => {
                write!(f, "colourspace {byte} is unknown, and is read as sRGB")
            }
            (FindingKind::UnportableIndex, slot) => {
                write!(
                    f,
                    "INDEX {slot} reads a slot that is empty or that only a leading RUN filled; decoders disagree on it"
                )
            }
            (FindingKind::DraftFormat, header_len) => {
                write!(
                    f,
                    "this is the draft format with the {header_len}-byte header; QOI 1.0 decoders misread it"
                )
            }
        }
    }
}

/// The findings of one file, one of each kind.
#[derive(Default)]
pub(super) struct Findings(Vec<Finding>);

impl Findings {
    fn note(&mut self, kind: FindingKind, offset: u64, detail: u64) {
        if self.0.iter().all(|finding| finding.kind != kind) {
            self.0.push(Finding { kind, offset, detail });
        }
    }

    /// Looks at the header and at what follows the ops.
    pub fn check_frame(&mut self, file: &[u8], outline: &Outline) {
        if matches!(outline.format, Format::Draft12 | Format::Draft14) {
            self.note(FindingKind::DraftFormat, 0, outline.format.header_len() as u64);
        }
        let colorspace = file.get(COLORSPACE_OFFSET).copied().unwrap_or(0);
        let is_known = match outline.format {
            Format::Qoi => colorspace <= 1,
            Format::Draft14 => draft::is_known_colorspace(colorspace),
            _ => true,
        };
        if !is_known {
            self.note(FindingKind::UnknownColorspace, COLORSPACE_OFFSET as u64, colorspace.into());
        }

        let end = outline.ops.end as u64;
        if outline.pixels > outline.pixels_found() {
            self.note(FindingKind::RunOvershoot, end - 1, outline.pixels - outline.pixels_found());
        }
        if outline.format == Format::GameMaker && outline.damage.is_none() && outline.ops.end < file.len() {
            self.note(FindingKind::TrailingBytes, end, file.len() as u64 - end);
        }
        if outline.format == Format::Qoi && outline.damage.is_none() {
            let rest = &file[outline.ops.end..];
            match rest.strip_prefix(&END_MARKER) {
                None => self.note(FindingKind::BadEndMarker, end, rest.len() as u64),
                Some([]) => {}
                Some(more) => {
                    self.note(FindingKind::TrailingBytes, end + END_MARKER.len() as u64, more.len() as u64)
                }
            }
        }
    }

    /// Looks at the ops in the first `len` bytes after the header, on the plain model.
    pub fn check_ops(&mut self, ops: Ops<'_>, len: usize) {
        let end = (ops.format().header_len() as u64).saturating_add(len as u64);
        let is_rgb = ops.header().channels() == Channels::Rgb;
        let has_index_rules = ops.format() == Format::Qoi;
        // Slot 0 counts as written: zeros hash there, and the reference encoder relies on it.
        let mut written_slots = 1u64;
        let mut last_slot_read = None;
        for op in ops.take_while(|op| op.offset() < end) {
            let slot_read = (op.kind() == OpKind::Index && has_index_rules).then(|| op.bytes()[0]);
            if let Some(slot) = slot_read {
                if written_slots & 1 << slot == 0 {
                    self.note(FindingKind::UnportableIndex, op.offset(), slot.into());
                }
                if slot_read == last_slot_read {
                    self.note(FindingKind::RepeatedIndex, op.offset(), slot.into());
                }
            }
            if is_rgb && op.pixel().a != 255 {
                self.note(FindingKind::AlphaInRgb, op.offset(), op.pixel().a.into());
            }
            if op.kind() != OpKind::Run {
                written_slots |= 1 << op.slot().get();
            }
            last_slot_read = slot_read;
        }
    }

    pub fn in_file_order(mut self) -> Vec<Finding> {
        self.0.sort_by_key(Finding::offset);
        self.0
    }
}
