//! What a file is and where its parts lie, found without computing a pixel.

use core::ops::Range;

use crate::ending::{END_MARKER, Ending};
use crate::header::{GAMEMAKER_MAGIC, HEADER_LEN};
use crate::level::Engine;
use crate::scan::{Extent, measure};
use crate::{Error, Format, Header, draft};

/// Reads the header of a file in any format.
#[inline]
pub(crate) fn identify(bytes: &[u8], engine: Engine) -> Result<(Header, Format), Error> {
    let header = Header::parse(bytes);
    if header.is_err() && bytes.starts_with(&GAMEMAKER_MAGIC) {
        return Ok((draft::gamemaker::header(bytes)?, Format::GameMaker));
    }
    if bytes.ends_with(&draft::PADDING)
        && let Some(draft) = draft::identify(bytes)
        && !header.is_ok_and(|header| Outline::new(bytes, header, Format::Qoi, engine).has_marker(bytes))
    {
        return Ok(draft);
    }
    Ok((header?, Format::Qoi))
}

/// The ops that a file really holds, and what is wrong with it.
#[derive(Clone, Debug)]
pub(crate) struct Outline {
    pub header: Header,
    pub format: Format,
    /// The bytes of the whole ops that give the image's pixels.
    pub ops: Range<usize>,
    /// What those ops give: fewer than the header's if truncated, more if the last run overshoots.
    pub pixels: u64,
    /// Why the file does not decode.
    pub damage: Option<Error>,
}

impl Outline {
    pub fn new(bytes: &[u8], header: Header, format: Format, engine: Engine) -> Self {
        if format == Format::Qoi {
            let extent = measure(engine, &bytes[HEADER_LEN..], header.pixel_count());
            return Self::from_extent(bytes, header, extent, engine);
        }
        if format == Format::GameMaker {
            let (Extent { bytes: len, pixels }, damage) = draft::gamemaker::measure(bytes, header);
            return Self {
                header,
                format,
                ops: format.header_len()..format.header_len() + len,
                pixels,
                damage,
            };
        }
        // A file only counts as a draft when it is whole.
        let ops = format.header_len()..bytes.len() - draft::PADDING.len();
        Self { header, format, ops, pixels: header.pixel_count(), damage: None }
    }

    /// Outlines a 1.0 file whose ops were read until the last pixel or the end of the file.
    pub fn from_extent(bytes: &[u8], header: Header, mut extent: Extent, engine: Engine) -> Self {
        let body = &bytes[HEADER_LEN..];
        let expected = header.pixel_count();
        let is_complete = extent.pixels >= expected;
        let (ops, rest) = body.split_at(extent.bytes);
        let mut truncated_to = |held: &[u8]| {
            if held.len() < extent.bytes {
                extent = measure(engine, held, expected);
            }
            Some(Error::truncated(extent.pixels, header.width(), header.height()))
        };
        let damage = match is_complete.then(|| Ending::judge(ops, rest)) {
            None => truncated_to(body.strip_suffix(&END_MARKER).unwrap_or(body)),
            Some(Ending::MarkerTakenForOps { bytes }) => truncated_to(&ops[..ops.len() - bytes]),
            Some(Ending::MoreOps) => Some(Error::ExcessOps { offset: (HEADER_LEN + ops.len()) as u64 }),
            Some(Ending::Marker | Ending::BadMarker) => None,
        };
        let ops = HEADER_LEN..HEADER_LEN + extent.bytes;
        Self { header, format: Format::Qoi, ops, pixels: extent.pixels, damage }
    }

    /// Pixels of the image that the file holds.
    pub fn pixels_found(&self) -> u64 {
        self.pixels.min(self.header.pixel_count())
    }

    /// Whether the file is complete QOI 1.0: every pixel, then the marker.
    pub fn has_marker(&self, bytes: &[u8]) -> bool {
        self.damage.is_none() && bytes[self.ops.end..].starts_with(&END_MARKER)
    }
}
