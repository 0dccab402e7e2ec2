//! What the tiles are made from: the picture in each of its views, and the maps.

use std::sync::{Arc, LazyLock};

use eframe::egui::Color32;
use eframe::egui::ecolor::gamma_u8_from_linear_f32;
use fearless_simd::{Level, dispatch};
use qoi_codec::{Channels, OpKind};

use super::resample::{Layer, Sample, add};
use crate::document::Document;
use crate::document::maps::Map;
use crate::window::state::Channel;
use crate::window::state::comparison::Difference;
use crate::window::state::region::position_of;
use crate::window::state::session::Inspection;
use crate::window::widgets::theme::{DIFFERENT, VEIL, cost_color, op_color, opaque};

/// Steps in the table from linear light to sRGB. It is steepest at black, where one step is under one level.
const LINEAR_STEPS: usize = 255 * 16;
/// The least strength of the highlight, so that one wrong pixel shows at any zoom.
const FAINTEST_DIFFERENCE: f32 = 0.6;

/// Samples are red, green, blue and alpha.
pub struct PictureLayer {
    pub document: Arc<Document>,
    pub channel: Channel,
    pub linear: bool,
    /// Under a map, the picture's own colours would pass for the map's.
    pub grey: bool,
    pub applies_profile: bool,
}

impl PictureLayer {
    pub fn plain(document: Arc<Document>) -> Self {
        Self { document, channel: Channel::All, linear: false, grey: false, applies_profile: true }
    }

    /// Colour is then weighted by alpha, or what is invisible would bleed into its neighbours.
    fn is_translucent(&self) -> bool {
        self.channel == Channel::All && self.document.header().channels() == Channels::Rgba
    }

    fn level(&self, value: f32) -> u8 {
        static TO_SRGB: LazyLock<[u8; LINEAR_STEPS + 1]> = LazyLock::new(|| {
            std::array::from_fn(|step| gamma_u8_from_linear_f32(step as f32 / LINEAR_STEPS as f32))
        });
        if self.linear { TO_SRGB[LINEAR_STEPS.min((value * 16.0 + 0.5) as usize)] } else { rounded(value) }
    }
}

impl Layer for PictureLayer {
    fn add_row(&self, x: u32, y: u32, weight: f32, sums: &mut [Sample]) {
        let start = position_of([x, y], self.document.width()) as usize;
        let pixels = &self.document.pixels().as_chunks::<4>().0[start..][..sums.len()];
        let converted = self.document.profile().filter(|_| self.applies_profile).map(|profile| {
            let mut pixels = pixels.to_vec();
            profile.to_srgb(pixels.as_flattened_mut());
            pixels
        });
        let pixels = converted.as_deref().unwrap_or(pixels);
        // Every pixel in view passes through here, so the loops are compiled for each vector level.
        if self.is_translucent() {
            dispatch!(Level::new(), _ => add_weighted_by_alpha(sums, weight, pixels));
        } else {
            dispatch!(Level::new(), _ => add_plain(sums, weight, pixels));
        }
    }

    #[inline]
    fn color(&self, [r, g, b, a]: Sample) -> Color32 {
        let luma = || 0.299 * r + 0.587 * g + 0.114 * b;
        let is_colour = matches!(self.channel, Channel::All | Channel::IgnoreAlpha);
        let [r, g, b] = if self.grey && is_colour { [luma(); 3] } else { [r, g, b] };
        match self.channel {
            Channel::All if self.is_translucent() => {
                let level = |weighted: f32| self.level(weighted / a.max(f32::MIN_POSITIVE));
                Color32::from_rgba_unmultiplied(level(r), level(g), level(b), rounded(a))
            }
            Channel::All | Channel::IgnoreAlpha => {
                Color32::from_rgb(self.level(r), self.level(g), self.level(b))
            }
            Channel::Red => Color32::from_gray(self.level(r)),
            Channel::Green => Color32::from_gray(self.level(g)),
            Channel::Blue => Color32::from_gray(self.level(b)),
            Channel::Alpha => Color32::from_gray(rounded(a)),
        }
    }
}

#[inline(always)]
fn add_weighted_by_alpha(sums: &mut [Sample], weight: f32, pixels: &[[u8; 4]]) {
    for (sum, &[r, g, b, a]) in sums.iter_mut().zip(pixels) {
        add(sum, weight * f32::from(a), [f32::from(r), f32::from(g), f32::from(b), 1.0]);
    }
}

#[inline(always)]
fn add_plain(sums: &mut [Sample], weight: f32, pixels: &[[u8; 4]]) {
    for (sum, &value) in sums.as_flattened_mut().iter_mut().zip(pixels.as_flattened()) {
        *sum += weight * f32::from(value);
    }
}

/// Samples are a colour on the op map and bits on the cost map. The last is always 1 for a pixel that the
/// file holds.
pub struct MapLayer {
    pub inspection: Arc<Inspection>,
    pub map: Map,
    pub isolated: Option<OpKind>,
}

impl MapLayer {
    fn op_sample(&self, kind: OpKind) -> Sample {
        let is_shown = self.isolated.is_none_or(|isolated| isolated == kind);
        let [r, g, b, _] = if is_shown { op_color(kind) } else { VEIL }.to_array();
        [r.into(), g.into(), b.into(), 1.0]
    }
}

impl Layer for MapLayer {
    fn add_row(&self, x: u32, y: u32, weight: f32, sums: &mut [Sample]) {
        let analysis = &self.inspection.analysis;
        for span in analysis.spans(x..x + sums.len() as u32, y..y + 1) {
            let sample = match self.map {
                Map::Ops => self.op_sample(span.kind()),
                Map::Cost => [span.bits_per_pixel(), 0.0, 0.0, 1.0],
            };
            let columns = span.columns();
            for sum in &mut sums[(columns.start - x) as usize..(columns.end - x) as usize] {
                add(sum, weight, sample);
            }
        }
    }

    fn color(&self, [first, second, third, held]: Sample) -> Color32 {
        if held == 0.0 {
            return Color32::TRANSPARENT;
        }
        match self.map {
            Map::Ops => opaque([first, second, third].map(|sum| rounded(sum / held))),
            Map::Cost => cost_color(first / held),
        }
    }
}

/// The first sample is 1 for a pixel that differs from the reference's.
pub struct DifferenceLayer(pub Arc<Difference>);

impl Layer for DifferenceLayer {
    fn add_row(&self, x: u32, y: u32, weight: f32, sums: &mut [Sample]) {
        let (Some(pixels), [[width, _], _]) = (&self.0.diff.pixels, self.0.sizes) else { return };
        for (position, sum) in (position_of([x, y], width)..).zip(sums) {
            sum[0] += weight * f32::from(pixels.contains(position));
        }
    }

    fn color(&self, [share, ..]: Sample) -> Color32 {
        if share > 0.0 {
            VEIL.lerp_to_gamma(DIFFERENT, share.clamp(FAINTEST_DIFFERENCE, 1.0))
        } else {
            VEIL.gamma_multiply(0.75)
        }
    }
}

fn rounded(value: f32) -> u8 {
    (value + 0.5) as u8
}
