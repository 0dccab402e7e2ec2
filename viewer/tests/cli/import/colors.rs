//! Colours other than sRGB's, with and without `--srgb`.

use image::{DynamicImage, ImageEncoder, RgbaImage};
use moxcms::ColorProfile;

use super::metadata::{bmp_with_profile, compressed, jpeg_with, pngs_with, webp_with};
use super::to_qoi;
use crate::pictures::*;
use crate::sandbox::{Run, Sandbox};

fn to_srgb(file: &[u8]) -> Run {
    Sandbox::with("picture", file).qoi("convert picture - --to qoi --srgb")
}

fn flat(pixel: [u8; 4]) -> RgbaImage {
    RgbaImage::from_pixel(40, 30, pixel.into())
}

fn png_with(pixel: [u8; 4], name: &[u8; 4], body: &[u8]) -> Vec<u8> {
    let [before_pixels, _] = pngs_with(&flat(pixel), name, body);
    before_pixels
}

#[track_caller]
fn assert_near(run: Run, pixel: [u8; 4]) {
    let found = decoded(&run.stdout);
    assert!(distance(&found, &flat(pixel)) <= 2, "{:?}", found[(0, 0)]);
}

// By the matrix from Display P3 to sRGB, in linear light.
const IN_P3: [u8; 4] = [200, 100, 50, 255];
const IN_SRGB: [u8; 4] = [215, 93, 31, 255];

#[test]
fn a_profile_is_applied_only_on_request_and_the_warning_names_the_flag() {
    let (image, profile) = (flat(IN_P3), ColorProfile::new_display_p3().encode().unwrap());
    let part = |number, part| (0xe2, [&b"ICC_PROFILE\0"[..], &[number, 2], part].concat());
    let files = [
        png_with(IN_P3, b"iCCP", &compressed("name", &profile)),
        png_with(IN_P3, b"cICP", &[12, 13, 0, 1]),
        jpeg_with(&image, &[part(2, &profile[200..]), part(1, &profile[..200])]),
        webp_with(&image, b"ICCP", &profile),
        bmp_with_profile(&image, &profile),
    ];
    for file in files {
        assert_near(to_qoi(&file).succeeds().says("dropped the").says("--srgb").says("Display P3"), IN_P3);
        assert_near(to_srgb(&file).succeeds_silently(), IN_SRGB);
    }
}

#[test]
fn converting_keeps_alpha() {
    let file = png_with([200, 100, 50, 77], b"cICP", &[12, 13, 0, 1]);
    assert_eq!(decoded(&to_srgb(&file).succeeds_silently().stdout)[(39, 29)][3], 77);
}

#[test]
fn a_profile_of_srgb_changes_no_pixel_and_suggests_no_flag() {
    let profile = compressed("name", &ColorProfile::new_srgb().encode().unwrap());
    let [file, _] = pngs_with(&sprite(40, 30), b"iCCP", &profile);
    assert!(!to_qoi(&file).succeeds().says("dropped the ICC colour profile").stderr.contains("--srgb"));
    assert_eq!(decoded(&to_srgb(&file).succeeds_silently().stdout), sprite(40, 30));
}

#[test]
fn a_grey_profile_is_applied() {
    let mut file = Vec::new();
    let mut encoder = image::codecs::png::PngEncoder::new(&mut file);
    encoder.set_icc_profile(ColorProfile::new_gray_with_gamma(1.0).encode().unwrap()).unwrap();
    DynamicImage::from(flat([128; 4])).into_luma8().write_with_encoder(encoder).unwrap();
    assert_near(to_srgb(&file).succeeds_silently(), [188, 188, 188, 255]);
}

#[test]
fn gamma_and_primaries_count_unless_they_are_those_of_srgb() {
    let gamma = |gamma: u32| png_with([128, 128, 128, 255], b"gAMA", &gamma.to_be_bytes());
    to_qoi(&gamma(45_455)).succeeds_silently();
    to_qoi(&gamma(100_000)).succeeds().says("dropped the gamma or primaries").says("--srgb");
    assert_near(to_srgb(&gamma(100_000)).succeeds_silently(), [188, 188, 188, 255]);

    let primaries = |[red_x, red_y, green_x, green_y]: [u32; 4]| {
        let all = [31_270, 32_900, red_x, red_y, green_x, green_y, 15_000, 6_000];
        png_with(IN_P3, b"cHRM", &all.map(u32::to_be_bytes).concat())
    };
    to_qoi(&primaries([64_000, 33_000, 30_000, 60_000])).succeeds_silently();
    let of_p3 = primaries([68_000, 32_000, 26_500, 69_000]);
    to_qoi(&of_p3).succeeds().says("dropped the gamma or primaries");
    assert_near(to_srgb(&of_p3).succeeds_silently(), IN_SRGB);
}

#[test]
fn what_cannot_be_applied_is_said_and_changes_nothing() {
    let of_greys = ColorProfile::new_gray_with_gamma(1.0).encode().unwrap();
    let files = [
        png_with(IN_P3, b"iCCP", &compressed("name", &[7; 200])),
        png_with(IN_P3, b"iCCP", &compressed("name", &of_greys)),
        png_with(IN_P3, b"cHRM", &[0; 32]),
        // High dynamic range.
        png_with(IN_P3, b"cICP", &[9, 16, 0, 1]),
    ];
    for file in files {
        assert_near(to_srgb(&file).succeeds().says("cannot be applied").says("dropped the"), IN_P3);
    }
}
