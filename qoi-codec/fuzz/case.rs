//! What a fuzzer's bytes stand for: twelve choices, and then a file's ops.

use qoi_codec::{Channels, DecodeOptions, Format, VectorLevel};

use crate::frame::frame;

/// Above what `frame` declares, so that only a damaged header is over it.
pub const MAX_PIXELS: u64 = 50_000;

pub struct Case {
    pub file: Vec<u8>,
    /// What to decode to, if not the file's own channels.
    pub channels: Option<Channels>,
    /// Lengths for the pieces of the input and the output, in turn.
    pieces: [u8; 3],
}

impl Case {
    pub fn new(formats: &[Format], input: &[u8]) -> Self {
        let mut choices = [0; 12];
        let (given, ops) = input.split_at(input.len().min(choices.len()));
        choices[..given.len()].copy_from_slice(given);
        let [shape, fit, ending, flags, kind, repeats, harm, place, value, pieces @ ..] = choices;

        // Repeats carry a short input across many blocks and checkpoints.
        let ops = ops.repeat(usize::from(repeats.saturating_sub(191)).max(1));
        let mut file =
            frame(formats[usize::from(kind / 4) % formats.len()], [shape, fit, ending, flags], &ops);
        let place = usize::from(place) % file.len();
        match harm {
            ..208 => {}
            208..224 => file.truncate(place),
            224..240 => file.truncate(file.len() - place),
            240.. => file[place] = value,
        }
        let channels = [None, None, Some(Channels::Rgb), Some(Channels::Rgba)][usize::from(kind % 4)];
        Self { file, channels, pieces }
    }

    pub fn options(&self, level: VectorLevel) -> DecodeOptions {
        let options = DecodeOptions::new().max_pixels(MAX_PIXELS).max_level(level);
        self.channels.map_or(options, |channels| options.channels(channels))
    }

    /// Lengths from 1 to 65,026, without end. The count is odd, so input and output each get all.
    pub fn piece_lengths(&self) -> impl FnMut() -> usize + use<> {
        let lengths = self.pieces.map(usize::from).map(|code| 1 + if code < 32 { code } else { code * code });
        let mut turn = 0;
        move || {
            turn += 1;
            lengths[turn % lengths.len()]
        }
    }
}
