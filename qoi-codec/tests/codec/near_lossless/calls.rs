//! The settings, progress and errors.

use std::ops::ControlFlow;

use qoi_codec::{Channels, EncodeOptions, Error, Layout, NearLossless};

use super::{METHODS, assert_keeps_the_guarantee, grainy};

#[test]
fn a_larger_bound_and_a_slower_method_make_smaller_files() {
    let (header, pixels) = grainy(128, 48);
    let len = |bound, method| NearLossless::new(bound).method(method).encode(header, &pixels).unwrap().len();
    let by_bound = [0, 1, 2, 4, 8, 32].map(|bound| len(bound, 4));
    assert!(by_bound.is_sorted_by(|larger, smaller| larger > smaller), "{by_bound:?}");
    let by_method = [0, 1, 4].map(|method| len(2, method));
    assert!(by_method.is_sorted_by(|larger, smaller| larger > smaller), "{by_method:?}");
}

#[test]
fn settings_past_the_last_count_as_the_last() {
    let (header, pixels) = grainy(64, 8);
    let last = NearLossless::new(NearLossless::MAX_ERROR).method(NearLossless::MAX_METHOD);
    assert_eq!(NearLossless::new(255).method(255).encode(header, &pixels), last.encode(header, &pixels));
}

#[test]
fn hidden_colour_is_dropped_only_when_asked_with_or_without_a_bound() {
    let (header, rgb) = grainy(64, 16);
    let header = header.with_channels(Channels::Rgba);
    let pixel = |(at, rgb): (usize, &[u8])| match at % 64 {
        ..32 => [rgb[0], rgb[1], rgb[2], 255],
        _ => [(at * 97) as u8, (at * 41) as u8, 200, 0],
    };
    let pixels: Vec<u8> = rgb.chunks(3).enumerate().flat_map(pixel).collect();
    for (bound, method) in METHODS.flat_map(|method| [(0, method), (4, method)]) {
        let [kept, dropped] = [false, true].map(|drops| {
            let search = NearLossless::new(bound).method(method).drop_hidden_color(drops);
            let file = search.encode(header, &pixels).unwrap();
            assert_keeps_the_guarantee(&file, header, &pixels, bound, drops);
            file.len()
        });
        assert!(dropped < kept / 2, "{dropped} and {kept} bytes");
    }
}

#[test]
fn layout_and_stride_change_no_byte_and_a_file_without_alpha_hides_nothing() {
    let (header, pixels) = grainy(50, 20);
    let padded_row = |row: &[u8]| -> Vec<u8> {
        row.chunks(3).flat_map(|rgb| [rgb[2], rgb[1], rgb[0], 0]).chain([9; 56]).collect()
    };
    let bgra: Vec<u8> = pixels.chunks(150).flat_map(padded_row).collect();
    let search = NearLossless::new(4).drop_hidden_color(true);
    let options = EncodeOptions::new().layout(Layout::Bgra).stride(256);
    assert!(
        search.options(options).encode(header, &bgra).unwrap() == search.encode(header, &pixels).unwrap()
    );
}

#[test]
fn too_few_pixels_are_an_error() {
    let (header, pixels) = grainy(8, 8);
    let result = NearLossless::new(4).encode(header, &pixels[1..]);
    assert!(matches!(result, Err(Error::PixelsMismatch { len: 191, expected: 192, .. })));
}

#[test]
fn progress_rises_to_the_last_pixel_even_where_nothing_is_saved() {
    let (header, pixels) = grainy(400, 250);
    for (bound, pixels, least_calls) in [(4, &pixels, 3), (0, &pixels, 1), (4, &vec![7; 300_000], 1)] {
        let mut heard = Vec::new();
        let outcome = NearLossless::new(bound).method(0).encode_with_progress(header, pixels, |done| {
            heard.push(done);
            ControlFlow::<()>::Continue(())
        });
        assert!(outcome.unwrap().is_continue());
        assert!(heard.is_sorted() && heard.len() >= least_calls && heard.ends_with(&[100_000]), "{heard:?}");
    }
}

#[test]
fn a_break_ends_the_search_early() {
    let (header, pixels) = grainy(400, 250);
    let outcome = NearLossless::new(4).method(0).encode_with_progress(header, &pixels, ControlFlow::Break);
    assert!(matches!(outcome, Ok(ControlFlow::Break(1..50_000))));
}
