//! Converts to or from QOI through `image`:
//! `cargo run -p qoi-image-plugin --example convert -- assets/samples/sunset.qoi sunset.png`

use std::error::Error;
use std::path::PathBuf;

use qoi_image_plugin::SaveQoi;

fn main() -> Result<(), Box<dyn Error>> {
    let paths: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let [input, output] = &paths[..] else { return Err("usage: convert INPUT OUTPUT".into()) };

    qoi_image_plugin::register();
    let picture = image::open(input)?;
    if output.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("qoi")) {
        picture.save_qoi(output)?;
    } else {
        picture.save(output)?;
    }
    Ok(())
}
