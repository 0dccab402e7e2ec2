//! Every format but QOI, as upright 8-bit RGBA.
//!
//! Libraries decode. Each format's module checks around its library, and finds what that passes over.

mod bmp;
mod colors;
mod decoder;
mod directory;
mod fault;
mod gif;
mod ico;
mod jpeg;
mod metadata;
mod netpbm;
mod picture;
mod png;
mod samples;
mod tga;
mod tiff;
mod webp;

use std::io::{BufRead, Seek};
use std::sync::Arc;

use image::{DynamicImage, ImageFormat, RgbaImage};
use qoi_codec::{Channels, Colorspace, Header};

use self::fault::{Fault, guarded};
use self::picture::Picture;
use super::profile::ColorModel;
use super::{Document, LoadError, Loss, Source};

pub(super) fn decode(source: Source, bytes: &[u8]) -> Result<Document, LoadError> {
    let document = guarded(|| finish(read(source, bytes)?, source)).map_err(|fault| fault.of(source))?;
    Ok(Document { file_bytes: Some(bytes.len() as u64), ..document })
}

pub(super) fn dimensions(source: Source, mut file: impl BufRead + Seek) -> Option<(u32, u32)> {
    let measured = guarded(|| match source {
        Source::Png => decoder::dimensions(ImageFormat::Png, file),
        Source::WebP => decoder::dimensions(ImageFormat::WebP, file),
        Source::Bmp => decoder::dimensions(ImageFormat::Bmp, file),
        Source::Gif => decoder::dimensions(ImageFormat::Gif, file),
        Source::Tga => decoder::dimensions(ImageFormat::Tga, file),
        Source::Ico => decoder::dimensions(ImageFormat::Ico, file),
        Source::Pbm | Source::Pgm | Source::Ppm | Source::Pam => decoder::dimensions(ImageFormat::Pnm, file),
        Source::Jpeg => {
            let mut bytes = Vec::new();
            file.read_to_end(&mut bytes).map_err(LoadError::from)?;
            jpeg::dimensions(&bytes)
        }
        Source::Tiff => tiff::dimensions(file),
        Source::Qoi(_) | Source::Pixels => unreachable!("{source:?} needs no import"),
    });
    measured.ok()
}

fn read(source: Source, bytes: &[u8]) -> Result<Picture, Fault> {
    match source {
        Source::Png => png::read(bytes),
        Source::Jpeg => jpeg::read(bytes),
        Source::WebP => webp::read(bytes),
        Source::Bmp => bmp::read(bytes),
        Source::Gif => gif::read(bytes),
        Source::Tga => tga::read(bytes),
        Source::Tiff => tiff::read(bytes),
        Source::Ico => ico::read(bytes),
        Source::Pbm | Source::Pgm | Source::Ppm | Source::Pam => netpbm::read(bytes),
        Source::Qoi(_) | Source::Pixels => unreachable!("{source:?} needs no import"),
    }
}

fn finish(mut picture: Picture, source: Source) -> Result<Document, Fault> {
    let profile = colors::settle(&mut picture).map(Arc::new);
    let import_losses = losses(&picture);
    let channels = if picture.has_alpha { Channels::Rgba } else { Channels::Rgb };
    let stored = RgbaImage::from_raw(picture.width, picture.height, picture.pixels);
    let mut upright = DynamicImage::ImageRgba8(stored.expect("four bytes for each pixel"));
    if let Some(orientation) = picture.metadata.orientation {
        upright.apply_orientation(orientation);
    }
    let header = Header::new(upright.width(), upright.height(), channels, Colorspace::Srgb)
        .map_err(LoadError::from)?;
    Ok(Document {
        import_losses,
        profile,
        warnings: picture.warnings,
        ..Document::new(header, upright.into_bytes(), source)
    })
}

fn losses(picture: &Picture) -> Vec<Loss> {
    let Picture { bits, further_frames, extra_channels, ref metadata, .. } = *picture;
    [
        (bits > 8).then_some(Loss::Depth { bits }),
        (picture.model == ColorModel::Cmyk).then_some(Loss::Cmyk),
        metadata.icc.is_some().then_some(Loss::ColorProfile),
        (metadata.icc.is_none() && metadata.color_tags.is_some()).then_some(Loss::ColorTags),
        (further_frames > 0).then_some(Loss::FurtherFrames(further_frames)),
        metadata.has_exif_or_xmp.then_some(Loss::Metadata),
        (extra_channels > 0).then_some(Loss::ExtraChannels(extra_channels)),
    ]
    .into_iter()
    .flatten()
    .collect()
}
