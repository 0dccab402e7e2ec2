//! The files that the tests open, and a folder to keep them in.

use std::fs;
use std::path::{Path, PathBuf};

use image::{Rgba, RgbaImage};
use qoi_codec::{Channels, Colorspace, DecodeOptions, Header};
use tempfile::TempDir;

pub const RED: [u8; 3] = [200, 30, 30];
pub const GREEN: [u8; 3] = [30, 200, 30];
pub const BLUE: [u8; 3] = [30, 30, 200];

/// 8 × 2 RGBA pixels in 41 bytes, written out by hand, so that no expected figure comes from our own code.
#[rustfmt::skip]
pub const SIX_OPS: &[u8] = &[
    b'q', b'o', b'i', b'f', 0, 0, 0, 8, 0, 0, 0, 2, 4, 0,
    //                         op     offset  pixel
    0xfe, 10, 20, 30,       // RGB    14      0, 0    into slot 9
    0xc4,                   // RUN    18      1, 0    five pixels
    0x7f,                   // DIFF   19      6, 0    11, 21, 31
    0xaa, 0x88,             // LUMA   20      7, 0    21, 31, 41
    0x09,                   // INDEX  22      0, 1    10, 20, 30
    0xfe, 50, 60, 70,       // RGB    23      1, 1    into slot 33
    0xff, 200, 100, 50, 128,// RGBA   27      2, 1
    0xc4,                   // RUN    32      3, 1    five pixels
    0, 0, 0, 0, 0, 0, 0, 1,
];

/// A file of one row, with three channels.
pub fn row_of_ops(width: u8, ops: &[u8]) -> Vec<u8> {
    [b"qoif", &[0, 0, 0, width, 0, 0, 0, 1, 3, 0][..], ops, &[0, 0, 0, 0, 0, 0, 0, 1]].concat()
}

pub fn drawn(width: u32, height: u32, color: impl Fn(u32, u32) -> [u8; 3]) -> RgbaImage {
    RgbaImage::from_fn(width, height, |x, y| {
        let [r, g, b] = color(x, y);
        Rgba([r, g, b, 255])
    })
}

/// A QOI file of 64 × 48 pixels in one colour.
pub fn flat(color: [u8; 3]) -> Vec<u8> {
    qoi(&drawn(64, 48, |_, _| color))
}

/// It is slow to encode as WebP.
pub fn noise(width: u32, height: u32) -> RgbaImage {
    drawn(width, height, |x, y| {
        *(x * 7919 + y * 104_729).wrapping_pow(3).to_be_bytes().first_chunk().unwrap()
    })
}

/// Every alpha from 0 up, with a colour under each.
pub fn translucent() -> RgbaImage {
    RgbaImage::from_fn(16, 16, |x, y| Rgba([200 - x as u8, 7 * y as u8 + 1, 99, (16 * y + x) as u8]))
}

pub fn qoi(image: &RgbaImage) -> Vec<u8> {
    let header = Header::new(image.width(), image.height(), Channels::Rgba, Colorspace::Srgb).unwrap();
    qoi_codec::encode(header, image).unwrap()
}

/// The pixels of a file in the format that its extension names.
#[track_caller]
pub fn read(path: &Path) -> RgbaImage {
    if path.extension().is_some_and(|extension| extension != "qoi") {
        return image::open(path).unwrap().into_rgba8();
    }
    let image = DecodeOptions::new().channels(Channels::Rgba).decode(&fs::read(path).unwrap()).unwrap();
    RgbaImage::from_raw(image.header().width(), image.header().height(), image.into_pixels()).unwrap()
}

pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        let mut folder = tempfile::tempdir().unwrap();
        // Under Wine, deleting a folder that is still being watched never ends.
        folder.disable_cleanup(cfg!(windows) && std::env::var_os("WINEPREFIX").is_some());
        Self(folder)
    }

    pub fn root(&self) -> &Path {
        self.0.path()
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.root().join(name)
    }

    pub fn write(&self, name: impl AsRef<Path>, bytes: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, bytes).unwrap();
        path
    }

    /// Writes a file so that no reader finds half of it.
    pub fn replace(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::rename(self.write(".new.tmp", bytes), self.path(name)).unwrap();
    }

    #[track_caller]
    pub fn bytes(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// Every name in the folder, hidden ones too, sorted.
    pub fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.root()).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }
}
