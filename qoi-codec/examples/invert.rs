//! Inverts the colours of an image of any size, holding a few thousand pixels at a time:
//! `cargo run -p qoi-codec --example invert < assets/samples/sunset.qoi > negative.qoi`

use std::io::{self, Read, Write};

use qoi_codec::io::{Reader, Writer};

const BATCH: u64 = 16_384;

fn main() -> io::Result<()> {
    let mut reader = Reader::new(io::stdin().lock())?;
    let header = reader.header();
    let mut writer = Writer::new(io::stdout().lock(), header)?;

    let (pixel_len, mut pixels) = (header.channels().count(), Vec::new());
    while reader.by_ref().take(BATCH * pixel_len as u64).read_to_end(&mut pixels)? > 0 {
        for pixel in pixels.chunks_mut(pixel_len) {
            pixel[..3].iter_mut().for_each(|value| *value = 255 - *value);
        }
        writer.write_all(&pixels)?;
        pixels.clear();
    }
    writer.finish().map(drop)
}
