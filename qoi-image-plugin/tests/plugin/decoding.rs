//! QOI 1.0 files, whole and damaged.

use std::fs;
use std::io::{self, ErrorKind, Read};
use std::path::Path;

use image::{ColorType, ImageDecoder, ImageError};
use qoi_image_plugin::{Colorspace, QoiDecoder};
use sha2::{Digest, Sha256};

use crate::pictures::{encode, stripes};
use crate::routes::{assert_every_route_agrees_with_the_codec, read};

fn from_the_workspace(path: &str) -> Vec<u8> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path);
    fs::read(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

fn rows(path: &str) -> Vec<Vec<String>> {
    let table = String::from_utf8(from_the_workspace(path)).unwrap();
    let rows: Vec<_> = table.lines().skip(1).map(|row| row.split('\t').map(String::from).collect()).collect();
    assert!(!rows.is_empty(), "{path} is empty");
    rows
}

#[test]
fn every_vector_gives_what_the_codec_gives_wherever_it_is_cut() {
    for row in rows("qoi-codec/tests/codec/vectors.tsv") {
        let (name, hex) = (&row[0], &row[1]);
        let file: Vec<u8> =
            (0..hex.len()).step_by(2).map(|at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap()).collect();
        for len in 0..=file.len() {
            assert_every_route_agrees_with_the_codec(&format!("{len} bytes of {name}"), &file[..len]);
        }
    }
}

#[test]
#[ignore = "needs ../shared"]
fn real_files_decode_to_their_listed_hashes() {
    for row in rows("../shared/real-files/expected.tsv") {
        let file = from_the_workspace(&format!("../shared/real-files/{}", row[0]));
        assert_every_route_agrees_with_the_codec(&row[0], &file);
        let pixels = read(&file[..]).unwrap().into_rgba8();
        assert_eq!(format!("{:x}", Sha256::digest(pixels.as_raw())), row[3], "{}", row[0]);
    }
}

#[test]
fn a_file_of_many_chunks_gives_what_the_codec_gives_whatever_its_end() {
    let rgba = stripes(500, 300);
    for picture in [rgba.to_rgb8().into(), rgba] {
        let file = encode(&picture);
        let (ops, marker) = file.split_at(file.len() - 8);
        for (name, file) in [
            ("whole", file.clone()),
            ("no marker", ops.to_vec()),
            ("cut", ops[..200_001].to_vec()),
            ("cut, with a marker", [&ops[..ops.len() - 9], marker].concat()),
            ("too many ops", [ops, &[0x55; 100_000], marker].concat()),
            ("followed by another", file.repeat(2)),
        ] {
            assert_every_route_agrees_with_the_codec(name, &file);
        }
    }
}

#[test]
fn the_header_alone_gives_size_colour_type_and_colourspace() {
    let decoder = QoiDecoder::new(&b"qoif\0\0\x01\x00\0\0\0\x07\x03\x01"[..]).unwrap();
    assert_eq!(decoder.dimensions(), (256, 7));
    assert_eq!((decoder.color_type(), decoder.colorspace()), (ColorType::Rgb8, Colorspace::Linear));
}

#[test]
fn an_error_says_what_is_wrong() {
    let error = read(&b"qoif\0\0\0\x64\0\0\0\x64\x03\x00\xc9"[..]).unwrap_err();
    assert_eq!(error.to_string(), "Format error decoding Qoi: truncated: 10 of 10,000 pixels");
}

pub struct Unplugged;

impl Read for Unplugged {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(ErrorKind::ConnectionReset.into())
    }
}

#[test]
fn a_failed_read_is_an_io_error_and_not_a_cut_file() {
    let file = encode(&stripes(50, 30));
    for len in [0, 5, 14, 1000, file.len() - 8] {
        let error = read(file[..len].chain(Unplugged)).unwrap_err();
        assert!(
            matches!(&error, ImageError::IoError(io) if io.kind() == ErrorKind::ConnectionReset),
            "{error}"
        );
    }
}

#[test]
fn nothing_is_asked_of_the_reader_after_the_end_marker() {
    let picture = stripes(50, 30);
    assert_eq!(read(encode(&picture).chain(Unplugged)).unwrap(), picture);
}

#[test]
fn a_buffer_of_the_wrong_length_is_an_error() {
    let file = encode(&stripes(5, 3));
    for len in [0, 59, 61] {
        let error = QoiDecoder::new(&file[..]).unwrap().read_image(&mut vec![0; len]).unwrap_err();
        assert!(
            error.to_string().contains(&format!("{len} bytes was given, but the image takes 60")),
            "{error}"
        );
    }
}
