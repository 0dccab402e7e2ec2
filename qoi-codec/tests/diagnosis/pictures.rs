//! Pictures of the five classes: drawn here, and from the corpus.

use std::fs::File;
use std::io::BufReader;
use std::path::{Path, PathBuf};

use qoi_codec::diagnosis::{Diagnosis, Reference};
use qoi_codec::{Channels, DecodeOptions, Header};

use crate::encoder::{Picture, Rgba};

impl Picture {
    pub fn draw(
        width: usize,
        height: usize,
        channels: u8,
        paint: impl Fn(usize, usize, [u8; 4]) -> Rgba,
    ) -> Self {
        let noise =
            |at: usize| (at as u32 + 1).wrapping_mul(0x9e37_79b1).rotate_left(13).wrapping_mul(0x85eb_ca6b);
        let pixels = (0..width * height).map(|at| paint(at % width, at / width, noise(at).to_be_bytes()));
        Self { width, channels, pixels: pixels.collect() }
    }

    pub fn header(&self) -> Header {
        let height = self.pixels.len() / self.width;
        Header::new(self.width as u32, height as u32, Channels::Rgba, Default::default()).unwrap()
    }

    pub fn diagnose(&self, file: &[u8]) -> Diagnosis {
        Diagnosis::new(file, Some(Reference::new(self.header(), self.pixels.as_flattened()).unwrap()))
    }

    /// Whether the file decodes to this picture.
    pub fn is_in(&self, file: &[u8]) -> bool {
        let image = DecodeOptions::new().channels(Channels::Rgba).decode(file);
        image.is_ok_and(|image| {
            image.header() == self.header() && image.pixels() == self.pixels.as_flattened()
        })
    }
}

pub fn names(diagnosis: &Diagnosis) -> Vec<&'static str> {
    diagnosis.causes().iter().map(|cause| cause.kind().name()).collect()
}

pub fn photo(width: usize, height: usize) -> Picture {
    Picture::draw(width, height, 3, |x, y, [r, g, b, edge]| match (x / 2 % 200 + y % 40) as u8 {
        _ if edge < 6 => [r, g, b, 255],
        light => [light + r % 3, light + g % 4, light / 2 + b % 2, 255],
    })
}

pub fn sprite() -> Picture {
    Picture::draw(150, 40, 4, |x, y, [r, g, b, _]| match (x % 50, y) {
        (..8, _) | (_, ..3 | 37..) => [0; 4],
        (8..12, _) => [0, 0, 0, 64 * (x % 50 - 8) as u8],
        (45.., _) => [200 + r % 2, 90 + g % 8, 40 + b % 8, 250 - 40 * (x % 5) as u8],
        (20..26, _) => [0, 0, 0, 255],
        (26..36, _) => [(4 * y) as u8 + r % 3, 60 + g % 3, x as u8 + b % 3, 255],
        _ => [((x * 5 + y) % 250) as u8 + r % 2, 100 + g % 5, (y * 6) as u8, 255],
    })
}

pub fn drawn() -> Vec<(String, Picture)> {
    let icon = Picture::draw(48, 44, 4, |x, y, [r, ..]| {
        match (x.abs_diff(22).pow(2) + y.abs_diff(20).pow(2)).isqrt() {
            ..4 => [255; 4],
            4..14 => [40 + (x + y) as u8, 90 + y as u8, 200 - r % 2, 255],
            distance @ 14..18 => [20 + r % 4, 30, 90, 255 - 60 * (distance - 14) as u8],
            _ => [255, 255, 255, 0],
        }
    });
    let screenshot = Picture::draw(300, 30, 3, |x, y, [shade, ..]| match (x, y % 10) {
        (20..120, 3..8) if shade < 140 => [shade / 20 * 35, shade / 20 * 30, 90 + shade % 2, 255],
        (200..230, 2) => [250, 250 - (x % 30) as u8 * 2, 250, 255],
        _ if y < 2 => [254, 254, 254, 255],
        _ => [255; 4],
    });
    let texture = Picture::draw(64, 50, 4, |x, y, [r, g, b, _]| {
        let grain = ((x * 7 + y / 3) % 23) as u8;
        [124 + grain + r % 8, 125 + grain + g % 3, 122 + b % 5, 255]
    });
    let classes = [
        ("icon", icon),
        ("photo", photo(96, 40)),
        ("screenshot", screenshot),
        ("sprite", sprite()),
        ("texture", texture),
    ];
    classes.map(|(class, picture)| (class.to_owned(), picture)).into()
}

/// The files two levels below a folder of the test data.
pub fn shared_files(folder: &str) -> Vec<PathBuf> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared").join(folder);
    let list =
        |folder: &Path| folder.read_dir().expect("the test data is there").map(|entry| entry.unwrap().path());
    let mut files: Vec<_> = list(&root).filter(|path| path.is_dir()).flat_map(|path| list(&path)).collect();
    files.sort();
    assert!(files.len() > 10, "{} is nearly empty", root.display());
    files
}

/// Of a picture with more than `max_pixels`, only rows from the top.
pub fn corpus(max_pixels: usize) -> impl Iterator<Item = (String, Picture)> {
    shared_files("corpus").into_iter().map(move |path| {
        let mut decoder = png::Decoder::new(BufReader::new(File::open(&path).unwrap()));
        decoder.set_transformations(png::Transformations::normalize_to_color8());
        let mut reader = decoder.read_info().unwrap();
        let mut samples = vec![0; reader.output_buffer_size().unwrap()];
        let frame = reader.next_frame(&mut samples).unwrap();
        let (width, count) = (frame.width as usize, frame.color_type.samples());
        let pixels = samples.chunks(count).take(max_pixels / width * width).map(|pixel| match *pixel {
            [grey] => [grey, grey, grey, 255],
            [grey, a] => [grey, grey, grey, a],
            [r, g, b] => [r, g, b, 255],
            _ => pixel.try_into().unwrap(),
        });
        let name =
            path.iter().rev().take(2).map(|part| part.to_string_lossy()).collect::<Vec<_>>().join(" in ");
        (name, Picture { width, channels: 4 - count as u8 % 2, pixels: pixels.collect() })
    })
}
