//! Working out how the encoder wrote its runs, from the repeats that the reference has.

use alloc::vec::Vec;

use crate::Pixel;
use crate::diagnosis::cause::Mistake;
use crate::diagnosis::habits::is_run;
use crate::ending::END_MARKER;
use crate::op::{MAX_RUN, op_pixels, tag};

/// What is added to a run's length to store it: when the run is full, and when the repeats end.
/// An encoder writes these in two places, and may have only one of them wrong.
type Biases = (i8, i8);

const RIGHT: Biases = (-1, -1);
const BIASES: [Biases; 6] = [RIGHT, (0, 0), (-1, 0), (0, -1), (1, 1), (-2, -2)];

/// A stretch is all the pixels in a row that repeat the one before.
#[derive(Default)]
pub(super) struct Runs {
    /// Where the last stretch that was measured ends.
    stretch_end: usize,
    /// The place in `BIASES` of those that fitted last. They are tried first.
    favourite: usize,
    right_stretches: u64,
    biased_stretches: u64,
    bias: i8,
    /// Whether a biased run has collided with the tag of RGB, which takes no stray byte.
    has_biased_tag: bool,
    longest: usize,
    unflushed: usize,
    may_ignore_alpha: bool,
}

/// The run ops that cover one stretch.
struct Spelling {
    bytes: usize,
    /// The wrong bias that some of them have.
    bias: Option<i8>,
    longest: usize,
    unflushed: usize,
}

impl Runs {
    /// The bytes and the pixels of the runs that start `ops`, if the pixels at `position` allow for any.
    pub fn take(
        &mut self,
        ops: &[u8],
        pixels: &[[u8; 4]],
        position: usize,
        previous: Pixel,
        ignores_alpha: bool,
    ) -> Option<(usize, usize)> {
        if ops.first()? < &tag::RUN && !ops.starts_with(&END_MARKER) {
            return None;
        }
        let is_alpha_change = |next| Pixel { a: previous.a, ..next } == previous;
        let is_new_stretch = position >= self.stretch_end;
        if is_new_stretch {
            self.stretch_end = position + count_repeats(&pixels[position..], previous, ignores_alpha);
        }
        let (repeats, next) =
            (self.stretch_end - position, pixels.get(self.stretch_end).copied().map(Pixel::from));
        if repeats == 0 {
            self.may_ignore_alpha |= is_run(ops[0]) && next.is_some_and(is_alpha_change);
            return None;
        }
        // White can be spelled with the very bytes of long runs.
        let is_wasteful =
            is_literal(ops, pixels[position].into()) && ops[1..4].iter().any(|&byte| byte < tag::RGB);
        if is_new_stretch && !is_wasteful {
            let mut order = core::iter::once(self.favourite).chain(0..BIASES.len());
            let spelling = match overflowed(ops, repeats, next) {
                Some(spelling) => Some((self.favourite, spelling)),
                None => order.find_map(|place| Some((place, spell(ops, repeats, BIASES[place], next)?))),
            };
            if spelling.as_ref().is_none_or(|(_, spelling)| spelling.bias.is_some()) {
                self.may_ignore_alpha |= next.is_some_and(is_alpha_change);
            }
            if let Some((place, spelling)) = spelling {
                self.favourite = place;
                self.note(&spelling, ops[0]);
                return Some((spelling.bytes, repeats));
            }
        }
        // An encoder need not use runs for all of a stretch, and its last run is clipped.
        let length = usize::from(op_pixels(ops[0]));
        (is_run(ops[0]) && (length <= repeats || next.is_none())).then_some((1, length.min(repeats)))
    }

    fn note(&mut self, spelling: &Spelling, first: u8) {
        match spelling.bias {
            Some(bias) => {
                (self.bias, self.biased_stretches) = (bias, self.biased_stretches + 1);
                self.has_biased_tag |= first >= tag::RGB && spelling.bytes > 1;
            }
            None => self.right_stretches += u64::from(spelling.bytes > 0),
        }
        self.longest = self.longest.max(spelling.longest);
        self.unflushed = spelling.unflushed;
    }

    /// Whether a run that did not fit ended at a change of alpha alone.
    pub const fn may_ignore_alpha(&self) -> bool {
        self.may_ignore_alpha
    }

    /// `None` if a length or two are off among right ones.
    pub fn verdict(&self) -> Option<Vec<Mistake>> {
        let mut mistakes = Vec::new();
        if self.biased_stretches > 0 {
            (self.biased_stretches > self.right_stretches || self.has_biased_tag).then_some(())?;
            mistakes.push(Mistake::RunBias { bias: self.bias, is_partial: self.right_stretches > 0 });
        }
        mistakes
            .extend((self.longest > MAX_RUN.into()).then_some(Mistake::RunTooLong { pixels: self.longest }));
        mistakes
            .extend((self.unflushed > 0).then_some(Mistake::UnflushedRun { pixels: self.unflushed as u64 }));
        Some(mistakes)
    }
}

/// Whether `ops` starts with `pixel` as RGB or RGBA.
#[inline]
pub(super) fn is_literal(ops: &[u8], pixel: Pixel) -> bool {
    match *ops {
        [tag::RGB, r, g, b, ..] => Pixel { r, g, b, ..pixel } == pixel,
        [tag::RGBA, r, g, b, a, ..] => Pixel { r, g, b, a } == pixel,
        _ => false,
    }
}

fn count_repeats(pixels: &[[u8; 4]], previous: Pixel, ignores_alpha: bool) -> usize {
    let (previous, mask) =
        (u32::from_le_bytes(previous.into()), u32::MAX >> if ignores_alpha { 8 } else { 0 });
    let change = |pixel: &[u8; 4]| (u32::from_le_bytes(*pixel) ^ previous) & mask;
    // Branching once for a block lets the compiler use vectors.
    let blocks = pixels.as_chunks::<16>().0.iter();
    let whole =
        16 * blocks.take_while(|block| block.iter().fold(0, |any, pixel| any | change(pixel)) == 0).count();
    whole + pixels[whole..].iter().take_while(|pixel| change(pixel) == 0).count()
}

/// Reads the start of `ops` as exactly `repeats` pixels, after which comes `next`.
fn spell(ops: &[u8], repeats: usize, (full, ending): Biases, next: Option<Pixel>) -> Option<Spelling> {
    let length = |byte: u8, bias: i8| usize::from(byte.wrapping_add_signed(-1 - bias) % 64) + 1;
    let (mut left, mut spelling) = (repeats, Spelling { bytes: 0, bias: None, longest: 0, unflushed: 0 });
    while left > 0 {
        let (taken, rest) = ops.split_at(spelling.bytes);
        if next.is_none() && rest.starts_with(&END_MARKER) {
            // A run that was cut short has been flushed, and the pixels after it are lost in another way.
            let is_open = match *taken {
                [] => true,
                [.., before, last] if before != last => false,
                [last] if last < tag::RGB - 1 => false,
                _ => left <= spelling.longest,
            };
            return is_open.then_some(Spelling { unflushed: left, ..spelling });
        }
        let byte = *rest.first().filter(|&&byte| byte >= tag::RUN)?;
        let bias = if length(byte, ending) == left { ending } else { full };
        left = left.checked_sub(length(byte, bias))?;
        spelling.bytes += 1;
        spelling.longest = spelling.longest.max(length(byte, bias));
        spelling.bias = spelling.bias.or((bias != RIGHT.0).then_some(bias));
    }
    // Under the wrong biases, the repeats can run out before the runs do.
    let rest = &ops[spelling.bytes..];
    let is_full_run =
        |byte| byte == ops[0] && spelling.bytes > 1 && !next.is_some_and(|next| is_literal(rest, next));
    let goes_on = rest.first().is_some_and(|&byte| is_run(byte) || is_full_run(byte));
    (!goes_on).then_some(spelling)
}

/// One op for a whole stretch, by an encoder that never ends a run for its length.
fn overflowed(ops: &[u8], repeats: usize, next: Option<Pixel>) -> Option<Spelling> {
    let is_alone = || ops.get(1) < Some(&tag::RUN) || next.is_some_and(|next| is_literal(&ops[1..], next));
    let is_one_op = repeats > 64 && ops[0] == tag::RUN | (repeats - 1) as u8 && is_alone();
    is_one_op.then_some(Spelling { bytes: 1, bias: None, longest: repeats, unflushed: 0 })
}
