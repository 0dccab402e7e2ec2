//! The incremental coders and the `Read` and `Write` adapters, in any split.

use std::io::{self, BufRead, BufReader, ErrorKind, Read, Write};

use proptest::prelude::*;
use qoi_codec::io::{Reader, Writer};
use qoi_codec::stream::{Decoder, Encoder};
use qoi_codec::{Channels, DecodeOptions, EncodeOptions, Error, Header, VectorLevel};

use crate::oracle;
use crate::scripts::{Mix, Passage, Played, Script, scripts, seeded};

/// Feeds `pieces` to a decoder that writes at most `room` bytes at a time.
pub fn decode<'a>(
    options: DecodeOptions,
    pieces: impl IntoIterator<Item = &'a [u8]>,
    room: usize,
) -> Result<Vec<u8>, Error> {
    let (mut decoder, mut pixels, mut buffer) = (Decoder::with_options(options), Vec::new(), vec![0; room]);
    for mut piece in pieces {
        loop {
            let progress = decoder.decode(piece, &mut buffer)?;
            piece = &piece[progress.read..];
            pixels.extend(&buffer[..progress.written]);
            if progress.written == 0 {
                assert!(piece.is_empty() || decoder.is_done(), "the decoder stalled");
                break;
            }
        }
    }
    decoder.finish().map(|()| pixels)
}

pub fn encode<'a>(
    header: Header,
    options: EncodeOptions,
    pieces: impl IntoIterator<Item = &'a [u8]>,
    room: usize,
) -> Vec<u8> {
    let (mut encoder, mut file, mut buffer) =
        (Encoder::with_options(header, options).unwrap(), Vec::new(), vec![0; room]);
    for mut piece in pieces {
        loop {
            let progress = encoder.encode(piece, &mut buffer);
            piece = &piece[progress.read..];
            file.extend(&buffer[..progress.written]);
            if progress.written == 0 {
                assert!(piece.is_empty() || encoder.is_done(), "the encoder stalled");
                break;
            }
        }
    }
    assert!(encoder.is_done());
    file
}

pub fn levels() -> impl Strategy<Value = VectorLevel> {
    prop::sample::select(VectorLevel::available().collect::<Vec<_>>())
}

pub fn sizes() -> impl Strategy<Value = usize> {
    prop_oneof![1..9usize, 1..700usize, 1..40_000usize]
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn any_split_decodes_as_the_model(
        script in scripts(2500), level in levels(), piece in sizes(), room in sizes(), to_rgb: bool,
    ) {
        let Played { header, file, pixels } = script.play();
        let channels = if to_rgb { Channels::Rgb } else { Channels::Rgba };
        let options = DecodeOptions::new().max_level(level).channels(channels);
        prop_assert!(decode(options, file.chunks(piece), room)? == oracle::convert(&pixels, header.channels(), channels));
    }

    #[test]
    fn any_split_encodes_as_the_model(script in scripts(1500), level in levels(), piece in sizes(), room in sizes()) {
        let Played { header, pixels, .. } = script.play();
        let file = encode(header, EncodeOptions::new().max_level(level), pixels.chunks(piece), room);
        prop_assert!(file == oracle::encode(header, &pixels));
    }

    #[test]
    fn several_images_are_read_from_one_stream(scripts in prop::collection::vec(scripts(300), 1..4), piece in sizes()) {
        let images: Vec<_> = scripts.iter().map(Script::play).collect();
        let mut stream = Vec::new();
        for image in &images {
            let mut writer = Writer::new(&mut stream, image.header)?;
            image.pixels.chunks(piece).try_for_each(|piece| writer.write_all(piece))?;
            writer.finish()?;
        }
        let mut stream = BufReader::with_capacity(piece, &stream[..]);
        for image in &images {
            let (mut reader, mut pixels) = (Reader::new(&mut stream)?, vec![0; image.pixels.len()]);
            reader.read_exact(&mut pixels)?;
            prop_assert!(reader.header() == image.header && pixels == image.pixels);
        }
        prop_assert!(stream.fill_buf()?.is_empty());
    }
}

fn sample(mix: Mix, ops: usize) -> Played {
    Script { channels: Channels::Rgba, passages: vec![Passage { mix, ops, seed: 3 }] }.play()
}

#[test]
fn a_split_at_every_byte_changes_nothing() {
    let Played { header, file, pixels } = sample(Mix::Sprite, 1200);
    let encoded = oracle::encode(header, &pixels);
    for level in VectorLevel::available() {
        for at in 0..=file.len() {
            let pieces = <[_; 2]>::from(file.split_at(at));
            assert!(
                decode(DecodeOptions::new().max_level(level), pieces, 1 << 16).unwrap() == pixels,
                "{level:?}, {at}"
            );
        }
        for at in 0..=pixels.len() {
            let pieces = <[_; 2]>::from(pixels.split_at(at));
            assert!(
                encode(header, EncodeOptions::new().max_level(level), pieces, 1 << 14) == encoded,
                "{level:?}, {at}"
            );
        }
    }
}

#[test]
fn the_coders_keep_under_a_kilobyte() {
    assert!(size_of::<Decoder>() < 1024 && size_of::<Encoder>() < 1024);
}

/// Passes three bytes at a time, and fails with `kind` before each of them.
struct Fitful<T> {
    inner: T,
    kind: ErrorKind,
    has_failed: bool,
}

impl<T> Fitful<T> {
    fn allowance(&mut self, len: usize) -> io::Result<usize> {
        self.has_failed = !self.has_failed;
        if self.has_failed { Err(self.kind.into()) } else { Ok(len.min(3)) }
    }
}

impl Read for Fitful<&[u8]> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        let len = self.allowance(bytes.len())?;
        self.inner.read(&mut bytes[..len])
    }
}

impl Write for Fitful<Vec<u8>> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let len = self.allowance(bytes.len())?;
        self.inner.write(&bytes[..len])
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn retry<T>(mut attempt: impl FnMut() -> io::Result<T>) -> T {
    loop {
        match attempt() {
            Err(error) if error.kind() == ErrorKind::WouldBlock => {}
            result => return result.unwrap(),
        }
    }
}

#[test]
fn nothing_is_lost_when_io_is_interrupted_or_would_block() {
    let Played { header, file, pixels } = sample(Mix::AlphaNoise, 30_000);
    for kind in [ErrorKind::Interrupted, ErrorKind::WouldBlock] {
        let body = BufReader::new(Fitful { inner: &file[14..], kind, has_failed: false });
        let (mut reader, mut read) = (Reader::new(file[..14].chain(body)).unwrap(), Vec::new());
        retry(|| reader.read_to_end(&mut read));
        assert!(read == pixels);

        let mut writer = Writer::new(Fitful { inner: Vec::new(), kind, has_failed: false }, header).unwrap();
        let mut rest = &pixels[..];
        while !rest.is_empty() {
            rest = &rest[retry(|| writer.write(rest))..];
        }
        retry(|| writer.flush());
        assert!(writer.finish().unwrap().inner == oracle::encode(header, &pixels));
    }
}

#[test]
fn the_writer_refuses_too_few_pixels_and_too_many() {
    let Played { header, pixels, .. } = sample(Mix::Photo, 100);
    let mut short = Writer::new(Vec::new(), header).unwrap();
    short.write_all(&pixels[1..]).unwrap();
    let long = Writer::new(Vec::new(), header).unwrap().write_all(&[&pixels[..], &[0]].concat());
    for error in [short.finish().unwrap_err(), long.unwrap_err()] {
        assert!(
            matches!(error.downcast(), Ok(Error::PixelsMismatch { expected, .. }) if expected == pixels.len() as u64)
        );
    }
}

#[test]
fn the_writer_passes_on_a_full_disk() {
    let Played { header, pixels, .. } = sample(Mix::Photo, 100);
    let mut disk = [0; 50];
    let error = Writer::new(&mut disk[..], header).unwrap().write_all(&pixels).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::WriteZero);
}

#[test]
fn reading_exactly_the_pixels_meets_an_error_after_them() {
    let Played { mut file, mut pixels, .. } = sample(Mix::Photo, 5000);
    file.insert(file.len() - 8, 0x6b);
    let error = Reader::new(&file[..]).unwrap().read_exact(&mut pixels).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidData);
    assert_eq!(error.downcast::<Error>().unwrap(), qoi_codec::decode(&file).unwrap_err());
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_cutter_finds_a_files_end_however_its_bytes_arrive(script in scripts(2500), piece in sizes()) {
        let Played { header, pixels, .. } = script.play();
        let file = qoi_codec::encode(header, &pixels)?;
        let (frames, mut cutter) = (file.repeat(2), qoi_codec::stream::Cutter::new());
        for len in (0..file.len()).step_by(piece) {
            prop_assert_eq!(cutter.file_len(&frames[..len])?, None);
        }
        prop_assert_eq!(cutter.file_len(&frames)?, Some(file.len()));

        let unread = qoi_codec::statistics(&file)?.followed_by(file.len() as u64);
        prop_assert_eq!(unread, qoi_codec::statistics(&frames)?);

        let mut unmarked = frames;
        unmarked[file.len() - 1] = 2;
        prop_assert!(qoi_codec::stream::Cutter::new().file_len(&unmarked).is_err());
    }
}
