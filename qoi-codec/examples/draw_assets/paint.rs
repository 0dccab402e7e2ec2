//! Colours, edges, and pictures that are a function of position.

use qoi_codec::{Channels, Colorspace, Error, Header};

/// Red, green, blue and alpha from 0 to 1, premultiplied so that mixing is a plain average.
#[derive(Clone, Copy)]
pub struct Color([f32; 4]);

impl Color {
    pub const CLEAR: Self = Self([0.0; 4]);

    pub const fn hex(rgb: u32) -> Self {
        let [_, r, g, b] = rgb.to_be_bytes();
        Self([r as f32 / 255.0, g as f32 / 255.0, b as f32 / 255.0, 1.0])
    }

    /// This colour, moved towards `other` by a share that is clamped to 0 to 1.
    pub fn mix(self, other: Self, share: f32) -> Self {
        Self(std::array::from_fn(|i| self.0[i] + (other.0[i] - self.0[i]) * share.clamp(0.0, 1.0)))
    }

    /// The colour at `share` of the way through evenly spaced stops.
    pub fn gradient(stops: &[u32], share: f32) -> Self {
        let place = share.clamp(0.0, 1.0) * (stops.len() - 1) as f32;
        let first = (place as usize).min(stops.len() - 2);
        Self::hex(stops[first]).mix(Self::hex(stops[first + 1]), place - first as f32)
    }

    fn to_straight_bytes(self) -> [u8; 4] {
        let [r, g, b, a] = self.0;
        let byte = |value: f32| (value * 255.0).round() as u8;
        if byte(a) == 0 { [0; 4] } else { [r / a, g / a, b / a, a].map(byte) }
    }
}

pub struct Picture {
    pub header: Header,
    pub pixels: Vec<u8>,
}

impl Picture {
    /// Asks `color_at` for the centre of each pixel.
    pub fn new(
        [width, height]: [u32; 2],
        channels: Channels,
        color_at: impl Fn(f32, f32) -> Color,
    ) -> Result<Self, Error> {
        let centres = (0..height).flat_map(|y| (0..width).map(move |x| (x as f32 + 0.5, y as f32 + 0.5)));
        let pixels =
            centres.flat_map(|(x, y)| color_at(x, y).to_straight_bytes().into_iter().take(channels.count()));
        Ok(Self { header: Header::new(width, height, channels, Colorspace::Srgb)?, pixels: pixels.collect() })
    }
}

/// How much of a pixel a shape covers, from the distance to its edge, negative inside.
pub fn coverage(distance: f32) -> f32 {
    (0.5 - distance).clamp(0.0, 1.0)
}

/// Rises smoothly from 0 at `from` to 1 at `to`.
pub fn ramp(from: f32, to: f32, value: f32) -> f32 {
    let share = ((value - from) / (to - from)).clamp(0.0, 1.0);
    share * share * (3.0 - 2.0 * share)
}

/// The distance from a rounded rectangle around the origin.
pub fn rounded_box(x: f32, y: f32, [half_width, half_height]: [f32; 2], radius: f32) -> f32 {
    let (x, y) = (x.abs() - half_width + radius, y.abs() - half_height + radius);
    x.max(0.0).hypot(y.max(0.0)) + x.max(y).min(0.0) - radius
}
