//! Finding where one file ends and the next begins.

use crate::ending::END_MARKER;
use crate::header::HEADER_LEN;
use crate::level::Engine;
use crate::outline::Outline;
use crate::scan::{Extent, measure};
use crate::{Error, Header};

/// Finds the end of a QOI 1.0 file among files that lie end to end, without computing a pixel.
///
/// It counts pixels, because ops can spell the end marker. No pixel limit applies.
///
/// ```
/// use qoi_codec::stream::Cutter;
/// # let header = qoi_codec::Header::new(4, 1, qoi_codec::Channels::Rgb, Default::default())?;
/// # let file = qoi_codec::encode(header, &[90; 12])?;
///
/// let frames = file.repeat(3);
/// let mut cutter = Cutter::new();
/// assert_eq!(cutter.file_len(&frames[..20])?, None);
/// assert_eq!(cutter.file_len(&frames)?, Some(file.len()));
/// # Ok::<(), qoi_codec::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Cutter {
    counted: Extent,
}

impl Cutter {
    /// A cutter for one file.
    pub fn new() -> Self {
        Self::default()
    }

    /// The file's length with its end marker, or `None` if that takes more bytes to tell.
    ///
    /// `start` is all that has come so far, from the file's first byte. Each call counts only the
    /// ops that the one before did not have.
    ///
    /// # Errors
    ///
    /// If the header is invalid, or the last pixel is not followed by the end marker.
    pub fn file_len(&mut self, start: &[u8]) -> Result<Option<usize>, Error> {
        let Some(uncounted) = start.get(HEADER_LEN + self.counted.bytes..) else { return Ok(None) };
        let (header, engine) = (Header::parse(start)?, Engine::best(None));
        self.counted += measure(engine, uncounted, header.pixel_count().saturating_sub(self.counted.pixels));
        let ops_end = HEADER_LEN + self.counted.bytes;
        let marker = start[ops_end..].first_chunk().filter(|_| self.counted.pixels >= header.pixel_count());
        match marker {
            None => Ok(None),
            Some(&END_MARKER) => Ok(Some(ops_end + END_MARKER.len())),
            Some(_) => Err(Outline::from_extent(start, header, self.counted, engine)
                .damage
                .unwrap_or(Error::ExcessOps { offset: ops_end as u64 })),
        }
    }
}
