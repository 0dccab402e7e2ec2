//! Draws a picture, saves it as QOI and reads it back:
//! `cargo run -p qoi-codec --example roundtrip -- gradient.qoi`

use std::error::Error;
use std::fs::{self, File};
use std::io::Write;

use qoi_codec::{Channels, Colorspace, Header};

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args_os().nth(1).ok_or("usage: roundtrip NEW_FILE")?;

    let header = Header::new(256, 256, Channels::Rgb, Colorspace::Srgb)?;
    let pixels: Vec<u8> = (0..=255).flat_map(|y| (0..=255).flat_map(move |x| [x, y, 160])).collect();
    let bytes = qoi_codec::encode(header, &pixels)?;
    File::create_new(&path)?.write_all(&bytes)?;

    let image = qoi_codec::decode(&fs::read(&path)?)?;
    assert_eq!((image.header(), image.pixels()), (header, &pixels[..]));
    println!("{} bytes of pixels took {} as QOI", pixels.len(), bytes.len());
    Ok(())
}
