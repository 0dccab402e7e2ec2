//! Every format but QOI, decoded by the `image` crate into upright 8-bit RGBA.

mod container;
mod samples;
mod tiff_tags;

use std::io::{self, BufRead, Cursor, Seek};
use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;

use image::error::UnsupportedErrorKind;
use image::metadata::Orientation;
use image::{
    DynamicImage, ExtendedColorType, ImageDecoder, ImageError, ImageFormat, ImageReader, Limits, RgbaImage,
};
use qoi_codec::{Channels, Colorspace, Header};

use super::profile::{ColorModel, Declaration};
use super::refusal::{MAX_PIXELS, check_pixel_limit};
use super::{ColorProfile, Document, LoadError, Loss, Source, Warning, is_opaque};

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
    let mut decoder =
        open_decoder(source, Cursor::new(bytes)).map_err(|error| refusal(source, bytes, error))?;
    let (width, height) = decoder.dimensions();
    check_pixel_limit(Header::new(width, height, Channels::Rgba, Colorspace::Srgb)?)?;
    let pixel_count = u64::from(width) * u64::from(height);

    let color = decoder.color_type();
    let extra =
        (source == Source::Tiff).then(|| tiff_tags::extra_channels(bytes)).flatten().unwrap_or_default();
    let mut import_losses = losses(source, bytes, &mut decoder);
    import_losses.extend((extra.others > 0).then_some(Loss::ExtraChannels(extra.others)));
    let model = if color.has_color() { ColorModel::Rgb } else { ColorModel::Grey };
    let declaration = decoder.icc_profile().ok().flatten().map(Declaration::Icc);
    let profile = declaration.map_or(Ok(None), |declaration| ColorProfile::new(&declaration, model));
    // Broken metadata is no reason to withhold the picture.
    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);

    // One buffer serves the decoder and then, converted in place, the document.
    let decoded_bytes = decoder.total_bytes();
    let mut pixels =
        zeroed(decoded_bytes.max(pixel_count * 4)).ok_or(LoadError::OutOfMemory { width, height })?;
    decoder.read_image(&mut pixels[..decoded_bytes as usize]).map_err(|error| explain(source, error))?;
    samples::convert_to_rgba(&mut pixels, pixel_count as usize, color)
        .ok_or_else(|| unreadable(source, format!("{color:?} pixels are not supported")))?;
    if extra.is_premultiplied {
        samples::straighten_alpha(&mut pixels);
    }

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
        warnings: profile.is_err().then_some(Warning::UnusableProfile).into_iter().collect(),
        profile: profile.ok().flatten().map(Arc::new),
        ..Document::new(header, upright.into_bytes(), source)
    })
}

fn open_decoder<'a>(
    source: Source,
    file: impl BufRead + Seek + 'a,
) -> Result<impl ImageDecoder + 'a, ImageError> {
    let format = match source {
        Source::Png => ImageFormat::Png,
        Source::Jpeg => ImageFormat::Jpeg,
        Source::WebP => ImageFormat::WebP,
        Source::Bmp => ImageFormat::Bmp,
        Source::Gif => ImageFormat::Gif,
        Source::Tga => ImageFormat::Tga,
        Source::Tiff => ImageFormat::Tiff,
        Source::Ico => ImageFormat::Ico,
        Source::Pbm | Source::Pgm | Source::Ppm | Source::Pam => ImageFormat::Pnm,
        Source::Qoi(_) | Source::Pixels => unreachable!("{source:?} needs no import"),
    };
    let mut limits = Limits::no_limits();
    // The largest image allowed, at 16 bits a channel, and as much again for the decoder's own use.
    limits.max_alloc = Some(MAX_PIXELS * 8 * 2);
    let mut reader = ImageReader::with_format(file, format);
    reader.limits(limits);
    reader.into_decoder()
}

fn losses(source: Source, bytes: &[u8], decoder: &mut impl ImageDecoder) -> Vec<Loss> {
    let color = decoder.color_type();
    let bits = color.bits_per_pixel() / u16::from(color.channel_count());
    let has_profile = matches!(decoder.icc_profile(), Ok(Some(_)));
    let is_cmyk =
        matches!(decoder.original_color_type(), ExtendedColorType::Cmyk8 | ExtendedColorType::Cmyk16)
            || container::is_cmyk_jpeg(source, bytes);
    let further_frames = container::further_frames(source, bytes);
    [
        (bits > 8).then_some(Loss::Depth { bits }),
        is_cmyk.then_some(Loss::Cmyk),
        has_profile.then_some(Loss::ColorProfile),
        (!has_profile && container::declares_other_colors(source, bytes)).then_some(Loss::ColorTags),
        (further_frames > 0).then_some(Loss::FurtherFrames(further_frames)),
        has_metadata(decoder).then_some(Loss::Metadata),
    ]
    .into_iter()
    .flatten()
    .collect()
}

fn has_metadata(decoder: &mut impl ImageDecoder) -> bool {
    /// The most that Exif data with one tag takes. That tag is the orientation, which is applied.
    const ONE_TAG_BYTES: usize = 32;
    matches!(decoder.exif_metadata(), Ok(Some(exif)) if exif.len() > ONE_TAG_BYTES)
        || matches!(decoder.xmp_metadata(), Ok(Some(_)))
}

/// Zeroed pages cost nothing until written, so a header that lies about the size does no harm.
fn zeroed(len: u64) -> Option<Vec<u8>> {
    bytemuck::allocation::try_zeroed_vec(usize::try_from(len).ok()?).ok()
}

/// Why no decoder could be opened. For TIFF's many kinds of pixels, `image` gives only a bit count.
fn refusal(source: Source, bytes: &[u8], error: ImageError) -> LoadError {
    match error {
        ImageError::Unsupported(_)
            if source == Source::Tiff
                && let Some(kind) = tiff_tags::pixel_kind(bytes) =>
        {
            unreadable(source, format!("its kind of pixels ({kind}) is not supported"))
        }
        _ => explain(source, error),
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
        (ImageError::Unsupported(error), _)
            if let UnsupportedErrorKind::GenericFeature(feature) = error.kind() =>
        {
            unreadable(source, format!("it uses a feature that is not supported ({feature})"))
        }
        _ => unreadable(source, error.to_string()),
    }
}

fn unreadable(format: Source, cause: impl AsRef<str>) -> LoadError {
    // A decoder may quote the file's own bytes.
    LoadError::Import { format, cause: super::text::plain(cause.as_ref().as_bytes()) }
}
