//! PBM, PGM, PPM and PAM. People write these with `fprintf`, so the size is checked against the header.

use std::io::Read;

use image::codecs::pnm::{PnmDecoder, PnmHeader, PnmSubtype, SampleEncoding};

use super::decoder;
use super::fault::Fault;
use super::picture::Picture;
use crate::document::Warning;

pub(super) fn read(bytes: &[u8]) -> Result<Picture, Fault> {
    let (after_header, header) = PnmDecoder::new(bytes)?.into_inner();
    let (mut head, mut raster) = (bytes[..bytes.len() - after_header.len()].to_vec(), after_header);
    // One byte ends the header, and would leave the LF of a CRLF to shift every sample.
    let ends_in_crlf = head.ends_with(b"\r")
        && raster.starts_with(b"\n")
        && raster_bytes(&header).is_some_and(|needed| raster.len() > needed);
    if ends_in_crlf {
        raster = &raster[1..];
    }
    if let Some(pam) = header.as_arbitrary().filter(|pam| pam.tupltype.is_none()) {
        // Without this line, the decoder takes every sample for one byte.
        let kind = ["GRAYSCALE", "GRAYSCALE_ALPHA", "RGB", "RGB_ALPHA"][pam.depth as usize - 1];
        head.splice(2..2, format!("\nTUPLTYPE {kind}").bytes());
    }

    let mut picture = decoder::read_from(PnmDecoder::new(head.chain(&mut raster))?)?;
    picture.bits = (u32::BITS - header.maximal_sample().leading_zeros()) as u16;
    let excess = raster;
    while let Some(after) = skip_image(raster.trim_ascii_start()) {
        picture.further_frames += 1;
        raster = after;
    }
    if ends_in_crlf && !excess.is_empty() && picture.further_frames == 0 {
        return Err(Fault::unreadable("it was written in text mode, which turned each LF byte into CRLF"));
    }
    if !raster.trim_ascii().is_empty() {
        picture.warnings.push(Warning::ExcessData);
    }
    Ok(picture)
}

/// What follows the image at the start of `bytes`. One in plain text is the last of its file.
fn skip_image(bytes: &[u8]) -> Option<&[u8]> {
    let (raster, header) = PnmDecoder::new(bytes).ok()?.into_inner();
    Some(raster_bytes(&header).and_then(|len| raster.get(len..)).unwrap_or_default())
}

/// The size of the samples, unless they are text.
fn raster_bytes(header: &PnmHeader) -> Option<usize> {
    let width = header.width() as usize;
    let sample_bytes = if header.maximal_sample() > 255 { 2 } else { 1 };
    let row_bytes = match header.subtype() {
        subtype if subtype.sample_encoding() == SampleEncoding::Ascii => return None,
        PnmSubtype::Bitmap(_) => width.div_ceil(8),
        PnmSubtype::Graymap(_) => width.checked_mul(sample_bytes)?,
        PnmSubtype::Pixmap(_) => width.checked_mul(3 * sample_bytes)?,
        PnmSubtype::ArbitraryMap => {
            width.checked_mul(header.as_arbitrary()?.depth as usize * sample_bytes)?
        }
    };
    row_bytes.checked_mul(header.height() as usize)
}
