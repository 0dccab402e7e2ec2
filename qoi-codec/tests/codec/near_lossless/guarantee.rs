//! What holds for every image and setting.

use proptest::prelude::*;
use qoi_codec::{Channels, Colorspace, EncodeOptions, Header, NearLossless, VectorLevel};

use super::{METHODS, assert_flat_areas_are_exact, assert_keeps_the_guarantee, grainy};
use crate::scripts::{scripts, seeded};

/// Op streams cut into rows, and dense pictures of values at both ends, where a move could wrap around.
fn images() -> impl Strategy<Value = (Header, Vec<u8>)> {
    let played = scripts(200).prop_map(|script| (script.channels, script.play().pixels));
    let value = || prop_oneof![0..6u8, 250..=255u8];
    let alpha = prop_oneof![6 => Just(255), 2 => Just(0), 1 => Just(1)];
    let runs = prop::collection::vec(((value(), value(), value(), alpha), 1..6usize), 1..60);
    let extremes = runs.prop_map(|runs| {
        let pixels = runs.into_iter().flat_map(|(pixel, len)| <[u8; 4]>::from(pixel).repeat(len));
        (Channels::Rgba, pixels.collect())
    });
    (prop_oneof![3 => played, 1 => extremes], 1..40usize).prop_map(|((channels, mut pixels), width)| {
        let count = pixels.len() / channels.count();
        let (width, height) = (width.min(count), count / width.min(count));
        pixels.truncate(width * height * channels.count());
        (Header::new(width as u32, height as u32, channels, Colorspace::Linear).unwrap(), pixels)
    })
}

fn bounds() -> impl Strategy<Value = u8> {
    prop_oneof![0..=4u8, 0..=32u8, Just(32)]
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn the_file_is_standard_no_larger_and_within_the_bound(
        (header, pixels) in images(), bound in bounds(), method in METHODS, drops: bool,
    ) {
        let file = NearLossless::new(bound).method(method).drop_hidden_color(drops).encode(header, &pixels)?;
        assert_keeps_the_guarantee(&file, header, &pixels, bound, drops);
    }

    #[test]
    fn flat_areas_stay_exact((header, pixels) in images(), bound in bounds(), method in METHODS) {
        let file = NearLossless::new(bound).method(method).encode(header, &pixels)?;
        assert_flat_areas_are_exact(header, &pixels, qoi_codec::decode(&file)?.pixels());
    }

    #[test]
    fn every_level_writes_the_same_file(
        (header, pixels) in images(), bound in bounds(), method in METHODS, drops: bool,
    ) {
        let search = NearLossless::new(bound).method(method).drop_hidden_color(drops);
        let file = search.encode(header, &pixels)?;
        for level in VectorLevel::available() {
            let options = EncodeOptions::new().max_level(level);
            prop_assert!(search.options(options).encode(header, &pixels)? == file, "{:?}", level);
        }
    }

    #[test]
    fn a_bound_of_zero_changes_nothing((header, pixels) in images(), method in METHODS) {
        let file = NearLossless::new(0).method(method).encode(header, &pixels)?;
        prop_assert!(file == qoi_codec::encode(header, &pixels)?);
    }
}

#[test]
fn a_smooth_gradient_gets_a_quarter_of_the_bound() {
    let header = Header::new(256, 8, Channels::Rgb, Colorspace::Srgb).unwrap();
    let pixel = |at: usize| [at % 256 / 2, (at % 256).div_ceil(2) + at / 256, 200].map(|value| value as u8);
    let pixels: Vec<u8> = (0..256 * 8).flat_map(pixel).collect();
    for (bound, method) in METHODS.flat_map(|method| [(4, method), (16, method)]) {
        let file = NearLossless::new(bound).method(method).encode(header, &pixels).unwrap();
        assert!(assert_keeps_the_guarantee(&file, header, &pixels, bound / 4, false) != pixels);
    }
}

/// One CPU cannot be compared with another in a test, so all are compared with these.
/// A better search changes them.
#[test]
fn every_cpu_writes_these_files() {
    use sha2::{Digest, Sha256};

    let (header, pixels) = grainy(96, 32);
    let files =
        METHODS.flat_map(|method| NearLossless::new(4).method(method).encode(header, &pixels).unwrap());
    assert_eq!(format!("{:.16x}", Sha256::digest(files.collect::<Vec<u8>>())), "152fc23c466b9764");
}

#[test]
fn the_guarantee_holds_across_strips_and_flat_areas_that_straddle_them() {
    // Strips of 32,768 pixels end at 168, 163 and at 136, 327.
    let (header, mut pixels) = grainy(200, 340);
    for (x, y, across, down) in [(167, 163, 3, 2), (128, 327, 16, 1)] {
        (y..y + down).for_each(|y| pixels[(y * 200 + x) * 3..][..across * 3].fill(77));
        (y..y + down)
            .for_each(|y| pixels[(y * 200 + x - 2) * 3..][..6].copy_from_slice(&[75, 75, 75, 76, 76, 76]));
    }
    for method in [0, 2] {
        let file = NearLossless::new(8).method(method).encode(header, &pixels).unwrap();
        let decoded = assert_keeps_the_guarantee(&file, header, &pixels, 8, false);
        assert!(decoded != pixels);
        assert_flat_areas_are_exact(header, &pixels, &decoded);
    }
}

#[cfg(feature = "rayon")]
#[test]
fn any_number_of_threads_writes_the_same_file() {
    let (header, pixels) = grainy(640, 480);
    let search = NearLossless::new(4).method(1);
    let file = search.encode(header, &pixels).unwrap();
    for threads in [1, 2, 5] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let search = search.options(EncodeOptions::new().threads(true));
        assert!(pool.install(|| search.encode(header, &pixels)).unwrap() == file, "{threads} threads");
    }
}
