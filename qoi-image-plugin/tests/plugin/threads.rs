//! The `rayon` feature.

use std::io::{Cursor, Read};

use image::{ImageReader, Limits};
use qoi_image_plugin::QoiEncoder;

use crate::decoding::Unplugged;
use crate::pictures::{encode, stripes};
use crate::routes::{assert_every_route_agrees_with_the_codec, read};

/// Runs `work` with three threads to use, and says how much heap the calling one took at most.
fn peak_heap_on_threads(work: impl FnOnce() + Send) -> usize {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
    pool.install(|| allocation_counter::measure(work).bytes_max as usize)
}

#[test]
fn a_large_image_is_encoded_to_the_same_bytes() {
    let picture = stripes(2100, 2000);
    let expected = encode(&picture);
    let mut file = Vec::with_capacity(expected.len());
    peak_heap_on_threads(|| picture.write_with_encoder(QoiEncoder::new(&mut file)).unwrap());
    assert!(file == expected);
}

#[test]
fn a_large_file_is_read_in_large_chunks_if_the_limits_allow() {
    qoi_image_plugin::register();
    let picture = stripes(2100, 2000);
    let (file, pixels_len) = (encode(&picture), picture.as_bytes().len());
    let chunk_len = 8 << 20;
    assert!(file.len() > chunk_len);
    for (room, is_allowed) in [(chunk_len, true), (chunk_len - 1, false)] {
        let mut limits = Limits::default();
        limits.max_alloc = Some((pixels_len + room) as u64);
        let peak = peak_heap_on_threads(|| {
            let mut reader = ImageReader::new(Cursor::new(&file)).with_guessed_format().unwrap();
            reader.limits(limits);
            assert!(reader.decode().unwrap() == picture);
        });
        assert_eq!(peak >= pixels_len + chunk_len, is_allowed, "{peak} bytes");
    }
}

#[test]
fn threads_change_no_error_and_wait_for_no_end_of_stream() {
    let picture = stripes(2100, 2000);
    let file = encode(&picture);
    peak_heap_on_threads(|| {
        assert_every_route_agrees_with_the_codec("cut", &file[..file.len() / 2]);
        assert!(read(file.chain(Unplugged)).unwrap() == picture);
    });
}
