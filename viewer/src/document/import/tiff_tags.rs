//! What a TIFF's tags say and `image` passes over.

use std::collections::HashSet;
use std::io::Cursor;

use tiff::decoder::Decoder;
use tiff::tags::{ExtraSamples, PhotometricInterpretation, Tag};

use crate::document::text::counted;

/// The channels that a page has beyond its colours.
#[derive(Default)]
pub(super) struct ExtraChannels {
    /// The first is an alpha that the colours were multiplied by.
    pub is_premultiplied: bool,
    /// How many are not the alpha, such as masks and spot colours.
    pub others: u64,
}

pub(super) fn extra_channels(bytes: &[u8]) -> Option<ExtraChannels> {
    let kinds = Decoder::new(Cursor::new(bytes)).ok()?.find_tag_unsigned_vec(Tag::ExtraSamples).ok()??;
    let first = ExtraSamples::from_u16(*kinds.first()?)?;
    Some(ExtraChannels {
        is_premultiplied: first == ExtraSamples::AssociatedAlpha,
        others: kinds.len() as u64 - u64::from(first != ExtraSamples::Unspecified),
    })
}

pub(super) fn pages(bytes: &[u8]) -> Option<u64> {
    let mut decoder = Decoder::new(Cursor::new(bytes)).ok()?;
    // Pages form a linked list, which a damaged file can close into a loop.
    let mut seen = HashSet::new();
    let mut pages = 1;
    while decoder.more_images() && seen.insert(decoder.ifd_pointer()?.0) {
        pages += 1;
        if decoder.next_image().is_err() {
            break;
        }
    }
    Some(pages)
}

/// The kind of pixels in words: "palette, 1 channel of 8 bits".
pub(super) fn pixel_kind(bytes: &[u8]) -> Option<String> {
    let mut decoder = Decoder::new(Cursor::new(bytes)).ok()?;
    let mut number = |tag| decoder.find_tag_unsigned_vec::<u16>(tag).ok()??.first().copied();
    let colors = match PhotometricInterpretation::from_u16(number(Tag::PhotometricInterpretation)?)? {
        PhotometricInterpretation::WhiteIsZero | PhotometricInterpretation::BlackIsZero => "grey".to_owned(),
        PhotometricInterpretation::RGBPalette => "palette".to_owned(),
        other => format!("{other:?}"),
    };
    // The format's default for both is 1.
    let [channels, bits] = [Tag::SamplesPerPixel, Tag::BitsPerSample].map(|tag| number(tag).unwrap_or(1));
    Some(format!("{colors}, {} of {}", counted(channels.into(), "channel"), counted(bits.into(), "bit")))
}
