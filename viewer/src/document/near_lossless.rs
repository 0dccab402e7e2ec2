//! Standard QOI that is smaller, because colours may move within a bound.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};

use qoi_codec::{EncodeOptions, Header, Layout};

use super::Loss;
use super::container::Compression;

/// Photos about halve, and nothing shows.
pub const DEFAULT_MAX_ERROR: u8 = 4;
pub const MAX_ERROR: u8 = qoi_codec::NearLossless::MAX_ERROR;

/// How far the pixels may change, and how hard to look for a small file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NearLossless {
    pub max_error: u8,
    pub method: u8,
    pub drop_hidden_color: bool,
    /// What the QOI file is then packed in.
    pub compression: Option<Compression>,
}

impl NearLossless {
    /// The unpacked file, or `None` once `cancel` is set. `progress` hears the share that is done, up to 1.
    pub(super) fn encode(
        self,
        header: Header,
        rgba: &[u8],
        threads: bool,
        cancel: &AtomicBool,
        progress: &dyn Fn(f32),
    ) -> Result<Option<Vec<u8>>, qoi_codec::Error> {
        let search = qoi_codec::NearLossless::new(self.max_error)
            .method(self.method)
            .drop_hidden_color(self.drop_hidden_color)
            .options(EncodeOptions::new().layout(Layout::Rgba).threads(threads));
        let outcome = search.encode_with_progress(header, rgba, |done| {
            progress(done as f32 / header.pixel_count() as f32);
            if cancel.load(Ordering::Relaxed) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })?;
        Ok(outcome.continue_value())
    }

    /// What these pixels may lose. Without alpha in the file, no colour is hidden.
    pub(super) fn losses(self, rgba: &[u8], keeps_alpha: bool) -> impl Iterator<Item = Loss> {
        let hides_color = |pixel: &[u8; 4]| matches!(pixel, [.., 0]) && *pixel != [0; 4];
        let drops_color = self.drop_hidden_color && keeps_alpha && rgba.as_chunks().0.iter().any(hides_color);
        let detail = (self.max_error > 0).then_some(Loss::Detail { max_error: self.max_error });
        detail.into_iter().chain(drops_color.then_some(Loss::HiddenColor))
    }
}
