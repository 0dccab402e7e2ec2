//! Threads through the public calls, on images large enough to get them.

use qoi_codec::{Channels, DecodeOptions, EncodeOptions, Error, Header, Layout};

use crate::scripts::{Mix, Passage, Played, Script};
use crate::{oracle, streams};

fn large_image(channels: Channels) -> Played {
    use Mix::*;
    let passages =
        [(Flat, 20_000), (Photo, 900_000), (Gradient, 700_000), (Palette, 100_000), (Unruly, 300_000)];
    Script { channels, passages: passages.map(|(mix, ops)| Passage { mix, ops, seed: 6 }).into() }.play()
}

fn on_four_threads(test: impl FnOnce() + Send) {
    rayon::ThreadPoolBuilder::new().num_threads(4).build().unwrap().install(test);
}

#[test]
fn threads_change_no_byte_and_no_pixel() {
    for channels in [Channels::Rgb, Channels::Rgba] {
        let Played { header, file, pixels } = large_image(channels);
        let (encoder, decoder) = (EncodeOptions::new().threads(true), DecodeOptions::new().threads(true));
        on_four_threads(|| {
            let expected = oracle::encode(header, &pixels);
            assert!(encoder.encode(header, &pixels).unwrap() == expected);
            let rgba = decoder.channels(Channels::Rgba).decode(&file).unwrap().into_pixels();
            assert!(rgba == oracle::convert(&pixels, channels, Channels::Rgba));
            assert!(encoder.layout(Layout::Rgba).encode(header, &rgba).unwrap() == expected);
            assert!(decoder.decode(&file).unwrap().pixels() == pixels);
            assert!(streams::decode(decoder, file.chunks(700_001), 3_000_001).unwrap() == pixels);

            let mut written = Vec::new();
            encoder.encode_to(header, &pixels, &mut written).unwrap();
            assert!(written == expected);
            written.fill(0);
            assert_eq!(encoder.encode_into(header, &pixels, &mut written), Ok(expected.len()));
            assert!(written == expected);
        });
    }
}

#[test]
fn an_image_whose_file_may_need_over_32_mib_gets_the_same_bytes() {
    let Played { header, pixels, .. } = large_image(Channels::Rgba);
    let header = Header::new(header.width(), 3, header.channels(), header.colorspace()).unwrap();
    let pixels = pixels.repeat(3);
    assert!(header.max_encoded_len() > Some(32 << 20));
    on_four_threads(|| {
        let file = EncodeOptions::new().threads(true).encode(header, &pixels).unwrap();
        assert!(file == qoi_codec::encode(header, &pixels).unwrap() && file.capacity() == file.len());
    });
}

#[test]
fn threads_change_no_error() {
    let Played { header, file, pixels } = large_image(Channels::Rgba);
    let decoder = DecodeOptions::new().threads(true);
    on_four_threads(|| {
        let overlong = [&file[..file.len() - 8], &[0x6b; 9]].concat();
        for damaged in [&file[..file.len() / 2], &file[..file.len() - 9], &overlong] {
            assert_eq!(decoder.decode(damaged).unwrap_err(), qoi_codec::decode(damaged).unwrap_err());
            assert_eq!(decoder.recover(damaged), qoi_codec::recover(damaged));
        }
        let result = EncodeOptions::new().threads(true).encode_into(header, &pixels, &mut vec![0; 1 << 20]);
        assert!(matches!(result, Err(Error::OutputTooSmall { .. })));
    });
}
