//! Layouts, strides and the caller's own buffers.

use proptest::prelude::*;
use qoi_codec::{Channels, Colorspace, DecodeOptions, EncodeOptions, Error, Header, Layout};

use crate::scripts::{Mix, Passage, Played, Script, scripts, seeded};
use crate::streams::{levels, sizes};
use crate::{oracle, streams};

const LAYOUTS: [Layout; 6] =
    [Layout::Rgb, Layout::Rgba, Layout::Rgbx, Layout::Bgr, Layout::Bgra, Layout::Bgrx];

fn header(width: u32, height: u32, channels: Channels) -> Header {
    Header::new(width, height, channels, Colorspace::Linear).unwrap()
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn any_layout_and_stride_encode_as_packed_pixels_do(
        script in scripts(2500), level in levels(), layout in prop::sample::select(&LAYOUTS[..]),
        height in 1..40usize, padding in prop::option::of(0..70usize), piece in sizes(),
    ) {
        let rgba = Script { channels: Channels::Rgba, ..script.clone() }.play().pixels;
        let height = height.min(rgba.len() / 4);
        let width = rgba.len() / 4 / height;
        let (mut input, mut seen) = (Vec::new(), Vec::new());
        for (number, &[r, g, b, a]) in rgba.as_chunks().0.iter().enumerate().take(width * height) {
            if number % width == 0 && number > 0 {
                input.extend(vec![0xa5; padding.unwrap_or(0)]);
            }
            let is_rgb = matches!(layout, Layout::Rgb | Layout::Rgba | Layout::Rgbx);
            input.extend(&if is_rgb { [r, g, b, a] } else { [b, g, r, a] }[..layout.bytes_per_pixel()]);
            let a = if matches!(layout, Layout::Rgba | Layout::Bgra) { a } else { 255 };
            seen.extend(&[r, g, b, a][..script.channels.count()]);
        }

        let header = header(width as u32, height as u32, script.channels);
        let options = EncodeOptions::new().max_level(level).layout(layout);
        let options = padding.map_or(options, |padding| options.stride(width * layout.bytes_per_pixel() + padding));
        let expected = oracle::encode(header, &seen);
        prop_assert!(options.encode(header, &input)? == expected);
        prop_assert!(streams::encode(header, options, input.chunks(piece), 5000) == expected);
    }

    #[test]
    fn any_layout_and_stride_decode_as_packed_pixels_do(
        script in scripts(2500), level in levels(), layout in prop::sample::select(&LAYOUTS[..]),
        height in 1..40usize, padding in prop_oneof![Just(0), 0..70usize], start in 0..64usize, piece in sizes(),
    ) {
        let Played { header: line, pixels, .. } = script.play();
        let height = height.min(line.width() as usize);
        let header = header(line.width() / height as u32, height as u32, script.channels);
        let pixels = &pixels[..header.decoded_len().unwrap()];
        let mut packed = Vec::new();
        for &[r, g, b, a] in oracle::convert(pixels, script.channels, Channels::Rgba).as_chunks().0 {
            let a = if matches!(layout, Layout::Rgba | Layout::Bgra) { a } else { 255 };
            let is_rgb = matches!(layout, Layout::Rgb | Layout::Rgba | Layout::Rgbx);
            packed.extend(&if is_rgb { [r, g, b, a] } else { [b, g, r, a] }[..layout.bytes_per_pixel()]);
        }
        let rows: Vec<_> = packed.chunks(packed.len() / height).collect();
        let options = DecodeOptions::new().max_level(level).layout(layout).stride(rows[0].len() + padding);
        let file = oracle::encode(header, pixels);

        let expected = [vec![0xa5; start], rows.join(&vec![0xa5; padding][..]), vec![0xa5; start % 2 * 300]].concat();
        let mut frame = vec![0xa5; expected.len()];
        prop_assert_eq!(options.decode_into(&file, &mut frame[start..])?.channels().count(), layout.bytes_per_pixel());
        prop_assert!(frame == expected);

        let expected = [rows.join(&vec![0; padding][..]), vec![0; padding]].concat();
        prop_assert!(options.decode(&file)?.pixels() == expected);
        prop_assert!(options.recover(&file)?.image().pixels() == expected);
        prop_assert!(streams::decode(options, file.chunks(piece), 5000)? == packed);
    }

    #[test]
    fn a_larger_buffer_is_left_alone_past_the_result(script in scripts(1500), level in levels(), spare in 0..600usize) {
        let Played { header, file, pixels } = script.play();
        let mut buffer = vec![0xa5; pixels.len() + spare];
        prop_assert_eq!(DecodeOptions::new().max_level(level).decode_into(&file, &mut buffer)?, header);
        prop_assert!(buffer == [pixels.clone(), vec![0xa5; spare]].concat());

        let expected = oracle::encode(header, &pixels);
        let mut buffer = vec![0xa5; expected.len() + spare];
        prop_assert_eq!(EncodeOptions::new().max_level(level).encode_into(header, &pixels, &mut buffer)?, expected.len());
        prop_assert!(buffer == [expected, vec![0xa5; spare]].concat());
    }
}

#[test]
fn a_buffer_that_is_one_byte_short_is_refused() {
    let passages = vec![Passage { mix: Mix::Photo, ops: 3000, seed: 5 }];
    let Played { header, pixels, .. } = Script { channels: Channels::Rgb, passages }.play();
    let file = qoi_codec::encode(header, &pixels).unwrap();
    let decoded = DecodeOptions::new().decode_into(&file, &mut vec![0; pixels.len() - 1]);
    assert!(matches!(decoded, Err(Error::OutputTooSmall { enough, .. }) if enough == pixels.len() as u64));
    let encoded = EncodeOptions::new().encode_into(header, &pixels, &mut vec![0; file.len() - 1]);
    assert!(matches!(encoded, Err(Error::OutputTooSmall { enough, .. }) if enough >= file.len() as u64));
}

#[test]
fn a_stride_that_does_not_suit_the_decoders_rows_or_buffer_is_refused() {
    let file = qoi_codec::encode(header(4, 3, Channels::Rgb), &[9; 36]).unwrap();
    let strided = |stride| DecodeOptions::new().layout(Layout::Bgra).stride(stride);
    assert!(matches!(strided(15).decode(&file), Err(Error::StrideTooShort { row_len: 16, .. })));
    assert!(matches!(
        strided(20).decode_into(&file, &mut [0; 55]),
        Err(Error::OutputTooSmall { enough: 56, .. })
    ));
    assert!(matches!(
        strided(usize::MAX).decode_into(&file, &mut [0; 99]),
        Err(Error::OutputTooSmall { .. })
    ));
    assert!(matches!(strided(usize::MAX).decode(&file), Err(Error::OutOfMemory { .. })));
}

#[test]
fn a_draft_and_a_cut_file_take_a_layout_and_a_stride() {
    let (header, pixels) = (header(2, 2, Channels::Rgb), [10, 20, 30, 10, 20, 30, 10, 20, 30, 200, 0, 100]);
    let options = DecodeOptions::new().layout(Layout::Bgr).stride(7);
    let draft = qoi_codec::encode_draft(header, &pixels).unwrap();
    assert_eq!(
        options.decode(&draft).unwrap().pixels(),
        [30, 20, 10, 30, 20, 10, 0, 30, 20, 10, 100, 0, 200, 0]
    );
    let cut = &qoi_codec::encode(header, &pixels).unwrap()[..20];
    assert_eq!(
        options.recover(cut).unwrap().image().pixels(),
        [30, 20, 10, 30, 20, 10, 0, 30, 20, 10, 0, 0, 0, 0]
    );
}

#[test]
fn a_writer_gets_the_same_bytes_and_its_error_comes_back() {
    let passages = vec![Passage { mix: Mix::Photo, ops: 90_000, seed: 5 }];
    let Played { header, pixels, .. } = Script { channels: Channels::Rgb, passages }.play();
    let (expected, mut file) = (oracle::encode(header, &pixels), Vec::new());
    EncodeOptions::new().encode_to(header, &pixels, &mut file).unwrap();
    assert!(file == expected);
    for room in [0, expected.len() - 1] {
        let error = EncodeOptions::new().encode_to(header, &pixels, &mut file[..room]).unwrap_err();
        assert_eq!(error.kind(), std::io::ErrorKind::WriteZero);
    }
}

#[test]
fn the_worst_case_size_is_reached() {
    let pixels: Vec<_> = (1..=200u8).flat_map(|step| [step, step.wrapping_mul(100), 7, step]).collect();
    for channels in [Channels::Rgb, Channels::Rgba] {
        let header = header(20, 10, channels);
        let file = qoi_codec::encode(header, &oracle::convert(&pixels, Channels::Rgba, channels)).unwrap();
        assert_eq!(Some(file.len()), header.max_encoded_len());
    }
}

#[test]
fn returned_vectors_have_no_slack() {
    let file = qoi_codec::encode(header(300, 200, Channels::Rgb), &[9; 180_000]).unwrap();
    let pixels = qoi_codec::decode(&file).unwrap().into_pixels();
    assert_eq!((file.capacity(), pixels.capacity()), (file.len(), 180_000));
}

#[test]
fn pixels_that_do_not_match_the_header_are_refused() {
    let header = header(4, 3, Channels::Rgb);
    for len in [0, 35, 37, 48] {
        let result = qoi_codec::encode(header, &vec![0; len]);
        assert!(matches!(result, Err(Error::PixelsMismatch { expected: 36, .. })), "{len}");
    }
    let strided = |stride, len| EncodeOptions::new().stride(stride).encode(header, &vec![0; len]);
    assert!(matches!(strided(11, 99), Err(Error::StrideTooShort { row_len: 12, .. })));
    assert!(matches!(strided(16, 43), Err(Error::PixelsMismatch { expected: 44, .. })));
    assert!(matches!(strided(usize::MAX, 99), Err(Error::PixelsMismatch { .. })));
    assert_eq!(strided(16, 44).unwrap(), strided(16, 99).unwrap());
}

#[test]
fn the_largest_header_overflows_nothing() {
    let header = header(u32::MAX, u32::MAX, Channels::Rgba);
    assert_eq!((header.decoded_len(), header.max_encoded_len()), (None, None));
    assert!(matches!(qoi_codec::encode(header, &[0; 4]), Err(Error::PixelsMismatch { .. })));

    let (file, unlimited) =
        (crate::scripts::frame(header, &[0xfd]), DecodeOptions::new().max_pixels(u64::MAX));
    assert_eq!(qoi_codec::decode_header(&file[..14]), Ok(header));
    assert!(matches!(unlimited.decode(&file), Err(Error::Truncated { found: 62, .. })));
    assert!(matches!(unlimited.recover(&file), Err(Error::OutOfMemory { .. })));
    assert!(matches!(streams::decode(unlimited, [&file[..]], 99), Err(Error::Truncated { found: 62, .. })));
}
