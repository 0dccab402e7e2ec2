//! PNG, whose metadata may stand before or after the pixels.

use std::io::Read;
use std::iter;

use image::ImageFormat;

use super::decoder;
use super::fault::Fault;
use super::metadata::Metadata;
use super::picture::Picture;
use crate::document::profile::Declaration;

pub(super) const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";

pub(super) fn read(bytes: &[u8]) -> Result<Picture, Fault> {
    let mut picture = decoder::read(ImageFormat::Png, bytes)?;
    let metadata = &mut picture.metadata;
    let find = |wanted: &[u8; 4]| chunks(bytes).find(|(name, _)| name == wanted).map(|(_, body)| body);

    if let Some(exif) = find(b"eXIf").or_else(|| find(b"exIf")) {
        metadata.add_exif(exif);
    }
    metadata.icc = find(b"iCCP").map(|body| inflate(split_keyword(body).1).unwrap_or_default());
    let mut texts_left = MOST_TEXTS_READ;
    for (name, body) in chunks(bytes).filter(|(name, _)| matches!(name, b"tEXt" | b"zTXt" | b"iTXt")) {
        add_text(metadata, &name, body, &mut texts_left);
    }
    metadata.color_tags = match find(b"cICP") {
        // A profile beside these is only for older readers, and is no less sRGB.
        Some([1, 13, ..]) => None,
        Some(&[primaries, transfer, ..]) => Some(Declaration::CodePoints { primaries, transfer }),
        _ if find(b"sRGB").is_some() => None,
        _ => gamma_and_primaries(find(b"gAMA"), find(b"cHRM")),
    };
    if let Some(&frames) = find(b"acTL").and_then(<[u8]>::first_chunk) {
        // Without a frame control of its own, the still image is not one of the animation's frames.
        let is_a_frame =
            chunks(bytes).take_while(|(name, _)| name != b"IDAT").any(|(name, _)| &name == b"fcTL");
        picture.further_frames = u32::from_be_bytes(frames).saturating_sub(is_a_frame.into()).into();
    }
    Ok(picture)
}

/// Each compressed text may take a while to inflate, and a sound file has one of each kind.
const MOST_TEXTS_READ: u8 = 8;

/// XMP is kept as text. So are Exif and profiles, in hexadecimal, by ImageMagick, GIMP and Exiv2.
fn add_text(metadata: &mut Metadata, chunk: &[u8; 4], body: &[u8], texts_left: &mut u8) {
    let (keyword, text) = split_keyword(body);
    let mut decoded = || {
        *texts_left = texts_left.checked_sub(1)?;
        match (chunk, text) {
            (b"zTXt", _) => from_hex_listing(&inflate(text)?),
            (b"iTXt", [is_compressed, _method, rest @ ..]) => {
                // A language and a translated keyword come first.
                let text = split_keyword(split_keyword(rest).1).1;
                let inflated = (*is_compressed == 1).then(|| inflate(&[&[0], text].concat())).flatten();
                from_hex_listing(inflated.as_deref().unwrap_or(text))
            }
            _ => from_hex_listing(text),
        }
    };
    match keyword.strip_prefix(b"Raw profile type ").unwrap_or(keyword) {
        b"XML:com.adobe.xmp" | b"xmp" => metadata.has_exif_or_xmp = true,
        b"exif" | b"APP1" => metadata.add_exif(&decoded().unwrap_or_default()),
        b"icc" | b"icm" if metadata.icc.is_none() => metadata.icc = Some(decoded().unwrap_or_default()),
        // ImageMagick copies single Exif tags too.
        other => metadata.has_exif_or_xmp |= other.starts_with(b"exif:"),
    }
}

/// Reads a name, a length, and lines of hexadecimal digits.
fn from_hex_listing(listing: &[u8]) -> Option<Vec<u8>> {
    let digits: String = str::from_utf8(listing).ok()?.split_ascii_whitespace().skip(2).collect();
    digits.as_bytes().chunks(2).map(|pair| u8::from_str_radix(str::from_utf8(pair).ok()?, 16).ok()).collect()
}

fn gamma_and_primaries(gamma: Option<&[u8]>, primaries: Option<&[u8]>) -> Option<Declaration<'static>> {
    const SRGB_GAMMA: f32 = 1.0 / 2.2;
    /// The x and y of white, red, green and blue.
    const SRGB_PRIMARIES: [[f32; 2]; 4] = [[0.3127, 0.329], [0.64, 0.33], [0.3, 0.6], [0.15, 0.06]];

    let fractions = |body: &[u8]| -> Vec<f32> {
        body.as_chunks().0.iter().map(|&value| u32::from_be_bytes(value) as f32 / 100_000.0).collect()
    };
    let differs = |found: &[f32], srgb: &[f32]| found.iter().zip(srgb).any(|(a, b)| (a - b).abs() > 0.01);
    let gamma = gamma.and_then(|body| fractions(body).first().copied()).filter(|&gamma| gamma > 0.0);
    let primaries = primaries
        .and_then(|body| <[[f32; 2]; 4]>::try_from(fractions(body).as_chunks().0).ok())
        .filter(|found| differs(found.as_flattened(), SRGB_PRIMARIES.as_flattened()));
    (primaries.is_some() || differs(gamma.as_slice(), &[SRGB_GAMMA]))
        .then_some(Declaration::Tags { gamma, primaries })
}

/// The text before the first zero, and all after it.
fn split_keyword(body: &[u8]) -> (&[u8], &[u8]) {
    body.iter().position(|&byte| byte == 0).map_or((body, &[]), |end| (&body[..end], &body[end + 1..]))
}

/// Reads the number of a compression method, of which there is only one, and its stream.
fn inflate(body: &[u8]) -> Option<Vec<u8>> {
    const MOST_BYTES: u64 = 32 << 20;
    let mut inflated = Vec::new();
    flate2::bufread::ZlibDecoder::new(body.get(1..)?).take(MOST_BYTES).read_to_end(&mut inflated).ok()?;
    Some(inflated)
}

/// Each chunk's name and body.
fn chunks(bytes: &[u8]) -> impl Iterator<Item = ([u8; 4], &[u8])> {
    const CHECKSUM_BYTES: usize = 4;
    let mut rest = bytes.get(SIGNATURE.len()..).unwrap_or_default();
    iter::from_fn(move || {
        let (&len, after) = rest.split_first_chunk()?;
        let (&name, after) = after.split_first_chunk()?;
        let (body, after) = after.split_at_checked(u32::from_be_bytes(len) as usize)?;
        rest = after.get(CHECKSUM_BYTES..)?;
        (&name != b"IEND").then_some((name, body))
    })
}
