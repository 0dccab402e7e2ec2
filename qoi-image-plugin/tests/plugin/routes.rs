//! Every way into the decoder, compared with `qoi_codec::decode`.

use std::error::Error as _;
use std::io::{self, Cursor, ErrorKind, Read, Seek, SeekFrom};

use image::{DynamicImage, ImageError, ImageResult};
use qoi_codec::Error;
use qoi_image_plugin::QoiDecoder;

/// A pipe: it gives a few bytes at a time, is often interrupted, and fails to seek.
pub struct Pipe<'a> {
    bytes: &'a [u8],
    calls: usize,
}

impl<'a> Pipe<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, calls: 0 }
    }
}

impl Read for Pipe<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.calls += 1;
        match [1, 0, 3, 2, 0, 7, 1, 5000][self.calls % 8] {
            0 => Err(ErrorKind::Interrupted.into()),
            most => self.bytes.by_ref().take(most).read(buffer),
        }
    }
}

impl Seek for Pipe<'_> {
    fn seek(&mut self, _: SeekFrom) -> io::Result<u64> {
        Err(ErrorKind::NotSeekable.into())
    }
}

pub fn read(reader: impl Read) -> ImageResult<DynamicImage> {
    DynamicImage::from_decoder(QoiDecoder::new(reader)?)
}

pub fn read_seekable(reader: impl Read + Seek) -> ImageResult<DynamicImage> {
    DynamicImage::from_decoder(QoiDecoder::seekable(reader)?)
}

/// The codec's error within one of `image`'s.
pub fn cause(error: &ImageError) -> Option<Error> {
    error.source()?.downcast_ref().copied()
}

#[track_caller]
pub fn assert_every_route_agrees_with_the_codec(name: &str, file: &[u8]) {
    qoi_image_plugin::register();
    let mut after_other_data = Cursor::new([b"other data", file].concat());
    after_other_data.set_position(10);
    let mut routes = vec![
        ("a slice", read(file)),
        ("a pipe", read_seekable(Pipe::new(file))),
        ("a cursor", read_seekable(after_other_data)),
    ];
    if file.starts_with(b"qoif") || file.starts_with(b"fioq") {
        routes.push(("the hooks", image::load_from_memory(file)));
    }

    let expected = qoi_codec::decode(file);
    for (route, result) in routes {
        match (&expected, result) {
            (Ok(expected), Ok(image)) => {
                let header = expected.header();
                assert_eq!(
                    (image.width(), image.height()),
                    (header.width(), header.height()),
                    "{name}, {route}"
                );
                assert!(image.as_bytes() == expected.pixels(), "{name}, {route}: other pixels");
            }
            (Err(Error::OverLimit { .. }), Err(ImageError::Limits(_))) => {}
            (Err(expected), Err(error)) => {
                assert_eq!(cause(&error), Some(*expected), "{name}, {route}: {error}")
            }
            (expected, result) => panic!("{name}, {route}: {:?}, not {expected:?}", result.map(drop)),
        }
    }
}
