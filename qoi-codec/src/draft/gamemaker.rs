//! GameMaker's `fioq`. It has a magic of its own, so unlike a draft it is known even when damaged.

use super::Shape;
use crate::scan::Extent;
use crate::{Channels, Colorspace, Error, Format, Header};

const HEADER_LEN: usize = Format::GameMaker.header_len();

/// Reads the header of a file that has the magic.
#[cold]
pub(crate) fn header(bytes: &[u8]) -> Result<Header, Error> {
    let &[_, _, _, _, w0, w1, h0, h1, ..] =
        bytes.first_chunk::<HEADER_LEN>().ok_or(Error::TruncatedHeader { len: bytes.len() })?;
    let [width, height] = [[w0, w1], [h0, h1]].map(|side| u16::from_le_bytes(side).into());
    Header::new(width, height, Channels::Rgba, Colorspace::Srgb)
}

/// The whole ops of a file that has this header, and what is wrong with it.
#[cold]
pub(crate) fn measure(bytes: &[u8], header: Header) -> (Extent, Option<Error>) {
    let (start, body) = bytes.split_at(HEADER_LEN);
    let declared = start.last_chunk().map_or(0, |&len| u32::from_le_bytes(len));
    let ops = body.get(..declared as usize).unwrap_or(body);
    let mut extent = Extent::default();
    while extent.pixels < header.pixel_count() {
        let Some(shape) = Shape::parse(&ops[extent.bytes..]) else {
            return (extent, Some(Error::truncated(extent.pixels, header.width(), header.height())));
        };
        extent += Extent { bytes: shape.len, pixels: shape.pixels.into() };
    }
    // A writer that kept the drafts' padding is forgiven.
    let has_excess = !super::PADDING.starts_with(&ops[extent.bytes..]);
    (extent, has_excess.then_some(Error::ExcessOps { offset: (HEADER_LEN + extent.bytes) as u64 }))
}
