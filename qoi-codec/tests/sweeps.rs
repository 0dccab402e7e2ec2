//! Whole families of cases as images, through `encode` and `decode` at every vector level.

use qoi_codec::{
    Channels, Colorspace, DecodeOptions, EncodeOptions, Header, Luma, Op, OpEncoder, Pixel, VectorLevel,
};

/// Pixels in each image. It is odd, so that the cases fall in changing lanes.
const IMAGE_LEN: usize = 300_007;

fn pixel(number: u32) -> Pixel {
    number.to_le_bytes().into()
}

/// Every value of red, green and blue.
fn colours() -> impl Iterator<Item = [u8; 3]> {
    (0..1 << 24).map(pixel).map(|Pixel { r, g, b, .. }| [r, g, b])
}

/// The sum of each channel, modulo 256.
fn add(Pixel { r, g, b, a }: Pixel, by: Pixel) -> Pixel {
    Pixel::new(r.wrapping_add(by.r), g.wrapping_add(by.g), b.wrapping_add(by.b), a.wrapping_add(by.a))
}

/// A pixel that is a different one for each number, and looks unrelated to it.
fn scrambled(number: u32) -> Pixel {
    let mixed = number.wrapping_mul(0x9e37_79b9);
    pixel(mixed ^ mixed >> 15)
}

/// The model's ops for a whole image.
fn ops_for(pixels: &[Pixel]) -> Vec<Op> {
    let mut encoder = OpEncoder::new();
    let mut ops: Vec<Op> = pixels.iter().flat_map(|&pixel| encoder.push(pixel)).collect();
    ops.extend(encoder.finish());
    ops
}

fn assert_coded_as_by_the_model(channels: Channels, pixels: impl Iterator<Item = Pixel>) {
    let mut pixels = pixels.peekable();
    let mut image = Vec::new();
    while pixels.peek().is_some() {
        // Each image starts with the end of the last, so no case is lost between them.
        image.drain(..image.len().saturating_sub(2));
        image.extend(pixels.by_ref().take(IMAGE_LEN));
        let header = Header::new(image.len() as u32, 1, channels, Colorspace::Srgb).unwrap();
        let (mut raw, mut expected) = (Vec::new(), Vec::new());
        image.iter().for_each(|&pixel| raw.extend(&<[u8; 4]>::from(pixel)[..channels.count()]));
        ops_for(&image).iter().for_each(|op| expected.extend(&*op.to_bytes()));

        for level in VectorLevel::available() {
            let file = EncodeOptions::new().max_level(level).encode(header, &raw).unwrap();
            assert!(file[14..file.len() - 8] == expected, "{level:?} encodes otherwise after {:?}", image[0]);
            let decoded = DecodeOptions::new().max_level(level).decode(&file).unwrap();
            assert!(decoded.pixels() == raw, "{level:?} decodes otherwise after {:?}", image[0]);
        }
    }
}

/// The pixels that these differences lead through.
fn walk(differences: impl Iterator<Item = Pixel>) -> impl Iterator<Item = Pixel> {
    differences.scan(Pixel::START, |pixel, difference| {
        *pixel = add(*pixel, difference);
        Some(*pixel)
    })
}

#[test]
#[ignore = "slow: 2^24 cases at each level"]
fn every_difference_in_colour() {
    for channels in [Channels::Rgb, Channels::Rgba] {
        // A far jump before each keeps the walk from colours that the index holds.
        let differences =
            (0..1 << 24).flat_map(|number| [Pixel { a: 0, ..scrambled(number) }, pixel(number)]);
        assert_coded_as_by_the_model(channels, walk(differences));
    }
}

#[test]
#[ignore = "slow: 2^22 cases at each level"]
fn every_change_of_alpha_with_every_small_difference_in_colour() {
    let small = colours().filter(|colour| Luma::new(colour.map(u8::cast_signed)).is_some());
    let differences = small.flat_map(|[r, g, b]| (0..=u8::MAX).map(move |a| Pixel::new(r, g, b, a)));
    assert_coded_as_by_the_model(Channels::Rgba, walk(differences));
}

#[test]
#[ignore = "slow: 2^24 cases at each level"]
fn every_value_of_the_24_bits_that_the_hash_depends_on_comes_back_by_index() {
    let pixels = (0..1 << 24).map(|number: u32| {
        let high: [u8; 4] = scrambled(number).into();
        Pixel::from([0, 1, 2, 3].map(|channel| (number >> (6 * channel)) as u8 & 63 | high[channel] & !63))
    });
    let there_and_back = pixels.flat_map(|pixel| [pixel, add(pixel, Pixel::new(1, 0, 0, 0)), pixel]);
    assert_coded_as_by_the_model(Channels::Rgba, there_and_back);
}

#[test]
fn every_run_of_up_to_three_ops_from_every_lane() {
    for channels in [Channels::Rgb, Channels::Rgba] {
        let mut pixels = Vec::new();
        for lane in 0..64 {
            for repeats in 0..=3 * 62 {
                // One pixel, then more until the next one falls in the lane.
                let count = 1 + (lane + 127 - pixels.len() % 64) % 64;
                let numbers = (pixels.len() as u32..).take(count);
                pixels.extend(numbers.map(|number| Pixel { a: 255, ..scrambled(number) }));
                pixels.extend(std::iter::repeat_n(pixels[pixels.len() - 1], repeats));
            }
            assert_coded_as_by_the_model(channels, pixels.drain(..));
        }
    }
}
