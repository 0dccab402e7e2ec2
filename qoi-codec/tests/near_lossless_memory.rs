//! The near-lossless search's working memory. Counting it takes an allocator, and so a program, of its own.

use qoi_codec::{Channels, Colorspace, Header, NearLossless};

/// The most bytes held at once, beyond the room for the exact file.
fn working_memory(height: u32) -> u64 {
    let header = Header::new(256, height, Channels::Rgb, Colorspace::Srgb).unwrap();
    let value = |at: u32| 100 + (at.wrapping_mul(0x9e37_79b1) >> 30) as u8;
    let pixels: Vec<u8> = (0..256 * height * 3).map(value).collect();
    let exact_len = qoi_codec::encode(header, &pixels).unwrap().len();
    let search =
        || assert!(NearLossless::new(4).method(1).encode(header, &pixels).unwrap().len() < exact_len);
    allocation_counter::measure(search).bytes_max - exact_len as u64
}

#[test]
fn working_memory_does_not_grow_with_the_height() {
    let (short, tall) = (working_memory(384), working_memory(3072));
    assert!(tall <= short && short < 1 << 20, "{short} and {tall} bytes");
}
