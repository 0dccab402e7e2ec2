//! Threads through the public calls, on images large enough to get them.

use qoi_codec::{Channels, DecodeOptions, EncodeOptions, Error, Layout};

use crate::oracle;
use crate::scripts::{Mix, Passage, Played, Script};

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
        });
    }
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
