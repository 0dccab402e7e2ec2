//! The near-lossless search: its guarantee, and what it makes of real pictures.

mod calls;
mod corpus;
mod guarantee;

use qoi_codec::{Channels, Colorspace, Header};

use crate::oracle;

const METHODS: std::ops::RangeInclusive<u8> = 0..=6;

/// A smooth picture with grain of up to 3 either way, like a photo's sky.
fn grainy(width: u32, height: u32) -> (Header, Vec<u8>) {
    let value = |at: u32| {
        let (x, y, channel) = (at / 3 % width, at / 3 / width, at % 3);
        let grain = (at.wrapping_mul(0x9e37_79b1).rotate_left(13).wrapping_mul(0x85eb_ca6b) >> 24) % 7;
        (40 * channel + (x + y) / 8 % 160 + grain) as u8
    };
    let header = Header::new(width, height, Channels::Rgb, Colorspace::Srgb).unwrap();
    (header, (0..width * height * 3).map(value).collect())
}

/// Checks all that is promised of one file, and returns its pixels.
#[track_caller]
fn assert_keeps_the_guarantee(file: &[u8], header: Header, pixels: &[u8], bound: u8, drops: bool) -> Vec<u8> {
    let image = qoi_codec::decode(file).unwrap();
    assert_eq!(image.header(), header);
    let channels = header.channels().count();
    for (at, (is, was)) in image.pixels().chunks(channels).zip(pixels.chunks(channels)).enumerate() {
        let is_free = drops && was.get(3) == Some(&0);
        let is_near = (0..3).all(|channel| is[channel].abs_diff(was[channel]) <= bound);
        assert!(is.get(3) == was.get(3) && (is_near || is_free), "pixel {at}: {was:?} became {is:?}");
    }
    let exact = qoi_codec::encode(header, pixels).unwrap();
    assert!(file.len() < exact.len() || file == exact, "pixels changed, and nothing was saved");
    assert!(file == oracle::encode(header, image.pixels()), "the reference encoder writes other ops");
    assert_eq!(qoi_codec::statistics(file).unwrap().findings(), []);
    image.into_pixels()
}

/// Every block of one colour, 3 pixels wide and 2 high, and every run of 16, is as it was.
#[track_caller]
fn assert_flat_areas_are_exact(header: Header, pixels: &[u8], decoded: &[u8]) {
    let (width, height) = (header.width() as usize, header.height() as usize);
    let channels = header.channels().count();
    for (across, down) in [(3, 2), (16, 1)] {
        for (x, y) in (across..=width).flat_map(|x| (down..=height).map(move |y| (x - across, y - down))) {
            let starts = (y..y + down).map(|y| (y * width + x) * channels);
            let mut rows = starts.map(|start| start..start + across * channels);
            let color = &pixels[(y * width + x) * channels..][..channels];
            if rows.clone().all(|row| pixels[row].chunks(channels).all(|pixel| pixel == color)) {
                assert!(rows.all(|row| decoded[row.clone()] == pixels[row]), "the area at {x}, {y} changed");
            }
        }
    }
}
