//! What is done to the encoder: harmless choices, the table's mistakes, and mistakes outside it.

use crate::encoder::Step::{Diff, Index, Luma, Rgb, Run};
use crate::encoder::{Encoder, Picture, Rgba, diff, luma};

pub type Change = fn(&mut Encoder);

/// Choices that the specification leaves free.
pub const STYLES: &[(&str, Change)] = &[
    ("as the reference encoder", |_| {}),
    ("INDEX last", |e| e.order = &[Run, Diff, Luma, Index, Rgb]),
    ("no INDEX", |e| e.order = &[Run, Diff, Luma, Rgb]),
    ("no DIFF or RGB", |e| e.order = &[Run, Index, Luma]),
    ("literals only", |e| e.order = &[Rgb]),
    ("runs fill a slot", |e| e.stores_after = |_| true),
    ("short runs", |e| e.max_run = 32),
];

/// The name of the cause, and of the variation.
pub const IN_THE_TABLE: &[(&str, &str, Change)] = &[
    ("little-endian-header", "", |e| e.size = |w, h| [w.to_le_bytes(), h.to_le_bytes()]),
    ("sides-swapped", "", |e| e.size = |w, h| [h.to_be_bytes(), w.to_be_bytes()]),
    ("text-mode", "", |e| e.finish = text_mode),
    ("run-bias", "up to 61", |e| run_bias(e, 61, |length| length)),
    ("run-bias", "up to 32", |e| run_bias(e, 32, |length| length)),
    ("run-bias", "up to 62", |e| run_bias(e, 62, |length| length)),
    ("run-bias", "plus 1", |e| run_bias(e, 60, |length| length + 1)),
    ("run-bias", "ended runs only", |e| e.ended_run = |length| length),
    ("run-too-long", "63", |e| e.max_run = 63),
    ("run-too-long", "64", |e| e.max_run = 64),
    ("run-too-long", "no limit", |e| e.max_run = usize::MAX),
    ("unflushed-run", "", |e| e.flushes = false),
    ("hash", "no alpha", |e| e.hash = |[r, g, b, _]| r * 3 + g * 5 + b * 7),
    ("hash", "alpha 255", |e| e.hash = |[r, g, b, _]| r * 3 + g * 5 + b * 7 + 255 * 11),
    ("hash", "XOR", |e| e.hash = |[r, g, b, a]| r ^ g ^ b ^ a),
    ("hash", "factors reversed", |e| e.hash = |[r, g, b, a]| r * 11 + g * 7 + b * 5 + a * 3),
    ("hash", "one factor", |e| e.hash = |[r, g, b, a]| r * 3 + g * 5 + b * 9 + a * 11),
    ("hash", "precedence", |e| e.hash = |[r, g, b, a]| (r * 3 + g * 5 + b * 7 + a * 11) & 64 | r),
    ("hash", "% 61", |e| e.hash = |[r, g, b, a]| (r * 3 + g * 5 + b * 7 + a * 11) % 61),
    ("hash", "plus 1", |e| e.hash = |[r, g, b, a]| r * 3 + g * 5 + b * 7 + a * 11 + 1),
    ("hash", "scrambled", |e| e.hash = |[r, g, b, a]| ((r << 8 | g) * 40_503 + b * 977 + a * a) >> 5),
    ("start-state", "zeros", |e| e.start = |_| [0; 4]),
    ("start-state", "white", |e| e.start = |_| [255; 4]),
    ("start-state", "grey", |e| e.start = |_| [128, 128, 128, 255]),
    ("start-state", "the first pixel", |e| e.start = |first| first),
    ("start-state", "black index", |e| e.index = [[0, 0, 0, 255]; 64]),
    ("start-state", "white index", |e| e.index = [[255; 4]; 64]),
    ("diff-bias", "none", |e| e.diff = diff),
    ("diff-bias", "1", |e| e.diff = |change| diff(change.map(|it| it + 1))),
    ("diff-bias", "1, from -1", |e| {
        e.diff = |change| diff(change.map(|it| it + 1));
        e.diff_range = [-1, 2];
    }),
    ("diff-bias", "subtracted", |e| e.diff = |change| diff(change.map(|it| 2 - it))),
    ("diff-bias", "reversed", |e| {
        e.change = |step, change| change.map(|it| if step == Diff { -it } else { it })
    }),
    ("diff-bias", "blue only", |e| e.diff = |[r, g, b]| diff([r + 2, g + 2, b])),
    ("diff-bias", "none, unmasked", |e| e.diff = |[r, g, b]| 0x40 | r << 4 | g << 2 | b),
    ("diff-bias", "1, added", |e| e.diff = |[r, g, b]| 0x40 + (r + 1) * 16 + (g + 1) * 4 + b + 1),
    ("luma-bias", "none", |e| e.luma = |[g, r, b]| luma(g, r, b)),
    ("luma-bias", "31 and 7", |e| e.luma = |[g, r, b]| luma(g + 31, r + 7, b + 7)),
    ("luma-bias", "green 16", |e| e.luma = |[g, r, b]| luma(g + 16, r + 8, b + 8)),
    ("luma-bias", "dg - dr", |e| e.luma = |[g, r, b]| luma(g + 32, 8 - r, 8 - b)),
    ("luma-bias", "reversed", |e| {
        e.change = |step, change| change.map(|it| if step == Luma { -it } else { it })
    }),
    ("luma-bias", "none, unmasked", |e| e.luma = |[g, r, b]| [0x80 | g, r << 4 | b]),
    ("luma-bias", "7, unmasked", |e| e.luma = |[g, r, b]| [0x80 | (g + 32), (r + 7) << 4 | (b + 7)]),
    ("luma-order", "", |e| e.luma = |[g, r, b]| luma(g + 32, b + 8, r + 8)),
    ("alpha", "DIFF and LUMA", |e| e.blind_to_alpha = &[Diff, Luma]),
    ("alpha", "DIFF", |e| e.blind_to_alpha = &[Diff]),
    ("alpha", "RGB", |e| e.blind_to_alpha = &[Rgb]),
    ("alpha", "RUN", |e| e.blind_to_alpha = &[Run]),
    ("alpha", "INDEX", |e| e.blind_to_alpha = &[Index]),
    ("alpha", "every op", |e| e.blind_to_alpha = &[Run, Index, Diff, Luma, Rgb]),
    ("alpha", "never read", |e| e.pixel = |[r, g, b, _]| [r, g, b, 255]),
    ("channel-order", "BGRA", |e| e.pixel = |[r, g, b, a]| [b, g, r, a]),
    ("channel-order", "GRBA", |e| e.pixel = |[r, g, b, a]| [g, r, b, a]),
    ("channel-order", "ARGB", |e| e.pixel = |[r, g, b, a]| [a, r, g, b]),
    ("channel-order", "ABGR", |e| e.pixel = |[r, g, b, a]| [a, b, g, r]),
    ("flipped-rows", "", |e| e.prepare = flip),
    ("premultiplied", "down", |e| e.pixel = |pixel| multiplied(pixel, |c, a| c * a / 255)),
    ("premultiplied", "rounded", |e| e.pixel = |pixel| multiplied(pixel, |c, a| (c * a + 127) / 255)),
    ("premultiplied", "shifted", |e| e.pixel = |pixel| multiplied(pixel, |c, a| (c * (a + 1)) >> 8)),
    ("premultiplied", "floats", |e| {
        e.pixel = |pixel| multiplied(pixel, |c, a| (c as f32 * (a as f32 / 255.0)) as u32);
    }),
];

pub const OUTSIDE_THE_TABLE: &[(&str, Change)] = &[
    ("DIFF's fields in another order", |e| e.diff = |[r, g, b]| diff([b + 2, g + 2, r + 2])),
    ("DIFF reaches 2", |e| e.diff_range = [-2, 2]),
    ("LUMA not relative to green", |e| e.luma = |[g, r, b]| luma(g + 32, r + g + 8, b + g + 8)),
    ("LUMA's bytes swapped", |e| e.luma = |[g, r, b]| [(r + 8) << 4 | (b + 8), 0x80 | (g + 32)]),
    ("DIFF with INDEX's tag", |e| e.diff = |change| diff(change.map(|it| it + 2)) & 63),
    ("RGB's bytes reversed", |e| e.rgb = |[r, g, b, _]| [b, g, r]),
    ("DIFF stores nothing", |e| e.stores_after = |step| !matches!(step, Run | Diff)),
    ("INDEX leaves the previous pixel", |e| e.moves_on_after = |step| step != Index),
    ("mirrored", |e| e.prepare = |it| it.pixels.chunks_mut(it.width).for_each(<[_]>::reverse)),
    ("inverted", |e| e.pixel = |[r, g, b, a]| [!r, !g, !b, a]),
    ("a level darker", |e| {
        e.pixel = |[r, g, b, a]| [r.saturating_sub(1), g.saturating_sub(1), b.saturating_sub(1), a]
    }),
    ("low bits cleared", |e| e.pixel = |[r, g, b, a]| [r & !3, g & !3, b & !3, a]),
    ("red twice", |e| e.pixel = |[r, _, b, a]| [r, r, b, a]),
    ("shifted by a pixel", |e| e.prepare = |it| it.pixels.rotate_left(1)),
    ("one pixel changed", |e| e.prepare = |it| it.pixels[it.width * 7 + it.width / 2][1] ^= 0x21),
    ("a hundred pixels left out", |e| e.prepare = |it| drop(it.pixels.drain(500..600))),
    ("a row too many", |e| e.prepare = |it| it.pixels.extend_from_within(..it.width)),
    ("a bit flipped", |e| {
        e.finish = |file| *file.iter_mut().rev().skip(40).find(|it| **it < 0xc0).unwrap() ^= 1
    }),
    ("cut in half", |e| e.finish = |file| file.truncate(file.len() / 2)),
];

pub fn text_mode(file: &mut Vec<u8>) {
    *file = file.split(|&byte| byte == b'\n').collect::<Vec<_>>().join(&b"\r\n"[..]);
}

fn run_bias(encoder: &mut Encoder, max_run: usize, stored: fn(usize) -> usize) {
    (encoder.max_run, encoder.full_run, encoder.ended_run) = (max_run, stored, stored);
}

fn flip(picture: &mut Picture) {
    picture.pixels = picture.pixels.rchunks(picture.width).flatten().copied().collect();
}

fn multiplied([r, g, b, a]: Rgba, product: fn(u32, u32) -> u32) -> Rgba {
    let [r, g, b] = [r, g, b].map(|channel| product(channel.into(), a.into()) as u8);
    [r, g, b, a]
}

/// The variation with this cause and name.
pub fn mistake(cause: &str, name: &str) -> Change {
    IN_THE_TABLE.iter().find(|it| (it.0, it.1) == (cause, name)).expect("it is in the table").2
}
