//! Draws the sample pictures and the icon:
//! `cargo run --release -p qoi-codec --example draw_assets -- assets`

mod icon;
mod island;
mod marble;
mod noise;
mod paint;
mod sunset;

use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};

use paint::Picture;

fn main() -> Result<(), Box<dyn Error>> {
    let folder = PathBuf::from(std::env::args_os().nth(1).ok_or("usage: draw_assets FOLDER")?);
    fs::create_dir_all(folder.join("samples"))?;
    let icon = icon::draw()?;
    write_png(&icon, &folder.join("icon.png"))?;
    write_qoi(&icon, &folder.join("icon.qoi"))?;
    write_qoi(&sunset::draw()?, &folder.join("samples/sunset.qoi"))?;
    write_qoi(&marble::draw()?, &folder.join("samples/marble.qoi"))?;
    write_qoi(&island::draw()?, &folder.join("samples/island.qoi"))
}

fn write_qoi(picture: &Picture, path: &Path) -> Result<(), Box<dyn Error>> {
    let bytes = qoi_codec::encode(picture.header, &picture.pixels)?;
    fs::write(path, &bytes)?;
    print!("{}: {} bytes", path.display(), bytes.len());
    for (kind, totals) in qoi_codec::statistics(&bytes)?.ops() {
        print!(", {} {}", totals.count, kind.name());
    }
    println!();
    Ok(())
}

fn write_png(rgba: &Picture, path: &Path) -> Result<(), Box<dyn Error>> {
    let mut encoder = png::Encoder::new(fs::File::create(path)?, rgba.header.width(), rgba.header.height());
    encoder.set_color(png::ColorType::Rgba);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&rgba.pixels)?;
    Ok(writer.finish()?)
}
