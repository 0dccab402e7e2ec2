//! Containers for the tests to open, written from their layouts.

use std::io::Write;
use std::path::Path;

use base64::Engine;
use image::RgbaImage;

use crate::pictures::{as_qoi, decoded, sprite};
use crate::sandbox::Sandbox;

pub fn sample(name: &str) -> Vec<u8> {
    std::fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cli/containers/samples").join(name))
        .unwrap()
}

/// QOI files that all differ.
pub fn frames(count: u32) -> Vec<Vec<u8>> {
    (0..count).map(|index| as_qoi(&sprite(16 + index, 12))).collect()
}

pub fn with_bit_flipped(bytes: &[u8], at: usize) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    bytes[at] ^= 1;
    bytes
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

pub fn thumbnail_comment(tag_and_size: (&str, &str), image: &[u8]) -> String {
    let ((tag, size), text) = (tag_and_size, base64::engine::general_purpose::STANDARD.encode(image));
    let lines: String =
        text.as_bytes().chunks(78).map(|line| format!("; {}\n", line.escape_ascii())).collect();
    format!(";\n; {tag} begin {size} {}\n{lines}; {tag} end\n", text.len())
}

/// Text G-code whose stated sizes are all wrong.
pub fn gcode(images: &[impl AsRef<[u8]>]) -> String {
    let comments = images.iter().map(|image| thumbnail_comment(("thumbnail_QOI", "1x1"), image.as_ref()));
    comments.chain(["G28\nG1 X10\n".into()]).collect()
}

/// A block of binary G-code with its checksum. `packed` is the data in zlib.
pub fn block(kind: u8, data: &[u8], packed: Option<&[u8]>) -> Vec<u8> {
    let mut block = vec![kind, 0, packed.is_some().into(), 0];
    block.extend(
        [Some(data), packed].into_iter().flatten().flat_map(|data| (data.len() as u32).to_le_bytes()),
    );
    block.extend(if kind == 5 { &[2, 0, 1, 0, 1, 0][..] } else { &[0, 0] });
    block.extend(packed.unwrap_or(data));
    block.extend(crc32fast::hash(&block).to_le_bytes());
    block
}

pub fn bgcode(blocks: &[Vec<u8>]) -> Vec<u8> {
    [
        &b"GCDE\x01\0\0\0\x01\0"[..],
        &block(3, b"printer=test", None),
        &blocks.concat(),
        &block(1, b"G28", None),
    ]
    .concat()
}

/// Every field of an entry but the last is 2048, which could pass for an offset.
pub fn game_data(entry_len: usize, textures: &[Vec<u8>]) -> Vec<u8> {
    let word = |number: usize| (number as u32).to_le_bytes();
    let mut file = [&b"FORM....GEN8\x04\0\0\0gameTXTR...."[..], &word(textures.len())].concat();
    let entries = file.len() + 4 * textures.len();
    file.extend((0..textures.len()).flat_map(|index| word(entries + index * entry_len)));
    file.extend(word(2048).repeat(textures.len() * entry_len / 4));
    for (index, texture) in textures.iter().enumerate() {
        let offset = file.len().next_multiple_of(128);
        file[entries + (index + 1) * entry_len - 4..][..4].copy_from_slice(&word(offset));
        file.resize(offset, 0);
        file.extend(texture);
    }
    file.resize(file.len().next_multiple_of(128), 0);
    let end = file.len();
    file.extend(b"AUDO\0\0\0\0");
    file[4..8].copy_from_slice(&word(end));
    file[24..28].copy_from_slice(&word(end - 28));
    file
}

impl Sandbox {
    /// The files in `out`, in the order of their names.
    pub fn extracted(&self) -> Vec<Vec<u8>> {
        self.files_in("out").iter().map(|name| self.read(format!("out/{name}"))).collect()
    }

    #[track_caller]
    pub fn picture_of(&self, arguments: &str) -> RgbaImage {
        decoded(&self.qoi(&format!("convert --to qoi {arguments} -")).succeeds().stdout)
    }
}
