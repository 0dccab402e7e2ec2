//! Orientation, profiles, Exif and XMP, wherever a format lets them stand.

use std::io::Write;

use image::{ImageFormat, RgbaImage};

use super::tiff::tiff;
use super::{jpeg, to_qoi};
use crate::pictures::*;

const PROFILE: &str = "dropped the ICC colour profile";
const METADATA: &str = "dropped the Exif or XMP metadata";

/// Exif data that holds one tag, of a small number.
fn exif(tag: u16, value: u8) -> Vec<u8> {
    [&b"MM\0*\0\0\0\x08\0\x01"[..], &tag.to_be_bytes(), &[0, 3, 0, 0, 0, 1, 0, value, 0, 0], &[0; 4]].concat()
}

fn orientation(value: u8) -> Vec<u8> {
    exif(0x0112, value)
}

/// The file with a chunk before its pixels, and the same with the chunk after them.
pub fn pngs_with(image: &RgbaImage, name: &[u8; 4], body: &[u8]) -> [Vec<u8>; 2] {
    let (file, named) = (as_png(image), [name, body].concat());
    let chunk =
        [&(body.len() as u32).to_be_bytes()[..], &named, &crc32fast::hash(&named).to_be_bytes()].concat();
    [33, file.len() - 12].map(|at| [&file[..at], &chunk, &file[at..]].concat())
}

pub fn webp_with(image: &RgbaImage, name: &[u8; 4], body: &[u8]) -> Vec<u8> {
    let mut file = as_format(image.clone(), ImageFormat::WebP);
    file.extend([name, &(body.len() as u32).to_le_bytes()[..], body, &[0][..body.len() % 2]].concat());
    let size = (file.len() as u32 - 8).to_le_bytes();
    file[4..8].copy_from_slice(&size);
    file
}

pub fn jpeg_with(image: &RgbaImage, segments: &[(u8, Vec<u8>)]) -> Vec<u8> {
    let mut file = jpeg(image.clone());
    let segment = |(marker, body): &(u8, Vec<u8>)| {
        [&[0xff, *marker][..], &(body.len() as u16 + 2).to_be_bytes(), body].concat()
    };
    file.splice(2..2, segments.iter().flat_map(segment));
    file
}

pub fn bmp_with_profile(image: &RgbaImage, profile: &[u8]) -> Vec<u8> {
    // `image` writes the header before the one with a profile, which is 16 bytes shorter.
    let mut file = as_format(image.clone(), ImageFormat::Bmp);
    let fields = [0, file.len() as u32 + 16 - 14, profile.len() as u32, 0];
    file.splice(122..122, fields.map(u32::to_le_bytes).concat());
    (file[10], file[14]) = (138, 124);
    file[70..74].copy_from_slice(b"DEBM");
    [&file, profile].concat()
}

/// The body of a PNG chunk with a keyword and compressed data.
pub fn compressed(keyword: &str, data: &[u8]) -> Vec<u8> {
    let mut zlib =
        flate2::write::ZlibEncoder::new([keyword.as_bytes(), &[0, 0]].concat(), Default::default());
    zlib.write_all(data).unwrap();
    zlib.finish().unwrap()
}

fn in_hex(name: &str, data: &[u8]) -> Vec<u8> {
    let digits: String = data.iter().map(|byte| format!("{byte:02x}")).collect();
    compressed(
        &format!("Raw profile type {name}"),
        format!("\n{name}\n{:8}\n{digits}\n", data.len()).as_bytes(),
    )
}

#[test]
fn all_eight_orientations_are_applied_wherever_they_stand() {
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
    let stored = RgbaImage::from_fn(3, 2, |x, y| [(1 + x + 3 * y) as u8; 4].into());
    for ((width, greys), value) in upright.into_iter().zip(1..) {
        let (bare, prefixed) = (orientation(value), [&b"Exif\0\0"[..], &orientation(value)].concat());
        let mut files = pngs_with(&stored, b"eXIf", &bare).to_vec();
        files.extend(pngs_with(&stored, b"zTXt", &in_hex("exif", &prefixed)));
        files.extend([&bare, &prefixed].map(|exif| webp_with(&stored, b"EXIF", exif)));
        files.push(tiff(&[(&[1, 2, 3, 4, 5, 6], &[(256, &[3]), (257, &[2]), (274, &[value.into()])])]));
        for (index, file) in files.iter().enumerate() {
            let image = decoded(&to_qoi(file).succeeds_silently().stdout);
            let found: Vec<u8> = image.pixels().map(|pixel| pixel[0]).collect();
            assert_eq!((image.width(), &found[..]), (width, &greys[..]), "orientation {value}, file {index}");
        }
    }
}

#[test]
fn a_jpeg_is_turned_by_its_first_exif_block_with_an_orientation() {
    let block = |exif: Vec<u8>| (0xe1, [&b"Exif\0\0"[..], &exif].concat());
    let file = jpeg_with(&gradient(64, 32), &[exif(0x0128, 2), orientation(6), orientation(1)].map(block));
    let upright = image::imageops::rotate90(&gradient(64, 32));
    assert!(distance(&decoded(&to_qoi(&file).succeeds().stdout), &upright) < 16);
}

#[test]
fn exif_beyond_the_orientation_and_xmp_are_said_to_be_dropped() {
    let (image, flash) = (sprite(4, 4), exif(0x9209, 1));
    let mut files = vec![
        jpeg_with(&image, &[(0xe1, [&b"Exif\0\0"[..], &flash].concat())]),
        jpeg_with(&image, &[(0xe1, b"http://ns.adobe.com/xap/1.0/\0<x/>".to_vec())]),
        webp_with(&image, b"EXIF", &flash),
        webp_with(&image, b"XMP ", b"<x/>"),
        tiff(&[(&[0], &[(700, &[7; 9999])])]),
        tiff(&[(&[0], &[(0x8769, &[8])])]),
    ];
    files.extend(pngs_with(&image, b"eXIf", &flash));
    files.extend(pngs_with(&image, b"iTXt", b"XML:com.adobe.xmp\0\0\0\0\0<x/>"));
    files.extend(pngs_with(&image, b"zTXt", &in_hex("xmp", b"<x/>")));
    for file in files {
        to_qoi(&file).succeeds().says(METADATA);
    }
}

#[test]
fn a_profile_is_said_to_be_dropped_whatever_its_size_and_state() {
    let (image, profile) = (sprite(4, 4), [7; 20_000]);
    let mut files = vec![
        jpeg_with(&image, &[(0xe2, [&b"ICC_PROFILE\0\x01\x01"[..], &profile].concat())]),
        webp_with(&image, b"ICCP", &profile),
        bmp_with_profile(&image, &profile),
        tiff(&[(&[0], &[(34675, &[7; 9999])])]),
    ];
    files.extend(pngs_with(&image, b"iCCP", &compressed("name", &profile)));
    files.extend(pngs_with(&image, b"iCCP", b"name\0\0not zlib"));
    files.extend(pngs_with(&image, b"zTXt", &in_hex("icc", &profile)));
    for file in files {
        to_qoi(&file).succeeds().says(PROFILE);
    }
}

#[test]
fn a_jpegs_second_picture_is_counted() {
    let index = [&b"MPF\0"[..], &exif(0xb001, 2)].concat();
    let pair = [jpeg_with(&gradient(8, 8), &[(0xe2, index)]), jpeg(sprite(9, 9))].concat();
    assert_eq!(decoded(&to_qoi(&pair).succeeds().says("dropped 1 further frame").stdout).width(), 8);
}
