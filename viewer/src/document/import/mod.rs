//! Every format but QOI, decoded by the `image` crate into upright 8-bit RGBA.

mod container;

use std::io::{self, BufRead, Cursor, Seek};
use std::panic::{self, AssertUnwindSafe};

use image::metadata::Orientation;
use image::{ColorType, DynamicImage, ImageDecoder, ImageError, ImageFormat, ImageReader, Limits, RgbaImage};
use qoi_codec::{Channels, Colorspace, Header};

use super::load::{MAX_PIXELS, check_pixel_limit};
use super::{Document, LoadError, Loss, Source, is_opaque};

const CUT_SHORT: &str = "the file is cut short";

pub(super) fn decode(source: Source, bytes: &[u8]) -> Result<Document, LoadError> {
    // A decoder's bug on one odd file must not end a whole batch, or close the window.
    panic::catch_unwind(|| decode_unguarded(source, bytes))
        .unwrap_or_else(|_| Err(unreadable(source, "its decoder failed unexpectedly")))
}

pub(super) fn dimensions(source: Source, file: impl BufRead + Seek) -> Option<(u32, u32)> {
    panic::catch_unwind(AssertUnwindSafe(|| Some(open_decoder(source, file).ok()?.dimensions()))).ok()?
}

fn decode_unguarded(source: Source, bytes: &[u8]) -> Result<Document, LoadError> {
    if container::is_cut_short(source, bytes) {
        return Err(unreadable(source, CUT_SHORT));
    }
    let mut decoder = open_decoder(source, Cursor::new(bytes))?;
    let (width, height) = decoder.dimensions();
    check_pixel_limit(Header::new(width, height, Channels::Rgba, Colorspace::Srgb)?)?;
    let pixel_count = u64::from(width) * u64::from(height);

    let color = decoder.color_type();
    let import_losses = losses(source, bytes, &mut decoder);
    // Broken metadata is no reason to withhold the picture.
    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);

    // One buffer serves the decoder and then, converted in place, the document.
    let decoded_bytes = decoder.total_bytes();
    let mut pixels =
        zeroed(decoded_bytes.max(pixel_count * 4)).ok_or(LoadError::OutOfMemory { width, height })?;
    decoder.read_image(&mut pixels[..decoded_bytes as usize]).map_err(|error| explain(source, error))?;
    convert_to_rgba(&mut pixels, pixel_count as usize, color)
        .ok_or_else(|| unreadable(source, format!("{color:?} pixels are not supported")))?;

    // GIF always decodes with alpha, whether or not the file has a transparent colour.
    let has_alpha = color.has_alpha() && !(source == Source::Gif && is_opaque(&pixels));
    let channels = if has_alpha { Channels::Rgba } else { Channels::Rgb };
    let stored = RgbaImage::from_raw(width, height, pixels).expect("four bytes for each pixel");
    let mut upright = DynamicImage::ImageRgba8(stored);
    upright.apply_orientation(orientation);
    let header = Header::new(upright.width(), upright.height(), channels, Colorspace::Srgb)?;
    Ok(Document {
        file_bytes: Some(bytes.len() as u64),
        import_losses,
        ..Document::new(header, upright.into_bytes(), source)
    })
}

fn open_decoder<'a>(
    source: Source,
    file: impl BufRead + Seek + 'a,
) -> Result<impl ImageDecoder + 'a, LoadError> {
    let format = match source {
        Source::Png => ImageFormat::Png,
        Source::Jpeg => ImageFormat::Jpeg,
        Source::WebP => ImageFormat::WebP,
        Source::Bmp => ImageFormat::Bmp,
        Source::Gif => ImageFormat::Gif,
        Source::Tga => ImageFormat::Tga,
        Source::Tiff => ImageFormat::Tiff,
        Source::Qoi(_) | Source::Pixels => unreachable!("{source:?} needs no import"),
    };
    let mut limits = Limits::no_limits();
    // The largest image allowed, at 16 bits a channel, and as much again for the decoder's own use.
    limits.max_alloc = Some(MAX_PIXELS * 8 * 2);
    let mut reader = ImageReader::with_format(file, format);
    reader.limits(limits);
    reader.into_decoder().map_err(|error| explain(source, error))
}

fn losses(source: Source, bytes: &[u8], decoder: &mut impl ImageDecoder) -> Vec<Loss> {
    let color = decoder.color_type();
    let bits = color.bits_per_pixel() / u16::from(color.channel_count());
    let has_profile = matches!(decoder.icc_profile(), Ok(Some(_)));
    let further_frames = container::further_frames(source, bytes);
    [
        (bits > 8).then_some(Loss::Depth { bits }),
        has_profile.then_some(Loss::ColorProfile),
        (!has_profile && container::declares_other_colors(source, bytes)).then_some(Loss::ColorTags),
        (further_frames > 0).then_some(Loss::FurtherFrames(further_frames)),
    ]
    .into_iter()
    .flatten()
    .collect()
}

/// Zeroed pages cost nothing until written, so a header that lies about the size does no harm.
fn zeroed(len: u64) -> Option<Vec<u8>> {
    bytemuck::allocation::try_zeroed_vec(usize::try_from(len).ok()?).ok()
}

/// Rewrites the `count` pixels at the start of `buffer` as RGBA, or gives `None` for an unknown type.
fn convert_to_rgba(buffer: &mut Vec<u8>, count: usize, color: ColorType) -> Option<()> {
    let channels = usize::from(color.channel_count());
    let samples = count * channels;
    match usize::from(color.bytes_per_pixel()) / channels {
        1 => {}
        // 65535 / 255 = 257, and adding half of that rounds to the nearest.
        2 => narrow(buffer, samples, |bytes| ((u32::from(u16::from_ne_bytes(bytes)) + 128) / 257) as u8),
        4 => narrow(buffer, samples, |bytes| (f32::from_ne_bytes(bytes) * 255.0).round() as u8),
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

/// Shrinks `count` samples of `N` bytes to one byte each.
fn narrow<const N: usize>(buffer: &mut [u8], count: usize, to_byte: impl Fn([u8; N]) -> u8) {
    for index in 0..count {
        buffer[index] = to_byte(buffer.as_chunks().0[index]);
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

/// Words the error without the format's name, which `image` repeats in most of its messages.
fn explain(source: Source, error: ImageError) -> LoadError {
    let inner = std::error::Error::source(&error);
    match (&error, inner) {
        (ImageError::IoError(error), _) if error.kind() == io::ErrorKind::UnexpectedEof => {
            unreadable(source, CUT_SHORT)
        }
        (ImageError::Decoding(_), Some(inner)) => unreadable(source, inner.to_string().trim()),
        _ => unreadable(source, error.to_string()),
    }
}

fn unreadable(format: Source, cause: impl AsRef<str>) -> LoadError {
    // A decoder may quote the file's own bytes.
    LoadError::Import { format, cause: super::text::plain(cause.as_ref().as_bytes()) }
}
