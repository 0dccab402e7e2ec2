//! `image`'s limits, which are honoured before allocating.

use std::io::Cursor;

use image::error::LimitErrorKind;
use image::{DynamicImage, ImageDecoder, ImageError, ImageReader, ImageResult, Limits};
use qoi_image_plugin::QoiDecoder;

use crate::memory::peak_heap;
use crate::pictures::{ByteOrder, encode, encode_draft, rgb_ops_only, short_draft, stripes};

/// The readers' buffers and the error.
const SMALL: u64 = 20_000;

fn limits(change: impl FnOnce(&mut Limits)) -> Limits {
    let mut limits = Limits::default();
    change(&mut limits);
    limits
}

fn decode_within(limits: Limits, file: &[u8]) -> ImageResult<DynamicImage> {
    qoi_image_plugin::register();
    let mut reader = ImageReader::new(Cursor::new(file)).with_guessed_format()?;
    reader.limits(limits);
    reader.decode()
}

fn refusal<T>(result: ImageResult<T>) -> Option<LimitErrorKind> {
    if let Err(ImageError::Limits(error)) = result { Some(error.kind()) } else { None }
}

#[test]
fn each_limit_admits_an_image_at_it_and_refuses_one_over_it_before_allocating() {
    let picture = rgb_ops_only(300, 200);
    let file = encode(&picture);
    type LimitedTo = fn(u32) -> Limits;
    let cases: [(LimitedTo, _, _); 3] = [
        (|width| limits(|limits| limits.max_image_width = Some(width)), 300, LimitErrorKind::DimensionError),
        (
            |height| limits(|limits| limits.max_image_height = Some(height)),
            200,
            LimitErrorKind::DimensionError,
        ),
        (
            |bytes| limits(|limits| limits.max_alloc = Some(bytes.into())),
            180_000,
            LimitErrorKind::InsufficientMemory,
        ),
    ];
    for (limits, exact, kind) in cases {
        assert!(decode_within(limits(exact), &file).unwrap() == picture);
        let (result, peak) = peak_heap(|| decode_within(limits(exact - 1), &file));
        assert_eq!(refusal(result), Some(kind));
        assert!(peak < SMALL, "{peak} bytes were allocated");
    }
}

#[test]
fn a_huge_header_is_refused_before_allocating() {
    // Over `image`'s default, over the codec's limit, and over 64 bits.
    for (side, limits) in
        [(15_000, Limits::default()), (20_001, Limits::no_limits()), (u32::MAX, Limits::no_limits())]
    {
        let file = [b"qoif", &u32::to_be_bytes(side)[..], &side.to_be_bytes(), &[4, 0, 0x55]].concat();
        let (result, peak) = peak_heap(|| decode_within(limits, &file));
        assert!(refusal(result).is_some(), "{side}");
        assert!(peak < SMALL, "{peak} bytes were allocated for {side}");
    }
}

#[test]
fn a_draft_counts_its_file_against_the_limit() {
    let picture = stripes(300, 200);
    let long = encode_draft(&picture);
    let short = short_draft(ByteOrder::Little, 300, 200, &long[14..long.len() - 4]);
    for file in [long, short] {
        let room = |bytes: usize| limits(|limits| limits.max_alloc = Some(bytes as u64));
        let needed = picture.as_bytes().len() + file.len();
        assert!(decode_within(room(needed), &file).is_ok());
        let (result, peak) = peak_heap(|| decode_within(room(needed - 1), &file));
        assert_eq!(refusal(result), Some(LimitErrorKind::InsufficientMemory));
        assert!(peak < needed as u64 + SMALL, "{peak} bytes were allocated");

        let mut decoder = QoiDecoder::new(&file[..]).unwrap();
        let result = decoder.set_limits(room(1000)).and_then(|()| DynamicImage::from_decoder(decoder));
        assert_eq!(refusal(result), Some(LimitErrorKind::InsufficientMemory));
    }
}
