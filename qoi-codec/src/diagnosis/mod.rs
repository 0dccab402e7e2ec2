//! Names the mistake in an encoder's output, and says what to change.
//!
//! ```
//! use qoi_codec::diagnosis::{CauseKind, Diagnosis, Reference};
//! use qoi_codec::{Channels, Colorspace, Header};
//!
//! let (header, pixels) = (Header::new(4, 1, Channels::Rgb, Colorspace::Srgb)?, [90; 12]);
//! // What your encoder wrote for those pixels.
//! let file = b"qoif\0\0\0\x04\0\0\0\x01\x03\0\xfe\x5a\x5a\x5a\xc3\0\0\0\0\0\0\0\x01";
//!
//! let diagnosis = Diagnosis::new(file, Some(Reference::new(header, &pixels)?));
//! let cause = diagnosis.causes()[0];
//! assert_eq!(cause.kind(), CauseKind::RunBias);
//! assert_eq!(cause.to_string(), "A RUN stores its length minus 1. This file stores the length itself.");
//! # Ok::<(), qoi_codec::Error>(())
//! ```
//!
//! A mistake is the specification with one rule changed. It is named when that reading explains the file:
//! with a [`Reference`], when it gives the reference's pixels; without one, when it ends exactly on the last
//! pixel and the end marker, and the true reading does not. No cause is no proof that a file is right, so
//! compare the decoded pixels too.

mod alone;
mod arrangement;
mod cancel;
mod cause;
mod framing;
mod habits;
mod hash;
mod replay;

use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::sync::atomic::AtomicBool;

pub use cause::{Cause, CauseKind};

use crate::header::HEADER_LEN;
use crate::level::Engine;
use crate::outline::identify;
use crate::{Channels, Error, Format, Header};
use cancel::Cancel;
use cause::Mistake;
use framing::Framing;

/// The picture that an encoder was given.
#[derive(Clone, Copy, Debug)]
pub struct Reference<'a> {
    header: Header,
    pixels: &'a [u8],
}

impl<'a> Reference<'a> {
    /// Takes rows from the top, with the header's channels and no padding.
    ///
    /// # Errors
    ///
    /// [`Error::PixelsMismatch`] if `pixels` has another length.
    pub fn new(header: Header, pixels: &'a [u8]) -> Result<Self, Error> {
        if header.decoded_len() == Some(pixels.len()) {
            return Ok(Self { header, pixels });
        }
        let expected = header.pixel_count().saturating_mul(header.channels() as u64);
        Err(Error::PixelsMismatch { len: pixels.len() as u64, expected })
    }

    fn rgba(self) -> Cow<'a, [[u8; 4]]> {
        match self.header.channels() {
            Channels::Rgba => self.pixels.as_chunks().0.into(),
            Channels::Rgb => self.pixels.as_chunks().0.iter().map(|&[r, g, b]| [r, g, b, 255]).collect(),
        }
    }
}

/// What an encoder did wrong, as far as that can be told without guessing.
#[derive(Clone, Debug, Default)]
pub struct Diagnosis {
    causes: Vec<Cause>,
    explains_reference: bool,
    repaired: Option<Vec<u8>>,
}

impl Diagnosis {
    /// Diagnoses any bytes. A sound file of the right pixels has no cause, and nor has any format but QOI 1.0.
    ///
    /// It takes memory in proportion to the file and the reference, whatever size the header declares.
    pub fn new(file: &[u8], reference: Option<Reference<'_>>) -> Self {
        Self::cancellable(file, reference, &AtomicBool::new(false)).expect("nothing else can set this flag")
    }

    /// As [`new`](Self::new), but gives up with `None` soon after `cancel` is set.
    pub fn cancellable(file: &[u8], reference: Option<Reference<'_>>, cancel: &AtomicBool) -> Option<Self> {
        let cancel = Cancel(cancel);
        let is_other_format =
            identify(file, Engine::best(None)).is_ok_and(|(_, format)| format != Format::Qoi);
        let diagnosis = match reference {
            _ if is_other_format => Self::default(),
            None => alone::diagnose(file, cancel).into(),
            Some(reference) => match explain(file, reference, cancel) {
                Some(mistakes) => Self {
                    explains_reference: !mistakes.is_empty(),
                    causes: causes(mistakes),
                    repaired: None,
                },
                None => alone::diagnose(file, cancel).despite_reference().into(),
            },
        };
        (!cancel.is_set()).then_some(diagnosis)
    }

    /// The mistakes that the file shows, the likeliest first. It is empty rather than a guess.
    pub fn causes(&self) -> &[Cause] {
        &self.causes
    }

    /// Whether there are causes, and the file holds the reference's pixels once they are allowed for.
    pub const fn explains_reference(&self) -> bool {
        self.explains_reference
    }

    /// The sound file that the encoder meant to write, if the file alone makes that certain.
    /// It is `None` where the reference is explained, as that is then the picture.
    pub fn repaired(&self) -> Option<&[u8]> {
        self.repaired.as_deref()
    }
}

impl From<alone::Verdict> for Diagnosis {
    fn from(verdict: alone::Verdict) -> Self {
        Self { causes: causes(verdict.mistakes), explains_reference: false, repaired: verdict.repaired }
    }
}

/// One cause of each kind.
fn causes(mistakes: Vec<Mistake>) -> Vec<Cause> {
    let mut causes: Vec<Cause> = Vec::new();
    for cause in mistakes.into_iter().map(Cause) {
        if causes.iter().all(|other| other.kind() != cause.kind()) {
            causes.push(cause);
        }
    }
    causes
}

/// The mistakes that together lead from the reference to the file, if any do.
fn explain(file: &[u8], reference: Reference<'_>, cancel: Cancel<'_>) -> Option<Vec<Mistake>> {
    let (pixels, size) = (reference.rgba(), (reference.header.width(), reference.header.height()));
    Framing::all(file).find_map(|mut framing| {
        framing.take_size(size)?;
        let rest = arrangement::explain(&framing.file, framing.header, &pixels, cancel)
            .or_else(|| replay::explain(&framing.file[HEADER_LEN..], &pixels, cancel))?;
        Some([framing.mistakes, rest].concat())
    })
}
