//! What follows the last pixel, and what that says about the file.

pub(crate) const END_MARKER: [u8; 8] = [0, 0, 0, 0, 0, 0, 0, 1];

/// The verdict on the bytes around the end of the last op.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    /// The end marker, perhaps with more bytes after it.
    Marker,
    /// Nothing, the start of the marker, or eight zeros; then the end of the file.
    BadMarker,
    /// The last `bytes` of the ops belong to the marker, so the file lacks some pixels.
    MarkerTakenForOps { bytes: usize },
    /// Anything else.
    MoreOps,
}

impl Ending {
    /// Bytes after the ops that settle the verdict: a marker's worth, and one to see if the file goes on.
    pub const LOOKAHEAD: usize = END_MARKER.len() + 1;

    /// Judges `rest`, which follows `ops` once they have given every pixel.
    /// Only the last eight bytes of `ops` and the first [`Self::LOOKAHEAD`] of `rest` matter.
    pub fn judge(ops: &[u8], rest: &[u8]) -> Self {
        if rest.starts_with(&END_MARKER) {
            return Self::Marker;
        }
        let straddles =
            |&bytes: &usize| ops.ends_with(&END_MARKER[..bytes]) && rest.starts_with(&END_MARKER[bytes..]);
        if let Some(bytes) = (1..=END_MARKER.len()).find(straddles) {
            Self::MarkerTakenForOps { bytes }
        } else if rest.len() < Self::LOOKAHEAD && rest.iter().all(|&byte| byte == 0) {
            Self::BadMarker
        } else {
            Self::MoreOps
        }
    }
}
