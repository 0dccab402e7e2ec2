//! The settings of the encoders that have any.

use eframe::egui::Ui;

use crate::document::compare::candidates;
use crate::document::export::{DEFAULT_METHOD, DEFAULT_QUALITY, Encoding, MAX_METHOD, MAX_QUALITY};
use crate::document::near_lossless::{DEFAULT_MAX_ERROR, MAX_ERROR};
use crate::window::widgets::slider;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Tuning {
    quality: u8,
    max_error: u8,
    method: u8,
}

impl Default for Tuning {
    fn default() -> Self {
        Self { quality: DEFAULT_QUALITY, max_error: DEFAULT_MAX_ERROR, method: DEFAULT_METHOD }
    }
}

impl Tuning {
    pub fn encodings(self) -> Vec<Encoding> {
        candidates(self.quality, self.max_error, &[self.method])
    }

    /// A row of a grid for each setting that one of `encodings` has.
    pub fn sliders(&mut self, ui: &mut Ui, encodings: &[Encoding]) {
        let has = |is_it: fn(&Encoding) -> bool| encodings.iter().any(is_it);
        let has_quality = has(|encoding| matches!(encoding, Encoding::LossyWebP { .. }));
        let has_bound = has(|encoding| matches!(encoding, Encoding::NearLossless(_)));
        let has_method =
            has_quality || has_bound || has(|encoding| matches!(encoding, Encoding::LosslessWebP { .. }));
        for (is_shown, name, value, most, hint) in [
            (
                has_quality,
                "Quality",
                &mut self.quality,
                MAX_QUALITY,
                "For lossy WebP: 0 is smallest, 100 is closest",
            ),
            (
                has_bound,
                "Max error",
                &mut self.max_error,
                MAX_ERROR,
                "For near-lossless QOI: the most that a colour value may move",
            ),
            (has_method, "Method", &mut self.method, MAX_METHOD, "0 is fastest, 6 is smallest"),
        ] {
            if is_shown {
                slider(ui, name, value, most, "").on_hover_text(hint);
                ui.end_row();
            }
        }
    }
}
