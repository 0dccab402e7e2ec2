//! What the fourth byte means in TGA, BMP and ICO.

use image::{DynamicImage, ImageFormat};

use super::to_qoi;
use crate::pictures::*;
use crate::sandbox::Run;

fn alphas(run: Run) -> Vec<u8> {
    decoded(&run.succeeds().stdout).pixels().map(|pixel| pixel[3]).collect()
}

/// Two pixels of 32 bits.
fn bgra(alphas: [u8; 2]) -> Vec<u8> {
    alphas.iter().flat_map(|&alpha| [30, 20, 10, alpha]).collect()
}

/// A row of two pixels, and an extension area if there is a meaning for its last byte.
fn tga(pixels: &[u8], alpha_bits: u8, meaning: Option<u8>) -> Vec<u8> {
    let depth = pixels.len() as u8 * 4;
    let mut file = [&[0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 2, 0, 1, 0, depth, alpha_bits], pixels].concat();
    if let Some(meaning) = meaning {
        let offsets = [file.len() as u8, 0, 0, 0, 0, 0, 0, 0];
        file.extend(
            [&495_u16.to_le_bytes()[..], &[0; 492], &[meaning], &offsets, b"TRUEVISION-XFILE.\0"].concat(),
        );
    }
    file
}

#[test]
fn a_tgas_alpha_is_what_its_extension_area_says() {
    let read = |meaning| to_qoi(&tga(&bgra([0, 51]), 8, Some(meaning))).succeeds_silently();
    for unused in 0..=2 {
        assert_eq!(alphas(read(unused)), [255, 255]);
    }
    assert_eq!(decoded(&read(3).stdout)[(1, 0)].0, [10, 20, 30, 51]);
    assert_eq!(decoded(&read(4).stdout)[(1, 0)].0, [50, 100, 150, 51]);
}

#[test]
fn without_that_area_a_tgas_alpha_is_what_its_header_says() {
    assert_eq!(alphas(to_qoi(&tga(&bgra([0, 51]), 8, None)).succeeds_silently()), [0, 51]);
    assert_eq!(alphas(to_qoi(&tga(&bgra([0, 51]), 0, None)).says("is ignored")), [255, 255]);
    let top_bit = [0x1f, 0x00, 0x1f, 0x80];
    assert_eq!(alphas(to_qoi(&tga(&top_bit, 1, None)).succeeds_silently()), [0, 255]);
    assert_eq!(alphas(to_qoi(&tga(&top_bit, 0, None)).succeeds_silently()), [255, 255]);
    // There is no room for the alpha that this one declares.
    assert_eq!(alphas(to_qoi(&tga(&[9; 6], 8, None)).succeeds_silently()), [255, 255]);
}

#[test]
fn alpha_that_is_all_zeros_is_opaque_with_a_warning() {
    let mut clear = sprite(9, 7);
    clear.pixels_mut().for_each(|pixel| pixel[3] = 0);
    for format in [ImageFormat::Tga, ImageFormat::Bmp] {
        let run = to_qoi(&as_format(clear.clone(), format)).succeeds().says("its alpha is all zeros");
        assert_eq!(decoded(&run.stdout), made_opaque(sprite(9, 7)));
    }
    assert_eq!(decoded(&to_qoi(&as_png(&clear)).succeeds_silently().stdout), clear);
}

/// The header of a 32-bit bitmap that is one pixel wide, and declares no alpha.
fn bitmap_header(height: i32) -> Vec<u8> {
    [40, 1, height, 32 << 16 | 1, 0, 0, 0, 0, 0, 0].map(i32::to_le_bytes).concat()
}

#[test]
fn a_bmps_spare_bytes_are_alpha_only_where_they_are_no_mere_filler() {
    let bmp = |height, alphas| {
        to_qoi(&[&b"BM\0\0\0\0\0\0\0\0\x36\0\0\0"[..], &bitmap_header(height), &bgra(alphas)].concat())
    };
    assert_eq!(alphas(bmp(2, [0, 0]).succeeds_silently()), [255, 255]);
    assert_eq!(alphas(bmp(2, [255, 255]).succeeds_silently()), [255, 255]);
    assert_eq!(alphas(bmp(2, [7, 200]).says("read as alpha")), [200, 7]);
    assert_eq!(alphas(bmp(-2, [7, 200]).says("read as alpha")), [7, 200]);
}

/// Each image with its width and height.
fn ico(images: &[(u8, u8, Vec<u8>)]) -> Vec<u8> {
    let mut file = vec![0, 0, 1, 0, images.len() as u8, 0];
    let mut offset = 6 + 16 * images.len() as u32;
    for (width, height, image) in images {
        file.extend([*width, *height, 0, 0, 1, 0, 32, 0]);
        file.extend([image.len() as u32, offset].map(u32::to_le_bytes).concat());
        offset += image.len() as u32;
    }
    file.extend(images.iter().flat_map(|(.., image)| image));
    file
}

#[test]
fn an_icons_mask_counts_only_where_it_has_no_alpha() {
    let bottom_masked = [0x80, 0, 0, 0, 0, 0, 0, 0];
    let icon =
        |alphas| to_qoi(&ico(&[(1, 2, [&bitmap_header(4)[..], &bgra(alphas), &bottom_masked].concat())]));
    assert_eq!(alphas(icon([0, 0]).succeeds_silently()), [255, 0]);
    assert_eq!(alphas(icon([90, 200]).succeeds_silently()), [200, 90]);
}

#[test]
fn an_icon_gives_its_largest_image() {
    let large = as_format(DynamicImage::from(sprite(48, 48)).into_rgb8(), ImageFormat::Png);
    let file = ico(&[(16, 16, as_png(&sprite(16, 16))), (48, 48, large), (32, 32, as_png(&sprite(32, 32)))]);
    let run = to_qoi(&file).succeeds().says("dropped 2 further frames");
    assert_eq!(decoded(&run.stdout), made_opaque(sprite(48, 48)));
}
