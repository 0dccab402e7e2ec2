//! Reading the formats other than QOI.

use std::io::Cursor;

use image::codecs::gif::GifEncoder;
use image::codecs::jpeg::JpegEncoder;
use image::codecs::png::PngEncoder;
use image::codecs::webp::WebPEncoder;
use image::{DynamicImage, Frame, ImageBuffer, ImageEncoder, ImageFormat, Luma, Rgb, Rgba, RgbaImage};
use tiff::encoder::{TiffEncoder, colortype};
use tiff::tags::Tag;

use crate::pictures::*;
use crate::sandbox::{Run, Sandbox};

fn to_qoi(bytes: &[u8]) -> Run {
    // The extension is wrong on purpose: only the content may decide.
    Sandbox::with("picture.qoi", bytes).qoi("convert picture.qoi - --to qoi")
}

fn two_colours() -> RgbaImage {
    RgbaImage::from_fn(30, 20, |x, y| {
        Rgba(if (x + y) % 3 == 0 { [255, 0, 0, 255] } else { [0, 90, 255, 255] })
    })
}

fn jpeg(image: RgbaImage) -> Vec<u8> {
    as_format(DynamicImage::from(image).into_rgb8(), ImageFormat::Jpeg)
}

/// Exif data that holds nothing but an orientation.
fn exif(orientation: u8) -> Vec<u8> {
    [&b"MM\0*\0\0\0\x08\0\x01"[..], &[0x01, 0x12, 0, 3, 0, 0, 0, 1, 0, orientation, 0, 0], &[0; 4]].concat()
}

#[test]
fn lossless_formats_are_recognised_by_content() {
    for format in [ImageFormat::Png, ImageFormat::WebP, ImageFormat::Bmp, ImageFormat::Tga, ImageFormat::Tiff]
    {
        let run = to_qoi(&as_format(sprite(53, 41), format)).succeeds_silently();
        assert_eq!(decoded(&run.stdout), sprite(53, 41), "{format:?}");
        let rgb = DynamicImage::from(sprite(53, 41)).into_rgb8();
        let run = to_qoi(&as_format(rgb, format)).succeeds_silently();
        assert_eq!(decoded(&run.stdout), made_opaque(sprite(53, 41)), "{format:?}");
    }
}

#[test]
fn an_opaque_gif_gets_three_channels() {
    let qoi = to_qoi(&as_format(two_colours(), ImageFormat::Gif)).succeeds_silently().stdout;
    assert_eq!((qoi[12], decoded(&qoi)), (3, two_colours()));
}

#[test]
fn jpeg_and_lossy_webp_are_recognised_by_content() {
    let lossy =
        webpx::Encoder::new_rgba(&gradient(64, 64), 64, 64).quality(95.0).encode(webpx::Unstoppable).unwrap();
    for file in [jpeg(gradient(64, 64)), lossy] {
        assert!(distance(&decoded(&to_qoi(&file).succeeds_silently().stdout), &gradient(64, 64)) < 16);
    }
}

#[test]
fn all_eight_exif_orientations_are_applied() {
    // Stored as the rows "1 2 3" and "4 5 6".
    let upright: [(u32, [u8; 6]); 8] = [
        (3, [1, 2, 3, 4, 5, 6]),
        (3, [3, 2, 1, 6, 5, 4]),
        (3, [6, 5, 4, 3, 2, 1]),
        (3, [4, 5, 6, 1, 2, 3]),
        (2, [1, 4, 2, 5, 3, 6]),
        (2, [4, 1, 5, 2, 6, 3]),
        (2, [6, 3, 5, 2, 4, 1]),
        (2, [3, 6, 2, 5, 1, 4]),
    ];
    fn write(mut encoder: impl ImageEncoder, orientation: u8) {
        encoder.set_exif_metadata(exif(orientation)).unwrap();
        encoder.write_image(&[1, 2, 3, 4, 5, 6], 3, 2, image::ExtendedColorType::L8).unwrap();
    }
    for ((width, greys), orientation) in upright.into_iter().zip(1..) {
        let (mut png, mut webp) = (Vec::new(), Vec::new());
        write(PngEncoder::new(&mut png), orientation);
        write(WebPEncoder::new_lossless(&mut webp), orientation);
        for file in [png, webp] {
            let image = decoded(&to_qoi(&file).succeeds_silently().stdout);
            let found: Vec<u8> = image.pixels().map(|pixel| pixel[0]).collect();
            assert_eq!((image.width(), &found[..]), (width, &greys[..]), "orientation {orientation}");
        }
    }
}

#[test]
fn a_jpeg_taken_sideways_comes_out_upright() {
    let mut file = Vec::new();
    let mut encoder = JpegEncoder::new(&mut file);
    encoder.set_exif_metadata(exif(6)).unwrap();
    DynamicImage::from(gradient(64, 32)).into_rgb8().write_with_encoder(encoder).unwrap();
    let upright = image::imageops::rotate90(&gradient(64, 32));
    assert!(distance(&decoded(&to_qoi(&file).succeeds_silently().stdout), &upright) < 16);
}

#[test]
fn deep_samples_round_to_the_nearest_and_the_loss_is_said() {
    let greys = |run: Run| decoded(&run.stdout).pixels().map(|pixel| pixel[0]).collect::<Vec<_>>();
    let deep = ImageBuffer::<Luma<u16>, _>::from_raw(5, 1, vec![0, 128, 129, 0xff00, 0xffff]).unwrap();
    let run = to_qoi(&as_format(deep, ImageFormat::Png)).succeeds().says("dropped 16-bit depth");
    assert_eq!(greys(run), [0, 0, 1, 254, 255]);
    let float = ImageBuffer::from_fn(3, 1, |x, _| Rgb([[-1.0_f32, 0.5, 2.0][x as usize]; 3]));
    let run = to_qoi(&as_format(float, ImageFormat::Tiff)).succeeds().says("dropped 32-bit depth");
    assert_eq!(greys(run), [0, 128, 255]);
}

#[test]
fn a_colour_profile_is_said_to_be_dropped() {
    let mut file = Vec::new();
    let mut encoder = PngEncoder::new(&mut file);
    encoder.set_icc_profile(vec![7; 200]).unwrap();
    sprite(4, 4).write_with_encoder(encoder).unwrap();
    to_qoi(&file).succeeds().says("dropped the ICC colour profile");
}

#[test]
fn exif_beyond_the_orientation_is_said_to_be_dropped() {
    let maker = [0x01, 0x0f, 0, 2, 0, 0, 0, 4, b'A', b'c', b'e', 0];
    let mut file = Vec::new();
    let mut encoder = JpegEncoder::new(&mut file);
    encoder.set_exif_metadata([&b"MM\0*\0\0\0\x08\0\x02"[..], &maker, &exif(1)[10..]].concat()).unwrap();
    DynamicImage::from(gradient(8, 8)).into_rgb8().write_with_encoder(encoder).unwrap();
    to_qoi(&file).succeeds().says("dropped the Exif or XMP metadata");
}

/// One row of samples, with some tags set to other values than `C` gives them.
fn tiff_row<C: colortype::ColorType<Inner = u8>>(samples: &[u8], tags: &[(Tag, u16)]) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    let mut encoder = TiffEncoder::new(&mut file).unwrap();
    let mut image = encoder.new_image::<C>((samples.len() / C::BITS_PER_SAMPLE.len()) as u32, 1).unwrap();
    tags.iter().for_each(|&(tag, value)| image.encoder().write_tag(tag, value).unwrap());
    image.write_data(samples).unwrap();
    file.into_inner()
}

#[test]
fn a_tiffs_fourth_channel_is_read_as_its_tag_says() {
    let samples = [100, 50, 0, 128, 9, 8, 7, 255, 0, 0, 0, 0];
    let tagged = |kind| to_qoi(&tiff_row::<colortype::RGBA8>(&samples, &[(Tag::ExtraSamples, kind)]));
    let (mask, premultiplied, straight) = (tagged(0), tagged(1), tagged(2));
    assert_eq!(*decoded(&straight.succeeds_silently().stdout), samples);
    assert_eq!(
        *decoded(&premultiplied.succeeds_silently().stdout),
        [199, 100, 0, 128, 9, 8, 7, 255, 0, 0, 0, 0]
    );
    let mask = mask.succeeds().says("dropped 1 extra channel");
    assert_eq!(*decoded(&mask.stdout), [100, 50, 0, 255, 9, 8, 7, 255, 0, 0, 0, 255]);
}

#[test]
fn a_tiff_that_cannot_be_read_is_refused_with_its_kind() {
    let palette = tiff_row::<colortype::Gray8>(&[0], &[(Tag::PhotometricInterpretation, 3)]);
    to_qoi(&palette).exits(1).says("its kind of pixels (palette, 1 channel of 8 bits) is not supported");
}

#[test]
fn cmyk_is_said_to_be_approximated() {
    let run =
        to_qoi(&tiff_row::<colortype::CMYK8>(&[255, 0, 0, 0], &[])).succeeds().says("dropped the CMYK inks");
    assert_eq!(*decoded(&run.stdout), [0, 255, 255, 255]);
}

#[test]
fn gamma_and_primaries_are_said_to_be_dropped_unless_they_are_those_of_srgb() {
    let tagged = |gamma: f32, green: (f32, f32)| {
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, 1, 1);
        encoder.set_source_gamma(png::ScaledFloat::new(gamma));
        let primaries = png::SourceChromaticities::new((0.3127, 0.329), (0.64, 0.33), green, (0.15, 0.06));
        encoder.set_source_chromaticities(primaries);
        encoder.write_header().unwrap().write_image_data(&[128]).unwrap();
        to_qoi(&file).succeeds()
    };
    tagged(0.45455, (0.3, 0.6)).succeeds_silently();
    tagged(1.0, (0.3, 0.6)).says("dropped the gamma or primaries");
    tagged(0.45455, (0.21, 0.71)).says("dropped the gamma or primaries");
}

#[test]
fn the_first_frame_is_taken_and_the_others_are_counted() {
    let frames = [two_colours(), RgbaImage::new(30, 20), RgbaImage::new(30, 20)];

    let mut gif = Vec::new();
    GifEncoder::new(&mut gif).encode_frames(frames.clone().map(Frame::new)).unwrap();

    let mut apng = Vec::new();
    let mut encoder = png::Encoder::new(&mut apng, 30, 20);
    encoder.set_color(png::ColorType::Rgba);
    encoder.set_animated(3, 0).unwrap();
    let mut writer = encoder.write_header().unwrap();
    frames.iter().for_each(|frame| writer.write_image_data(frame).unwrap());
    writer.finish().unwrap();

    let mut tiff = Cursor::new(Vec::new());
    let mut encoder = TiffEncoder::new(&mut tiff).unwrap();
    frames.iter().for_each(|page| encoder.write_image::<colortype::RGBA8>(30, 20, page).unwrap());

    for file in [gif, apng, tiff.into_inner(), animated_webp(&frames)] {
        let run = to_qoi(&file).succeeds().says("dropped 2 further frames");
        assert_eq!(decoded(&run.stdout), two_colours());
    }
}

fn animated_webp(frames: &[RgbaImage]) -> Vec<u8> {
    let chunk = |name: &[u8], body: &[u8]| [name, &(body.len() as u32).to_le_bytes(), body].concat();
    let size_less_one = [frames[0].width() as u8 - 1, 0, 0, frames[0].height() as u8 - 1, 0, 0];
    let (alpha_and_animation, no_blending) = (0x12, 2);
    let mut body = b"WEBP".to_vec();
    body.extend(chunk(b"VP8X", &[&[alpha_and_animation, 0, 0, 0], &size_less_one[..]].concat()));
    body.extend(chunk(b"ANIM", &[0; 6]));
    for frame in frames {
        let still = as_format(frame.clone(), ImageFormat::WebP);
        body.extend(chunk(
            b"ANMF",
            &[&[0; 6], &size_less_one, &[9, 0, 0, no_blending][..], &still[12..]].concat(),
        ));
    }
    chunk(b"RIFF", &body)
}

#[test]
fn a_cut_file_of_any_format_is_an_error() {
    let lossy =
        webpx::Encoder::new_rgba(&made_opaque(sprite(64, 64)), 64, 64).encode(webpx::Unstoppable).unwrap();
    let formats = [
        ImageFormat::Png,
        ImageFormat::WebP,
        ImageFormat::Bmp,
        ImageFormat::Gif,
        ImageFormat::Tga,
        ImageFormat::Tiff,
    ];
    let files = formats.map(|format| as_format(sprite(64, 64), format));
    for file in files.into_iter().chain([jpeg(sprite(64, 64)), lossy]) {
        for kept in [20, file.len() / 2, file.len() * 9 / 10] {
            assert!(to_qoi(&file[..kept]).exits(1).says("cannot be read as").stdout.is_empty());
        }
    }
}

#[test]
fn a_header_over_the_pixel_limit_is_refused() {
    let tga = [0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0xff, 0xff, 0xff, 0xff, 24, 0];
    to_qoi(&tga).exits(1).says("65535×65535 is over the limit of 400,000,000 pixels");
}
