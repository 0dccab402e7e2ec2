//! Sound files of the wrong pixels: the reference, as it lay in the encoder's memory.

use alloc::vec::Vec;

use super::cancel::Cancel;
use super::cause::Mistake;
use crate::level::Engine;
use crate::outline::Outline;
use crate::{Channels, DecodeOptions, Format, Header};

const RGBA: [usize; 4] = [0, 1, 2, 3];

/// A way from the reference's pixels to the file's.
#[derive(Clone, Copy)]
struct Arrangement {
    /// The reference's channel that each of the file's holds.
    order: [usize; 4],
    is_flipped: bool,
    product: Option<Product>,
    is_opaque: bool,
}

/// How colour times alpha is brought back to a byte.
#[derive(Clone, Copy)]
enum Product {
    /// Divided by 255, and rounded in any way.
    Divided,
    /// Divided by 256, which darkens even opaque pixels.
    Shifted,
}

/// Both pictures, of one size.
struct Pair<'a> {
    found: &'a [[u8; 4]],
    reference: &'a [[u8; 4]],
    width: usize,
}

/// The mistakes that turn `reference` into the pixels of a file of its size: none if they are the same.
pub(super) fn explain(
    file: &[u8],
    header: Header,
    reference: &[[u8; 4]],
    cancel: Cancel<'_>,
) -> Option<Vec<Mistake>> {
    // Ops that do not end with the image are a mistake of another kind, even where the pixels agree.
    let outline = Outline::new(file, header, Format::Qoi, Engine::best(None));
    if outline.damage.is_some() || outline.pixels != header.pixel_count() {
        return None;
    }
    let image = DecodeOptions::new().channels(Channels::Rgba).max_pixels(u64::MAX).decode(file).ok()?;
    let pair = Pair { found: image.pixels().as_chunks().0, reference, width: header.width() as usize };
    if pair.found == reference {
        return Some(Vec::new());
    }

    // A pixel that refutes one arrangement refutes most, so few of them need a pass over the picture.
    let mut witnesses: Vec<usize> = (0..64).map(|part| reference.len() / 64 * part).collect();
    let arrangement = Arrangement::all().into_iter().find(|&arrangement| {
        !cancel.is_set()
            && witnesses.iter().all(|&position| pair.fits_at(arrangement, position))
            && pair.first_misfit(arrangement).inspect(|&position| witnesses.push(position)).is_none()
    })?;

    let mut mistakes = Vec::new();
    mistakes.extend((arrangement.order != RGBA).then_some(Mistake::ChannelOrder(arrangement.order)));
    mistakes.extend(arrangement.is_flipped.then_some(Mistake::FlippedRows));
    if arrangement.product.is_some() {
        // Being a level darker throughout is no sign of alpha.
        let mut dimmed = reference
            .iter()
            .filter(|&&[r, g, b, a]| usize::from(r.max(g).max(b)) * usize::from(255 - a) >= 255);
        let only_hidden = dimmed.next()?[3] == 0 && dimmed.all(|pixel| pixel[3] == 0);
        mistakes.push(Mistake::Premultiplied { only_hidden });
    }
    // A header of three channels says that alpha was dropped on purpose.
    if arrangement.is_opaque && header.channels() == Channels::Rgba {
        mistakes.push(Mistake::AlphaDropped);
    }
    Some(mistakes)
}

impl Arrangement {
    /// Those with the fewest mistakes come first.
    fn all() -> Vec<Self> {
        let orders = (0..256).map(|code| [6, 4, 2, 0].map(|shift| code >> shift & 3));
        let mut all = Vec::new();
        for order in orders.filter(|order| RGBA.iter().all(|channel| order.contains(channel))) {
            for product in [None, Some(Product::Divided), Some(Product::Shifted)] {
                for (is_flipped, is_opaque) in [(false, false), (true, false), (false, true), (true, true)] {
                    // With the fourth channel lost, only real layouts can be told from a channel that is stuck.
                    if !is_opaque || order[3] == 3 || order[0] == 3 {
                        all.push(Self { order, is_flipped, product, is_opaque });
                    }
                }
            }
        }
        all.sort_by_key(|&Self { order, is_flipped, product, is_opaque }| {
            let mistakes = [order != RGBA, is_flipped, product.is_some(), is_opaque];
            (mistakes.into_iter().filter(|&is_made| is_made).count(), order[3] != 3, order[1] != 1)
        });
        all
    }

    #[inline]
    fn fits(self, found: [u8; 4], reference: [u8; 4]) -> bool {
        let alpha = i32::from(reference[3]);
        let holds = |place: usize| {
            let (found, value) = (i32::from(found[place]), i32::from(reference[self.order[place] % 4]));
            match self.product.filter(|_| self.order[place] != 3) {
                None => found == value,
                Some(_) if alpha == 0 => found == 0,
                Some(Product::Divided) if alpha == 255 => found == value,
                // Floating point can fall just short of a whole number, and lose a full level.
                Some(Product::Divided) => (-255..255).contains(&(255 * found - value * alpha)),
                Some(Product::Shifted) => (-255..=128).contains(&(256 * found - value * alpha)),
            }
        };
        holds(0) && holds(1) && holds(2) && if self.is_opaque { found[3] == 255 } else { holds(3) }
    }
}

impl Pair<'_> {
    /// The reference's row that belongs to the file's row `y`.
    fn reference_row(&self, arrangement: Arrangement, y: usize) -> &[[u8; 4]] {
        let start =
            if arrangement.is_flipped { self.found.len() - (y + 1) * self.width } else { y * self.width };
        &self.reference[start..][..self.width]
    }

    fn fits_at(&self, arrangement: Arrangement, position: usize) -> bool {
        let row = self.reference_row(arrangement, position / self.width);
        arrangement.fits(self.found[position], row[position % self.width])
    }

    fn first_misfit(&self, arrangement: Arrangement) -> Option<usize> {
        let is_plain = arrangement.order == RGBA && arrangement.product.is_none();
        self.found.chunks(self.width).enumerate().find_map(|(y, found)| {
            let reference = self.reference_row(arrangement, y);
            if is_plain && !arrangement.is_opaque && found == reference {
                return None;
            }
            let mut last = None;
            let x = found.iter().zip(reference).position(|(&found, &reference)| {
                last.replace((found, reference)) != Some((found, reference))
                    && !arrangement.fits(found, reference)
            })?;
            Some(y * self.width + x)
        })
    }
}
