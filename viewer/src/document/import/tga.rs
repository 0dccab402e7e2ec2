//! TGA, which says in two places what its alpha means.

use std::io::Read;

use image::codecs::tga::TgaDecoder;

use super::fault::Fault;
use super::picture::Picture;
use super::{decoder, samples};
use crate::document::Warning;

const HEADER_BYTES: usize = 18;
// Where fields stand in the header.
const IMAGE_TYPE: usize = 2;
const MAP_DEPTH: usize = 7;
const DEPTH: usize = 16;
const DESCRIPTOR: usize = 17;

/// The part of the descriptor that counts the bits of alpha.
const ALPHA_BITS: u8 = 0x0f;
// Image types, beside the flag for run-length coding.
const MAPPED: u8 = 1;
const COLOR: u8 = 2;
const GREY: u8 = 3;
const RUN_LENGTH: u8 = 8;

enum Alpha {
    Unused,
    Straight,
    Premultiplied,
}

pub(super) fn read(bytes: &[u8]) -> Result<Picture, Fault> {
    let (header, rest) = bytes.split_first_chunk::<HEADER_BYTES>().ok_or(Fault::CutShort)?;
    let kind = header[IMAGE_TYPE] & !RUN_LENGTH;
    let mut picture = decode_as(kind, *header, rest)?;
    // Writers count no bits for the alpha in a colour map.
    let has_alpha_bits = header[DESCRIPTOR] & ALPHA_BITS > 0 || kind == MAPPED;
    if (kind, header[DEPTH]) == (COLOR, 16) && has_alpha_bits {
        // The decoder drops the top bit of 16-bit colour, but keeps the whole top byte of 16-bit grey.
        let mut words = decode_as(GREY, *header, rest)?;
        picture.alphas().zip(words.alphas()).for_each(|(alpha, top)| *alpha = (*top >> 7) * 255);
        picture.has_alpha = true;
    }
    if !picture.has_alpha {
        return Ok(picture);
    }
    match alpha_in_extension(bytes) {
        Some(Alpha::Unused) => picture.drop_alpha(),
        Some(Alpha::Premultiplied) => samples::straighten_alpha(&mut picture.pixels),
        Some(Alpha::Straight) => {}
        None if has_alpha_bits || picture.alphas().all(|alpha| *alpha == 0) => {}
        None if picture.alphas().all(|alpha| *alpha == 255) => {}
        None => {
            // Unlike the extension, this may be a writer that never learned of the field.
            picture.drop_alpha();
            picture.warnings.push(Warning::UnusedAlpha);
        }
    }
    picture.drop_alpha_if_all_zeros();
    Ok(picture)
}

/// Decodes with all the alpha that there is room for, as the decoder refuses a count that does not add up.
fn decode_as(kind: u8, mut header: [u8; HEADER_BYTES], rest: &[u8]) -> Result<Picture, Fault> {
    let has_room =
        matches!((kind, header[DEPTH], header[MAP_DEPTH]), (MAPPED, _, 32) | (COLOR, 32, _) | (GREY, 16, _));
    header[IMAGE_TYPE] = header[IMAGE_TYPE] & RUN_LENGTH | kind;
    header[DESCRIPTOR] = header[DESCRIPTOR] & !ALPHA_BITS | if has_room { 8 } else { 0 };
    decoder::read_from(TgaDecoder::new(header.chain(rest))?)
}

/// What the extension area of TGA 2.0 says, if there is one.
fn alpha_in_extension(bytes: &[u8]) -> Option<Alpha> {
    const AREA_BYTES: u16 = 495;
    // The footer has the offsets of that area and of another.
    let offsets: &[u8; 8] = bytes.strip_suffix(b"TRUEVISION-XFILE.\0")?.last_chunk()?;
    let offset = Some(u32::from_le_bytes(*offsets.first_chunk()?) as usize).filter(|&offset| offset > 0)?;
    let area = bytes.get(offset..)?.get(..AREA_BYTES.into())?;
    match area.strip_prefix(&AREA_BYTES.to_le_bytes())?.last()? {
        0..=2 => Some(Alpha::Unused),
        3 => Some(Alpha::Straight),
        4 => Some(Alpha::Premultiplied),
        _ => None,
    }
}
