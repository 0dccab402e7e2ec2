//! The encoder for the draft with the 14-byte header.

use alloc::vec::Vec;

use super::{ALL_LINEAR, DIFF_8, DIFF_16, DIFF_24, MAX_RUN_8, MAX_RUN_16, PADDING, bias, slot};
use crate::header::HEADER_LEN;
use crate::{Colorspace, EncodeOptions, Error, Format, Header, Model, Pixel};

/// Encodes in the draft format with the 14-byte header, for programs that predate QOI 1.0.
///
/// `pixels` is as for [`encode`](crate::encode()). QOI 1.0 decoders misread the result, most of
/// them silently; [`decode`](crate::decode()) reads it.
///
/// # Errors
///
/// [`Error::PixelsMismatch`] or [`Error::OutOfMemory`].
pub fn encode_draft(header: Header, pixels: &[u8]) -> Result<Vec<u8>, Error> {
    EncodeOptions::new().source(header, pixels)?;
    let mut bytes = Vec::new();
    let worst_case = header.max_encoded_len().unwrap_or(usize::MAX);
    bytes.try_reserve_exact(worst_case).map_err(|_| Error::OutOfMemory { bytes: worst_case as u64 })?;
    bytes.extend(&header.to_bytes()[..HEADER_LEN - 1]);
    bytes.push(if header.colorspace() == Colorspace::Linear { ALL_LINEAR } else { 0 });

    let (mut model, mut run) = (Model::new(), 0);
    for channels in pixels.chunks_exact(header.channels().count()) {
        let pixel =
            Pixel::new(channels[0], channels[1], channels[2], channels.get(3).copied().unwrap_or(255));
        let repeats = pixel == model.previous();
        run += u32::from(repeats);
        if !repeats || run == MAX_RUN_16 {
            write_run(core::mem::take(&mut run), &mut bytes);
        }
        if !repeats {
            write_pixel(&model, pixel, &mut bytes);
            model.remember(pixel, slot(pixel));
        }
    }
    write_run(run, &mut bytes);
    bytes.extend(PADDING);
    bytes.shrink_to_fit();
    Ok(bytes)
}

fn write_run(pixels: u32, bytes: &mut Vec<u8>) {
    match pixels {
        0 => {}
        1..=MAX_RUN_8 => bytes.push(0x40 | (pixels - 1) as u8),
        _ => bytes.extend((0x6000 | (pixels - MAX_RUN_8 - 1) as u16).to_be_bytes()),
    }
}

fn write_pixel(model: &Model, pixel: Pixel, bytes: &mut Vec<u8>) {
    if model.index()[usize::from(slot(pixel).get())] == pixel {
        return bytes.push(slot(pixel).get());
    }
    // The draft encoder never let a difference wrap, so decoders of its time need not expect one.
    let (channels, previous): ([u8; 4], [u8; 4]) = (pixel.into(), model.previous().into());
    let change = [0, 1, 2, 3].map(|channel| i32::from(channels[channel]) - i32::from(previous[channel]));
    for (len, (tag, widths)) in (1..).zip([DIFF_8, DIFF_16, DIFF_24]) {
        let packed = change.into_iter().zip(widths).try_fold(u32::from(tag), |op, (change, bits)| {
            let field = u32::from(bias(Format::Draft14, bits)).wrapping_add_signed(change);
            (field < 1 << bits).then_some(op << bits | field)
        });
        if let Some(op) = packed {
            return bytes.extend(&op.to_be_bytes()[4 - len..]);
        }
    }
    bytes.push(change.into_iter().fold(0b1111, |tag, change| tag << 1 | u8::from(change != 0)));
    bytes.extend(channels.into_iter().zip(change).filter(|&(_, change)| change != 0).map(|(value, _)| value));
}
