//! Makes a file of any bytes. Random ones would almost never give the pixels that a header declares.

use qoi_codec::Format;

use super::reference::{MARKER, decode_op};

/// Ops are left out once they give this many pixels, so that a check stays quick.
const MAX_PIXELS: u64 = 20_000;

/// The choices around a file's ops. Any bytes are a valid choice.
pub type Knobs = [u8; 4];

pub fn frame(format: Format, [shape, fit, ending, flags]: Knobs, bytes: &[u8]) -> Vec<u8> {
    let (mut len, mut pixels) = (0, 0);
    while pixels < MAX_PIXELS
        && let Some((_, op_len, op_pixels)) = decode_op(format, &bytes[len..], &mut [0; 4], &[[0; 4]; 64])
    {
        (len, pixels) = (len + op_len, pixels + op_pixels);
    }

    // Three in four have exactly the ops' pixels, and the right ending.
    let surplus = if fit < 192 { 0 } else { i64::from(fit) - 224 };
    let pixels = pixels.saturating_add_signed(surplus).max(1);
    let width = (1..=u64::from(shape)).rfind(|width| pixels.is_multiple_of(*width)).unwrap_or(pixels);
    let ending = match (ending.checked_sub(192).map(usize::from), format) {
        (None, Format::Qoi) => MARKER.to_vec(),
        (None, _) => vec![0; 4],
        (Some(zeros @ ..16), _) => vec![0; zeros],
        (Some(count @ ..32), _) => [&vec![0; count - 16][..], &[1]].concat(),
        (Some(count @ ..48), _) => [&MARKER[..], &bytes[..bytes.len().min(count - 31)]].concat(),
        (Some(count), _) => [&bytes[..bytes.len().min(count - 47)], &MARKER[..]].concat(),
    };

    let mut file = b"qoif".to_vec();
    if format == Format::Draft12 {
        for (value, size) in [(width, 2), (pixels / width, 2), ((len + ending.len()) as u64, 4)] {
            let (little, big) = (value.to_le_bytes(), value.to_be_bytes());
            file.extend(if flags & 1 == 1 { &little[..size] } else { &big[8 - size..] });
        }
    } else {
        file.extend([width, pixels / width].iter().flat_map(|&side| (side as u32).to_be_bytes()));
        file.extend([3 + flags % 2, [0, 0, 1, 1, 15, 2, 0, 255][usize::from(flags / 2 % 8)]]);
    }
    [&file, &bytes[..len], &ending].concat()
}
