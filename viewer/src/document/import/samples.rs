//! Turning a decoder's samples into 8-bit RGBA with straight alpha, in place.

use image::ColorType;

/// Rewrites the `count` pixels at the start of `buffer` as RGBA, or gives `None` for an unknown type.
pub(super) fn convert_to_rgba(buffer: &mut Vec<u8>, count: usize, color: ColorType) -> Option<()> {
    let channels = usize::from(color.channel_count());
    let samples = count * channels;
    match usize::from(color.bytes_per_pixel()) / channels {
        1 => {}
        2 => narrow(buffer, samples),
        _ => return None,
    }
    match channels {
        1 => widen(buffer, count, |[grey]| [grey, grey, grey, 255]),
        2 => widen(buffer, count, |[grey, alpha]| [grey, grey, grey, alpha]),
        3 => widen(buffer, count, |[r, g, b]| [r, g, b, 255]),
        4 => {}
        _ => return None,
    }
    buffer.truncate(count * 4);
    buffer.shrink_to_fit();
    Some(())
}

/// Undoes the multiplication of each colour by its alpha.
pub(super) fn straighten_alpha(rgba: &mut [u8]) {
    for [colors @ .., alpha] in rgba.as_chunks_mut::<4>().0 {
        let alpha = u32::from(*alpha);
        if alpha > 0 {
            *colors = colors.map(|color| ((u32::from(color) * 255 + alpha / 2) / alpha).min(255) as u8);
        }
    }
}

/// The nearest 8-bit value.
pub(super) fn to_byte(sample: u16) -> u8 {
    // 65535 / 255 = 257, and adding half of that rounds.
    ((u32::from(sample) + 128) / 257) as u8
}

/// Shrinks `count` samples of two bytes to one each.
fn narrow(buffer: &mut [u8], count: usize) {
    for index in 0..count {
        buffer[index] = to_byte(u16::from_ne_bytes(buffer.as_chunks().0[index]));
    }
}

/// Grows `count` pixels of `N` bytes to four each, from the back, so none is overwritten before it is read.
fn widen<const N: usize>(buffer: &mut [u8], count: usize, to_rgba: impl Fn([u8; N]) -> [u8; 4]) {
    const BLOCK: usize = 1024;
    let mut block = [[0; N]; BLOCK];
    for start in (0..count).step_by(BLOCK).rev() {
        let range = start..count.min(start + BLOCK);
        block[..range.len()].copy_from_slice(&buffer.as_chunks().0[range.clone()]);
        for (wide, narrow) in buffer.as_chunks_mut().0[range].iter_mut().zip(&block) {
            *wide = to_rgba(*narrow);
        }
    }
}
