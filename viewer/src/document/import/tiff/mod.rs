//! TIFF: which of a file's images is read, and what else the file holds.

mod chunks;
mod kind;
mod rows;

use std::collections::HashSet;
use std::io::{Read, Seek};

use tiff::tags::Tag;

use self::chunks::Chunks;
use self::kind::Kind;
use self::rows::Painter;
use super::directory::Directory;
use super::fault::Fault;
use super::picture::Picture;
use crate::document::Warning;

/// The size of the first image, without reading the whole file.
pub(super) fn dimensions(file: impl Read + Seek) -> Result<(u32, u32), Fault> {
    let mut decoder = tiff::decoder::Decoder::new(file)?;
    if decoder.find_tag_unsigned::<u64>(Tag::NewSubfileType)?.is_some_and(|role| role & REDUCED != 0) {
        return Err(Fault::unreadable("its first image is a preview"));
    }
    Ok(decoder.dimensions()?)
}

pub(super) fn read(bytes: &[u8]) -> Result<Picture, Fault> {
    const XMP: Tag = Tag::Unknown(700);
    let first = Directory::first(bytes)?;
    let images = all_images(first);
    let full = images.iter().flatten().find(|&&image| role(image) & (REDUCED | MASK) == 0);
    let (image, skipped) = match full {
        // A camera's raw file has a full image that only its maker's software can develop.
        Some(&full) if role(first) & REDUCED != 0 && Kind::of(full).is_ok() => (full, 1),
        _ => (first, 0),
    };

    let mut picture = decode(image)?;
    picture.further_frames = images.len() as u64 - 1 - skipped;
    picture.warnings.extend((role(image) & REDUCED != 0).then_some(Warning::Preview));
    // What holds for the whole file stands with its first image.
    for tags in [image, first] {
        let metadata = &mut picture.metadata;
        metadata.add_orientation(tags);
        metadata.has_exif_or_xmp |=
            [Tag::ExifDirectory, Tag::GpsDirectory, XMP].iter().any(|&tag| tags.has(tag));
        if metadata.icc.is_none() && tags.has(Tag::IccProfile) {
            metadata.icc = Some(tags.bytes(Tag::IccProfile).unwrap_or_default().to_vec());
        }
    }
    Ok(picture)
}

fn decode(image: Directory) -> Result<Picture, Fault> {
    let kind = Kind::of(image)?;
    let mut picture = Picture::new(kind.width, kind.height, kind.colors.model())?;
    picture.bits = kind.bits.into();
    picture.has_alpha = kind.alpha.is_some();
    picture.extra_channels = (kind.samples - kind.colors.samples() - usize::from(picture.has_alpha)) as u64;
    let chunks = Chunks::new(image, &kind)?;
    let mut painter = Painter::new(&kind, &mut picture);
    for index in 0..chunks.count() {
        painter.paint(&chunks.decode(index)?);
    }
    Ok(picture)
}

// Flags in an image's role.
const REDUCED: u64 = 1;
const MASK: u64 = 4;

fn role(image: Directory) -> u64 {
    let is_reduced_of_old = image.number_or(Tag::SubfileType, 1).is_ok_and(|role| role == 2);
    image.number_or(Tag::NewSubfileType, 0).unwrap_or(0) | if is_reduced_of_old { REDUCED } else { 0 }
}

/// The pages in order, each followed by the images that it holds. One whose tags are lost is `None`.
fn all_images(first: Directory) -> Vec<Option<Directory>> {
    /// As many as the tag for page numbers can count.
    const MOST_IMAGES: usize = 1 << 16;
    const MOST_CHILDREN: usize = 16;
    // The links of a damaged file can form a loop.
    let mut seen = HashSet::from([0, first.offset]);
    let (mut images, mut pending) = (Vec::new(), vec![Some(first)]);
    while let Some(image) = pending.pop().filter(|_| images.len() < MOST_IMAGES) {
        images.push(image);
        let Some(image) = image else { continue };
        let children = image.numbers(Tag::SubIfd).into_iter().flatten().take(MOST_CHILDREN);
        let links: Vec<u64> = children.chain([image.next]).filter(|&offset| seen.insert(offset)).collect();
        pending.extend(links.into_iter().rev().map(|offset| image.other_at(offset).ok()));
    }
    images
}
