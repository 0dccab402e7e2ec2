//! What allocates, and what happens when it cannot.

#![allow(unsafe_code, reason = "an allocator is unsafe to implement")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use qoi_codec::stream::{Decoder, Encoder};
use qoi_codec::{Channels, Colorspace, DecodeOptions, EncodeOptions, Error, Header};

thread_local! {
    static REQUESTS: Cell<usize> = const { Cell::new(0) };
    static LARGEST_GRANTED: Cell<usize> = const { Cell::new(usize::MAX) };
}

/// Counts each thread's requests, and refuses its large ones on demand.
struct Watchful;

// SAFETY: it passes every call on to the system's allocator, or reports failure.
unsafe impl GlobalAlloc for Watchful {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        REQUESTS.set(REQUESTS.get() + 1);
        if layout.size() > LARGEST_GRANTED.get() {
            return std::ptr::null_mut();
        }
        // SAFETY: the caller's promises are the same.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: the pointer came from the system's allocator.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Watchful = Watchful;

fn without_allocating<T>(work: impl FnOnce() -> T) -> T {
    let before = REQUESTS.get();
    let result = work();
    assert_eq!(REQUESTS.get(), before, "it allocated");
    result
}

fn with_at_most<T>(bytes: usize, work: impl FnOnce() -> T) -> T {
    LARGEST_GRANTED.set(bytes);
    let result = work();
    LARGEST_GRANTED.set(usize::MAX);
    result
}

fn picture() -> (Header, Vec<u8>, Vec<u8>) {
    let header = Header::new(500, 400, Channels::Rgb, Colorspace::Srgb).unwrap();
    let pixels: Vec<_> = (0..600_000u32).map(|at| (at / 7 % 251) as u8).collect();
    let file = qoi_codec::encode(header, &pixels).unwrap();
    (header, pixels, file)
}

#[test]
fn calls_with_the_callers_buffer_allocate_nothing() {
    let (header, pixels, file) = picture();
    let draft = qoi_codec::encode_draft(header, &pixels).unwrap();
    let mut buffer = vec![0; 1 << 20];
    without_allocating(|| {
        assert_eq!(qoi_codec::decode_header(&file), Ok(header));
        assert_eq!(DecodeOptions::new().decode_into(&file, &mut buffer), Ok(header));
        assert_eq!(DecodeOptions::new().decode_into(&draft, &mut buffer), Ok(header));
        assert_eq!(EncodeOptions::new().encode_into(header, &pixels, &mut buffer), Ok(file.len()));
        assert!(
            EncodeOptions::new()
                .layout(qoi_codec::Layout::Bgr)
                .encode_into(header, &pixels, &mut buffer)
                .is_ok()
        );
        assert_eq!(Decoder::new().decode(&file, &mut buffer).unwrap().written, pixels.len());
        assert_eq!(Encoder::new(header).encode(&pixels, &mut buffer).written, file.len());
        assert_eq!(qoi_codec::ops(&file).unwrap().map(|op| op.pixel_count()).sum::<u32>(), 200_000);
    });
}

#[test]
fn a_refusal_allocates_nothing() {
    let (_, _, file) = picture();
    let limited = DecodeOptions::new().max_pixels(199_999);
    without_allocating(|| {
        assert!(matches!(limited.decode(&file), Err(Error::OverLimit { pixels: 200_000, .. })));
        assert!(matches!(limited.recover(&file), Err(Error::OverLimit { .. })));
        assert!(matches!(qoi_codec::decode(&file[..3000]), Err(Error::Truncated { .. })));
    });
    assert!(limited.max_pixels(200_000).decode(&file).is_ok());
}

#[test]
fn a_failed_allocation_is_an_error() {
    let (header, pixels, file) = picture();
    let errors = with_at_most(50_000, || {
        [
            qoi_codec::decode(&file).err(),
            qoi_codec::recover(&file).err(),
            qoi_codec::encode(header, &pixels).err(),
            qoi_codec::encode_draft(header, &pixels).err(),
        ]
    });
    assert!(errors.iter().all(|error| matches!(error, Some(Error::OutOfMemory { .. }))), "{errors:?}");
}

#[test]
fn encoding_needs_no_room_for_the_worst_case() {
    let (header, pixels, file) = picture();
    assert!(
        with_at_most(header.max_encoded_len().unwrap() - 1, || qoi_codec::encode(header, &pixels))
            == Ok(file)
    );
}
