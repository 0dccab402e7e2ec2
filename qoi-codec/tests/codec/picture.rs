//! Pictures read from folders of PNG files.

use std::fs::{self, File};
use std::io::BufReader;
use std::path::{Path, PathBuf};

use qoi_codec::{Channels, Colorspace, Header};

#[derive(Clone)]
pub struct Picture {
    pub name: String,
    pub header: Header,
    pub pixels: Vec<u8>,
}

impl Picture {
    /// Reads any PNG as 8-bit RGB, or as RGBA if it has alpha.
    pub fn read_png(path: &Path) -> Self {
        let name = path.display().to_string();
        let mut decoder = png::Decoder::new(BufReader::new(File::open(path).expect(&name)));
        decoder.set_transformations(png::Transformations::normalize_to_color8());
        let mut reader = decoder.read_info().expect(&name);
        let mut samples = vec![0; reader.output_buffer_size().expect(&name)];
        let frame = reader.next_frame(&mut samples).expect(&name);
        samples.truncate(frame.buffer_size());
        let (channels, pixels) = match frame.color_type.samples() {
            1 => (Channels::Rgb, samples.iter().flat_map(|&grey| [grey; 3]).collect()),
            2 => (
                Channels::Rgba,
                samples.chunks(2).flat_map(|pair| [pair[0], pair[0], pair[0], pair[1]]).collect(),
            ),
            3 => (Channels::Rgb, samples),
            _ => (Channels::Rgba, samples),
        };
        let header = Header::new(frame.width, frame.height, channels, Colorspace::Srgb).expect(&name);
        Self { name, header, pixels }
    }
}

/// Every PNG file in `folder` and below it, in order.
pub fn png_files(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap_or_else(|error| panic!("{}: {error}", folder.display()));
    let mut paths: Vec<_> = entries.map(|entry| entry.expect("a folder entry").path()).collect();
    paths.sort();
    let is_png =
        |path: &PathBuf| path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("png"));
    paths
        .into_iter()
        .flat_map(|path| if path.is_dir() { png_files(&path) } else { vec![path] })
        .filter(is_png)
        .collect()
}
