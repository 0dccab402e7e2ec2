//! The encoder, and its conversions.

use std::io::ErrorKind;

use image::{DynamicImage, ExtendedColorType, ImageEncoder, ImageError};
use qoi_image_plugin::{Colorspace, QoiEncoder};

use crate::pictures::{encode, stripes};

/// The pixels that a row of samples decodes to.
fn stored(samples: &[u8], color: ExtendedColorType) -> Vec<u8> {
    let (width, mut file) = (samples.len() as u32 * 8 / u32::from(color.bits_per_pixel()), Vec::new());
    QoiEncoder::new(&mut file).write_image(samples, width, 1, color).unwrap();
    qoi_codec::decode(&file).unwrap().into_pixels()
}

#[test]
fn every_dynamic_image_gives_the_bytes_of_the_codec_for_its_8_bit_form() {
    // Not a whole number of conversion batches.
    let source = stripes(250, 41);
    let pictures: [DynamicImage; 10] = [
        source.to_luma8().into(),
        source.to_luma_alpha8().into(),
        source.to_rgb8().into(),
        source.to_rgba8().into(),
        source.to_luma16().into(),
        source.to_luma_alpha16().into(),
        source.to_rgb16().into(),
        source.to_rgba16().into(),
        source.to_rgb32f().into(),
        source.to_rgba32f().into(),
    ];
    for picture in pictures {
        let mut file = Vec::new();
        picture.write_with_encoder(QoiEncoder::new(&mut file)).unwrap();
        let reduced =
            if picture.color().has_alpha() { picture.to_rgba8().into() } else { picture.to_rgb8().into() };
        assert!(file == encode(&reduced), "{:?}", picture.color());
    }
}

#[test]
fn every_16_bit_value_goes_to_the_nearest_byte() {
    let samples: Vec<u8> = (0..=u16::MAX).flat_map(u16::to_ne_bytes).collect();
    let nearest: Vec<u8> =
        (0..=u16::MAX).flat_map(|value| [(f64::from(value) / 257.0).round() as u8; 3]).collect();
    assert!(stored(&samples, ExtendedColorType::L16) == nearest);
}

#[test]
fn floats_are_clamped_and_rounded() {
    let samples =
        [-1.0, 0.001, 0.002, 0.5, 7.0, f32::INFINITY, f32::NEG_INFINITY, f32::NAN].map(f32::to_ne_bytes);
    assert_eq!(stored(samples.as_flattened(), ExtendedColorType::Rgba32F), [0, 0, 1, 128, 255, 255, 0, 0]);
}

#[test]
fn blue_first_pixels_are_stored_red_first() {
    assert_eq!(stored(&[1, 2, 3], ExtendedColorType::Bgr8), [3, 2, 1]);
    assert_eq!(stored(&[1, 2, 3, 0], ExtendedColorType::Bgra8), [3, 2, 1, 0]);
}

#[test]
fn the_colourspace_changes_one_byte_of_the_header() {
    let (picture, mut file) = (stripes(9, 9), Vec::new());
    picture.write_with_encoder(QoiEncoder::new(&mut file).with_colorspace(Colorspace::Linear)).unwrap();
    let mut expected = encode(&picture);
    expected[13] = 1;
    assert_eq!(file, expected);
}

#[test]
fn bad_input_is_refused_by_its_cause_before_anything_is_written() {
    for (len, width, height, color, cause) in [
        (4, 1, 1, ExtendedColorType::Cmyk8, "Cmyk8"),
        (1, 8, 1, ExtendedColorType::L1, "L1"),
        (0, 0, 5, ExtendedColorType::Rgb8, "width is 0"),
        (11, 2, 2, ExtendedColorType::Rgb8, "11 bytes was given, but the image takes 12"),
        (9, 2, 2, ExtendedColorType::L16, "9 bytes was given, but the image takes 8"),
        (16, u32::MAX, u32::MAX, ExtendedColorType::Rgba32F, "16 bytes was given"),
    ] {
        let mut file = Vec::new();
        let error = QoiEncoder::new(&mut file).write_image(&vec![0; len], width, height, color).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
        assert_eq!(file, []);
    }
}

#[test]
fn a_writer_that_fills_up_is_an_io_error_even_at_the_last_byte() {
    let picture = stripes(500, 300);
    for room in [0, 100_000, encode(&picture).len() - 1] {
        let error = picture.write_with_encoder(QoiEncoder::new(&mut vec![0; room][..])).unwrap_err();
        assert!(matches!(&error, ImageError::IoError(io) if io.kind() == ErrorKind::WriteZero), "{error}");
    }
}
