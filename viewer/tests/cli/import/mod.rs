//! Reading the formats other than QOI.

mod alpha;
mod colors;
mod jpeg;
mod metadata;
mod netpbm;
mod ordinary;
mod other_writers;
mod tiff;

use std::io::Cursor;

use ::tiff::encoder::{TiffEncoder, colortype};
use image::codecs::gif::GifEncoder;
use image::{DynamicImage, Frame, ImageBuffer, ImageFormat, Luma, Rgb, Rgba, RgbaImage};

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
fn deep_samples_round_to_the_nearest_and_the_loss_is_said() {
    let greys = |run: Run| decoded(&run.stdout).pixels().map(|pixel| pixel[0]).collect::<Vec<_>>();
    let deep = ImageBuffer::<Luma<u16>, _>::from_raw(5, 1, vec![0, 128, 129, 0xff00, 0xffff]).unwrap();
    let run = to_qoi(&as_format(deep, ImageFormat::Png)).succeeds().says("dropped 16-bit depth");
    assert_eq!(greys(run), [0, 0, 1, 254, 255]);
    let float = ImageBuffer::from_fn(3, 1, |x, _| Rgb([[-1.0_f32, 0.5, 2.0][x as usize]; 3]));
    let run =
        to_qoi(&as_format(float, ImageFormat::Tiff)).succeeds().says("dropped 32-bit depth").says("clipped");
    assert_eq!(greys(run), [0, 128, 255]);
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

#[test]
fn well_known_formats_that_are_not_read_are_named() {
    let starts: [(&[u8], &str); 7] = [
        (b"\0\0\0\x1cftypavif", "AVIF"),
        (b"\0\0\0\x18ftypheic", "HEIC"),
        (b"\xff\x0a", "JPEG XL"),
        (b"\0\0\0\x0cJXL \r\n\x87\n", "JPEG XL"),
        (b"v/1\x01", "EXR"),
        (b"DDS |", "DDS"),
        (b"8BPS\0\x01", "PSD"),
    ];
    for (start, name) in starts {
        to_qoi(&[start, &[0; 40]].concat()).exits(1).says(name).says("not supported");
    }
}

#[test]
fn a_folder_takes_every_usual_extension() {
    let sandbox = Sandbox::new();
    let extensions = ["JFIF", "apng", "dib", "ico", "jpe", "pam", "pbm", "pgm", "pnm", "ppm"];
    for extension in extensions {
        sandbox.write(format!("in/{extension}.{extension}"), as_png(&sprite(4, 4)));
    }
    sandbox.qoi("convert in out").succeeds();
    assert_eq!(sandbox.files_in("out"), extensions.map(|extension| format!("{extension}.qoi")));
}
