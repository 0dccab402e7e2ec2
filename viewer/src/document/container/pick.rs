//! Reading a file no further than one image needs.

use super::fault::Fault;
use super::frames::first_of_long_stream;
use super::image_file::{ImageFile, Origin};
use super::images::{Entry, Images};
use super::input::Input;
use super::kind::Kind;
use super::payload::dimensions;
use crate::document::LoadError;
use crate::document::source::Source;

/// The largest whole thumbnail, the first whole texture, or the first frame.
///
/// A plain file is given whole. Its further frames are trailing bytes, as they are to any QOI decoder.
pub fn default_image(input: Input) -> Result<ImageFile, LoadError> {
    pick(input, Purpose::Show)
}

/// Like [`default_image`], but it prefers QOI to any size, and reads on to find every fault of a container.
pub fn image_to_check(input: Input) -> Result<ImageFile, LoadError> {
    pick(input, Purpose::Check)
}

#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    Show,
    Check,
}

fn pick(mut input: Input, purpose: Purpose) -> Result<ImageFile, LoadError> {
    match Kind::if_bare(&mut input) {
        Some(_) => {
            let len = first_of_long_stream(&mut input);
            bare_image(input, len)
        }
        None => best_image(Images::new(input)?, purpose),
    }
}

/// The image at this index, from 0. Damaged images count, so that no other's number depends on them.
pub fn image_at(input: Input, index: usize) -> Result<ImageFile, LoadError> {
    advance_to(&mut Images::new(input)?, index)
}

/// The size of the default image, unless it takes long to find, as in game data.
pub fn default_dimensions(input: Input) -> Option<(u32, u32)> {
    let images = Images::new(input).ok()?;
    match images.kind() {
        Kind::Frames | Kind::Image(_) => dimensions(images.start()),
        Kind::Gcode | Kind::BinaryGcode => dimensions(&best_image(images, Purpose::Show).ok()?.bytes),
        Kind::PackedTexture | Kind::GameData => None,
    }
}

/// Takes all of a bare file, or its first `len` bytes.
pub(super) fn bare_image(mut input: Input, len: Option<usize>) -> Result<ImageFile, LoadError> {
    let bytes = input.take(len.unwrap_or(usize::MAX));
    let origin = Origin { unread_bytes: input.skip(u64::MAX), ..Origin::default() };
    match input.failure() {
        Some(failure) => Err(failure.clone().into()),
        None => Ok(ImageFile { bytes, fault: None, origin }),
    }
}

pub(super) fn advance_to(images: &mut Images, index: usize) -> Result<ImageFile, LoadError> {
    let mut last_fault = None;
    while let Some(found) = images.next_entry() {
        match found {
            Ok(entry) if entry.index == index => return Ok(entry.into_file()),
            Ok(entry) => last_fault = entry.fault(),
            Err(fault) => last_fault = Some(fault),
        }
    }
    let missing = Fault::NoSuchImage { number: index.saturating_add(1), count: images.count_so_far() };
    Err(match (images.count_so_far(), last_fault) {
        (0, None) => images.emptiness(),
        (0, Some(fault)) => fault.into(),
        (_, None) => missing.into(),
        (_, Some(fault)) => Fault::Both(Box::new([missing, fault])).into(),
    })
}

fn best_image(mut images: Images, purpose: Purpose) -> Result<ImageFile, LoadError> {
    let (mut best, mut faults, mut has_others) = (None::<((bool, u64), Entry)>, Vec::new(), false);
    // Only among thumbnails can a later image beat a whole one.
    let kind = images.kind();
    let is_settled =
        |(_, rank)| purpose == Purpose::Show && !kind.has_thumbnails() && (rank > 0 || kind == Kind::Frames);
    while let Some(found) = images.next_entry() {
        match found {
            Ok(_) if best.as_ref().is_some_and(|best| is_settled(best.0)) => {
                has_others = true;
                break;
            }
            Ok(mut entry) => {
                entry.file = entry.file.unpacked();
                faults.extend(entry.fault());
                let is_qoi = Source::recognise(&entry.file.bytes).is_ok_and(Source::is_qoi);
                let rank = (purpose == Purpose::Check && is_qoi, images.rank(&entry));
                let is_followed = images.is_at_frame();
                has_others = entry.index > 0 || is_followed;
                best = best.filter(|best| best.0 >= rank).or(Some((rank, entry)));
                if is_followed && is_settled(rank) {
                    break;
                }
            }
            Err(fault) if fault.spoils_what_came_before() => return Err(fault.into()),
            Err(fault) => faults.push(fault),
        }
    }
    let Some((_, entry)) = best else {
        return Err(faults.into_iter().next().map_or_else(|| images.emptiness(), LoadError::from));
    };
    let own_fault = entry.fault();
    faults.retain(|fault| Some(fault) != own_fault.as_ref());
    let mut file = entry.into_file();
    (file.origin.has_others, file.origin.other_faults) = (has_others, faults);
    Ok(file)
}
