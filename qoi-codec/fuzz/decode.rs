//! `decode`, `decode_into` and `recover` at every level, and `encode` of what they give.

use qoi_codec::{
    Channels, DecodeOptions, EncodeOptions, Error, Format, Image, Layout, Model, Op, OpEncoder, Pixel,
    VectorLevel,
};

use crate::agreement::assert_damage_agrees;
use crate::case::{Case, MAX_PIXELS};
use crate::reference::{self, MARKER, Reading};

pub fn fuzz(input: &[u8]) {
    if let Some(image) = assert_decoded_as_by_the_model(&Case::new(&[Format::Qoi], input)) {
        assert_encoded_as_by_the_model(&image);
    }
}

/// The reference reader says where a file's ops end. Up to there, the model must read the same.
pub fn assert_model_agrees(file: &[u8], reading: &Reading) {
    let (mut model, mut bytes) = (Model::new(), &file[reading.ops_start()..reading.ops_end()]);
    for expected in reading.ops.iter().filter(|_| reading.format == Format::Qoi) {
        let op = Op::parse(bytes).unwrap();
        bytes = &bytes[op.to_bytes().len()..];
        let pixels = u64::from(op.pixel_count()).min(reading.pixel_count() - expected.position);
        assert_eq!((model.apply(op), pixels), (expected.pixel.into(), expected.pixels));
    }
}

/// The pixels that a file holds, in the channels asked for.
pub fn model_pixels(case: &Case, reading: &Reading) -> Vec<u8> {
    assert_model_agrees(&case.file, reading);
    reading.pixels(case.channels.map_or(reading.channels, Channels::count))
}

/// Returns the image, if the file decodes.
pub fn assert_decoded_as_by_the_model(case: &Case) -> Option<Image> {
    const UNTOUCHED: u8 = 0xa5;
    let file = &case.file[..];
    let Some(reading) = reference::read(file).filter(|reading| reading.pixel_count() <= MAX_PIXELS) else {
        assert_refused(case);
        return None;
    };
    let channels = case.channels.map_or(reading.channels, Channels::count);
    let mut pixels = model_pixels(case, &reading);
    pixels.resize(reading.pixel_count() as usize * channels, 0);

    let at_each_level = VectorLevel::available().map(|level| {
        let options = case.options(level);
        let recovered = options.recover(file).unwrap();
        let (image, header) = (recovered.image(), recovered.image().header());
        assert_damage_agrees(recovered.error(), &reading);
        assert_eq!(
            (image.format(), header.width(), header.height(), recovered.pixels_found()),
            (reading.format, reading.width, reading.height, reading.pixels_found())
        );
        assert!(image.pixels() == pixels, "{level:?} recovers other pixels");

        let decoded = options.decode(file);
        assert_eq!(
            decoded.as_ref().map_err(|&error| error),
            recovered.error().map_or(Ok(image), Err),
            "{level:?}"
        );

        let mut buffer = vec![UNTOUCHED; pixels.len() + 300];
        let result = options.decode_into(file, &mut buffer);
        let (written, beyond) = buffer.split_at(pixels.len());
        assert_eq!(result, recovered.error().map_or(Ok(header), Err), "{level:?}");
        assert!(result.is_err() || written == pixels, "{level:?} writes other pixels");
        assert!(beyond == [UNTOUCHED; 300], "{level:?} writes past the image");
        if result.is_ok() {
            assert_padded_bgr_agrees(options, file, image);
        }
        decoded.ok()
    });
    at_each_level.reduce(Option::and)?
}

/// Blue first and with padded rows, the pixels are the same, and the padding is untouched.
fn assert_padded_bgr_agrees(options: DecodeOptions, file: &[u8], image: &Image) {
    let (pixel_len, padding) = (image.header().channels().count(), vec![0xa5; 1 + file.len() % 67]);
    let mut pixels = image.pixels().to_vec();
    pixels.chunks_mut(pixel_len).for_each(|pixel| pixel.swap(0, 2));
    let rows: Vec<_> = pixels.chunks(image.header().width() as usize * pixel_len).collect();
    let expected = rows.join(&padding[..]);
    let mut frame = vec![0xa5; expected.len()];
    let options = options.layout(if pixel_len == 3 { Layout::Bgr } else { Layout::Bgra });
    options.stride(rows[0].len() + padding.len()).decode_into(file, &mut frame).unwrap();
    assert!(frame == expected, "{options:?} writes other rows");
}

fn assert_refused(case: &Case) {
    let has_header = reference::read(&case.file).is_some();
    for options in VectorLevel::available().map(|level| case.options(level)) {
        let error = options.decode(&case.file).unwrap_err();
        assert_eq!(matches!(error, Error::OverLimit { .. }), has_header, "{error:?}");
        assert_eq!(options.recover(&case.file).err(), Some(error));
        assert_eq!(options.decode_into(&case.file, &mut []), Err(error));
    }
}

fn assert_encoded_as_by_the_model(image: &Image) {
    let (mut encoder, mut expected) = (OpEncoder::new(), Vec::<u8>::new());
    for pixel in image.pixels().chunks(image.header().channels().count()) {
        let pixel = Pixel::new(pixel[0], pixel[1], pixel[2], pixel.get(3).map_or(255, |&alpha| alpha));
        encoder.push(pixel).for_each(|op| expected.extend(&*op.to_bytes()));
    }
    encoder.finish().into_iter().for_each(|op| expected.extend(&*op.to_bytes()));
    expected.extend(MARKER);
    for level in VectorLevel::available() {
        let file = EncodeOptions::new().max_level(level).encode(image.header(), image.pixels()).unwrap();
        assert!(file[14..] == expected, "{level:?} encodes otherwise");
    }
}
