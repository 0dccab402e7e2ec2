//! The hash is the specification's, and it is linear.

use qoi_codec::Pixel;

use crate::cases::{ZEROS, add, for_every_pixel, pixel};

fn hash(pixel: Pixel) -> u8 {
    pixel.slot().get()
}

#[test]
fn the_hash_of_each_channel_alone_has_the_factor_of_the_specification() {
    for (channel, factor) in [3, 5, 7, 11].into_iter().enumerate() {
        for value in 0..256 {
            assert_eq!(u32::from(hash(pixel(value << (8 * channel)))), value * factor % 64);
        }
    }
    assert_eq!((hash(ZEROS), hash(Pixel::START)), (0, 53));
}

/// Any difference is a sum of these steps, so `hash(p + d) = hash(p) + hash(d)` for all `p` and `d`.
#[test]
#[ignore = "slow: 2^32 cases"]
fn a_step_in_one_channel_adds_the_same_to_every_hash_even_where_it_wraps() {
    let steps = [0, 8, 16, 24].map(|shift| pixel(1 << shift));
    for_every_pixel(|pixel| {
        for step in steps {
            assert_eq!(hash(add(pixel, step)), (hash(pixel) + hash(step)) % 64, "{pixel:?} + {step:?}");
        }
    });
}
