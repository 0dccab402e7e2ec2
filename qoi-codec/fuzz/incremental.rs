//! The incremental decoder and `io::Reader` in any split at every level, and the incremental encoder.

use std::io::{BufReader, Read};

use qoi_codec::stream::{Decoder, Encoder};
use qoi_codec::{EncodeOptions, Error, Format, Header, VectorLevel, io};

use crate::agreement::assert_damage_agrees;
use crate::case::{Case, MAX_PIXELS};
use crate::decode::model_pixels;
use crate::reference::{self, MARKER};

pub fn fuzz(input: &[u8]) {
    assert_streamed_as_by_the_model(&Case::new(&[Format::Qoi], input));
}

pub fn assert_streamed_as_by_the_model(case: &Case) {
    let file = &case.file[..];
    let reading = reference::read(file).filter(|reading| reading.pixel_count() <= MAX_PIXELS);
    let expected = reading.as_ref().map(|reading| model_pixels(case, reading)).unwrap_or_default();
    for level in VectorLevel::available() {
        let (decoder, pixels, unread) = decode_in_pieces(case, level);
        let error = decoder.finish().err();
        let is_possible_draft = matches!(error, Some(Error::PossibleDraft { .. }));
        assert_reader_agrees(case, level, error, &pixels);

        let Some(reading) = &reading else {
            assert!(is_possible_draft || error == case.options(level).decode(file).err(), "{error:?}");
            continue;
        };
        if reading.format != Format::Qoi {
            assert!(error.is_some(), "a draft passed as QOI 1.0");
            assert!(reading.format == Format::Draft12 || decoder.may_be_draft(), "{error:?}");
            continue;
        }
        assert!(pixels.starts_with(&expected), "{level:?} gives other pixels");
        let has_marker = reading.damage.is_none() && file[reading.ops_end()..].starts_with(&MARKER);
        assert_eq!(decoder.is_done(), has_marker);
        if is_possible_draft {
            assert!(!has_marker && decoder.may_be_draft());
        } else {
            assert_damage_agrees(error, reading);
        }
        if has_marker {
            assert_eq!(
                (pixels.len(), unread),
                (expected.len(), file.len() - reading.ops_end() - MARKER.len())
            );
            assert_encoded_in_pieces(case, level, decoder.header().unwrap(), &pixels);
        }
    }
}

/// Returns the decoder, its pixels, and how many bytes it left unread.
fn decode_in_pieces(case: &Case, level: VectorLevel) -> (Decoder, Vec<u8>, usize) {
    let mut decoder = Decoder::with_options(case.options(level));
    let (mut unread, mut pixels, mut next_len) = (&case.file[..], Vec::new(), case.piece_lengths());
    let mut buffer = vec![0; 1 << 16];
    loop {
        let (input, output) = (&unread[..next_len().min(unread.len())], &mut buffer[..next_len()]);
        match decoder.decode(input, output) {
            Ok(progress) if progress.read + progress.written > 0 => {
                unread = &unread[progress.read..];
                pixels.extend(&output[..progress.written]);
            }
            result => {
                assert!(result.is_err() || unread.is_empty() || decoder.is_done(), "{level:?} is stuck");
                assert!(result.err().is_none_or(|error| decoder.finish() == Err(error)));
                return (decoder, pixels, unread.len());
            }
        }
    }
}

fn assert_reader_agrees(case: &Case, level: VectorLevel, error: Option<Error>, pixels: &[u8]) {
    let (input, mut read) = (BufReader::with_capacity(case.piece_lengths()(), &case.file[..]), Vec::new());
    let result = io::Reader::with_options(input, case.options(level))
        .and_then(|mut reader| reader.read_to_end(&mut read));
    assert_eq!(result.err().map(|error| error.downcast::<Error>().unwrap()), error, "{level:?}");
    assert!(error.is_some() || read == pixels, "{level:?} reads other pixels");
}

fn assert_encoded_in_pieces(case: &Case, level: VectorLevel, header: Header, pixels: &[u8]) {
    let mut encoder = Encoder::with_options(header, EncodeOptions::new().max_level(level)).unwrap();
    let (mut unread, mut file, mut next_len) = (pixels, Vec::new(), case.piece_lengths());
    let mut buffer = vec![0; 1 << 16];
    while !encoder.is_done() {
        let progress = encoder.encode(&unread[..next_len().min(unread.len())], &mut buffer[..next_len()]);
        assert!(progress.read + progress.written > 0, "{level:?} is stuck");
        unread = &unread[progress.read..];
        file.extend_from_slice(&buffer[..progress.written]);
    }
    assert!(file == qoi_codec::encode(header, pixels).unwrap(), "{level:?} encodes otherwise in pieces");
}
