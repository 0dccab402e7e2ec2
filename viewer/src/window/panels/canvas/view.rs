//! Which part of the picture is on screen, and how large.
//!
//! Lengths on screen are in physical pixels, so a zoom of 1 is exact on any display.

use std::array::from_fn;

use eframe::egui::{Pos2, Rect, Vec2, pos2};

use crate::window::state::Orientation;
use crate::window::state::region::Region;

const LARGEST_ZOOM: f64 = 256.0;
/// A pixel that is revealed stays this far from the canvas's edge, in points.
const REVEAL_MARGIN: f32 = 8.0;
/// A tiled picture's copies, by their distance from it in widths or heights.
const COPIES: [f64; 3] = [0.0, -1.0, 1.0];

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Zoom {
    /// As `Fit`, but magnified only by a whole number, so that all pixels are equally wide.
    #[default]
    Natural,
    Fit,
    Fixed(f64),
}

/// The zoom and pan that the person chose.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct View {
    zoom: Zoom,
    /// The point of the picture in the middle of the canvas, under a fixed zoom.
    center: [f64; 2],
}

/// All that places a picture, besides the [`View`].
#[derive(Clone, Copy, Debug)]
pub struct Framing {
    pub canvas: Rect,
    /// Room left around a fitted picture, in points.
    pub margin: f32,
    pub pixels_per_point: f32,
    pub orientation: Orientation,
    pub tiled: bool,
}

/// Where the picture lies on screen in one frame.
#[derive(Clone, Copy, Debug)]
pub struct Placement {
    pub framing: Framing,
    pub size: [u32; 2],
    pub zoom: f64,
    fit: f64,
    center: [f64; 2],
    /// Where the first pixel's corner is on screen, always on a whole pixel.
    origin: [f64; 2],
    /// The zoom along each axis, after a reduced picture is rounded to whole pixels.
    scale: [f64; 2],
}

impl View {
    pub fn fit() -> Self {
        Self { zoom: Zoom::Fit, ..Self::default() }
    }

    pub fn place(&self, size: [u32; 2], framing: Framing) -> Placement {
        let (extent, copies) = (size.map(f64::from), framing.copies().len() as f64);
        let room = framing.room().map(|length| length / copies);
        let fit = (room[0] / extent[0]).min(room[1] / extent[1]).min(LARGEST_ZOOM);
        let middle = extent.map(|length| length / 2.0);
        let within_reach = |axis: usize| {
            let reach = middle[axis] * copies;
            self.center[axis].clamp(middle[axis] - reach, middle[axis] + reach)
        };
        let (zoom, center) = match self.zoom {
            Zoom::Natural if fit > 1.0 => (fit.floor(), middle),
            Zoom::Natural | Zoom::Fit => (fit, middle),
            Zoom::Fixed(zoom) => (zoom, from_fn(within_reach)),
        };
        let scale =
            extent.map(|length| if zoom < 1.0 { (length * zoom).round().max(1.0) / length } else { zoom });
        let to_center = framing.orientation.to_screen(from_fn(|axis| center[axis] * scale[axis]));
        let on_screen = framing.physical(framing.canvas.center().to_vec2());
        let origin = from_fn(|axis| (on_screen[axis] - to_center[axis]).round());
        Placement { framing, size, zoom, fit, center, origin, scale }
    }
}

impl Framing {
    fn copies(&self) -> &'static [f64] {
        if self.tiled { &COPIES } else { &COPIES[..1] }
    }

    fn physical(&self, points: Vec2) -> [f64; 2] {
        [points.x, points.y].map(|length| f64::from(length) * f64::from(self.pixels_per_point))
    }

    /// What a fitted picture may fill, along its own axes.
    fn room(&self) -> [f64; 2] {
        let room = self.physical(self.canvas.shrink(self.margin).size());
        self.orientation.transpose(room).map(|length| length.max(1.0))
    }
}

impl Placement {
    pub fn canvas(&self) -> Rect {
        self.framing.canvas
    }

    /// This one and, of a tiled picture, its copies, as far as they are on screen.
    pub fn copies(self) -> impl Iterator<Item = Self> {
        let along = self.framing.copies();
        let shifted = move |by: [f64; 2]| {
            let shift = from_fn(|axis| by[axis] * f64::from(self.size[axis]) * self.scale[axis]);
            let shift = self.framing.orientation.to_screen(shift);
            Self { origin: from_fn(|axis| self.origin[axis] + shift[axis]), ..self }
        };
        let all = along.iter().flat_map(move |&y| along.iter().map(move |&x| shifted([x, y])));
        all.filter(|copy| copy.covered().is_positive())
    }

    /// The view at another zoom, with the same part of the picture under `anchor`.
    pub fn zoomed(&self, zoom: f64, anchor: Pos2) -> View {
        let zoom = zoom.clamp(self.fit.min(1.0) / 4.0, LARGEST_ZOOM);
        let from_middle = self.along_picture(anchor - self.canvas().center());
        let center = if zoom < self.zoom && zoom <= self.fit {
            self.size.map(|length| f64::from(length) / 2.0)
        } else {
            from_fn(|axis| self.center[axis] + from_middle[axis] * (1.0 / self.zoom - 1.0 / zoom))
        };
        View { zoom: Zoom::Fixed(zoom), center }
    }

    /// The next round zoom above or below this one: ... 1/2, 3/4, 1, 2, 3, 4, 6, 8, 12 ...
    pub fn next_zoom(&self, larger: bool) -> f64 {
        let mut stops = (-32..=8).flat_map(|power| [0.75, 1.0].map(|part| part * 2_f64.powi(power)));
        let stop = if larger {
            stops.find(|&stop| stop != 1.5 && stop > self.zoom * 1.01)
        } else {
            stops.rfind(|&stop| stop != 1.5 && stop < self.zoom * 0.99)
        };
        stop.unwrap_or(self.zoom)
    }

    pub fn panned(&self, delta: Vec2) -> View {
        let delta = self.along_picture(delta);
        View {
            zoom: Zoom::Fixed(self.zoom),
            center: from_fn(|axis| self.center[axis] - delta[axis] / self.zoom),
        }
    }

    /// For a pixel that is off screen, the view that has it as near the middle as a full canvas allows.
    pub fn revealing(&self, pixel: [u32; 2]) -> Option<View> {
        let near = self.canvas().shrink(REVEAL_MARGIN.min(self.framing.margin));
        let margin = self.framing.margin.max(REVEAL_MARGIN);
        let half_seen = Framing { margin, ..self.framing }.room().map(|length| length / self.zoom / 2.0);
        let center = from_fn(|axis| {
            let middle = f64::from(self.size[axis]) / 2.0;
            let play = (middle - half_seen[axis]).max(0.0);
            (f64::from(pixel[axis]) + 0.5).clamp(middle - play, middle + play)
        });
        let is_seen = near.contains(self.rect_of(Region::pixel(pixel)).center());
        (!is_seen).then_some(View { zoom: Zoom::Fixed(self.zoom), center })
    }

    /// A distance on screen, in physical pixels along the picture's axes.
    fn along_picture(&self, points: Vec2) -> [f64; 2] {
        self.framing.orientation.to_picture(self.framing.physical(points))
    }

    /// The size at which the picture is sampled: its own, or its size on screen if that is smaller.
    pub fn sampled_size(&self) -> [u32; 2] {
        from_fn(|axis| (f64::from(self.size[axis]) * self.scale[axis].min(1.0)).round() as u32)
    }

    /// The side of one of the picture's pixels, in points.
    pub fn pixel_side(&self) -> f32 {
        self.zoom as f32 / self.framing.pixels_per_point
    }

    pub fn to_screen(self, point: [f64; 2]) -> Pos2 {
        let offset = self.framing.orientation.to_screen(from_fn(|axis| point[axis] * self.scale[axis]));
        let along =
            |axis: usize| (self.origin[axis] + offset[axis]) / f64::from(self.framing.pixels_per_point);
        pos2(along(0) as f32, along(1) as f32)
    }

    pub fn to_picture(self, position: Pos2) -> [f64; 2] {
        let position = self.framing.physical(position.to_vec2());
        let offset = self.framing.orientation.to_picture(from_fn(|axis| position[axis] - self.origin[axis]));
        from_fn(|axis| offset[axis] / self.scale[axis])
    }

    pub fn rect_of(&self, region: Region) -> Rect {
        let [start, end] = [region.start, region.end].map(|corner| self.to_screen(corner.map(f64::from)));
        Rect::from_two_pos(start, end)
    }

    /// The part of the canvas that the picture covers.
    pub fn covered(&self) -> Rect {
        self.rect_of(Region::whole(self.size)).intersect(self.canvas())
    }

    pub fn pixel_at(&self, position: Pos2) -> Option<[u32; 2]> {
        let holds_it = |copy: &Self| {
            let point = copy.to_picture(position);
            (0..2).all(|axis| (0.0..f64::from(self.size[axis])).contains(&point[axis]))
        };
        self.copies().find(holds_it).map(|copy| copy.nearest_pixel(position))
    }

    pub fn nearest_pixel(&self, position: Pos2) -> [u32; 2] {
        let point = self.to_picture(position);
        from_fn(|axis| (point[axis] as u32).min(self.size[axis] - 1))
    }

    /// The pixels that are at least partly on screen.
    pub fn visible(&self) -> Region {
        Region::between(self.nearest_pixel(self.canvas().min), self.nearest_pixel(self.canvas().max))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const CANVAS: Rect = Rect::from_min_max(pos2(0.0, 30.0), pos2(824.0, 654.0));

    fn framing(pixels_per_point: f32) -> Framing {
        Framing {
            canvas: CANVAS,
            margin: 12.0,
            pixels_per_point,
            orientation: Orientation::default(),
            tiled: false,
        }
    }

    #[test]
    fn zoom_keeps_the_pixel_under_the_pointer() {
        let pointer = pos2(700.0, 200.0);
        let mut placement = View::default().place([4000, 3000], framing(2.0));
        let before = placement.to_picture(pointer);
        for _ in 0..30 {
            placement = placement.zoomed(placement.zoom * 1.2, pointer).place([4000, 3000], framing(2.0));
        }
        let after = placement.to_picture(pointer);
        assert!((0..2).all(|axis| (after[axis] - before[axis]).abs() < 0.1), "{before:?} became {after:?}");
    }

    #[test]
    fn zoom_of_one_is_a_physical_pixel() {
        let placement = View { zoom: Zoom::Fixed(1.0), center: [50.0; 2] }.place([100, 100], framing(2.0));
        assert_eq!(placement.covered().size(), Vec2::splat(50.0));
    }

    #[test]
    fn small_picture_opens_at_a_whole_zoom_and_fits_on_request() {
        assert_eq!(View::default().place([64, 64], framing(1.0)).zoom, 9.0);
        assert_eq!(View::fit().place([64, 64], framing(1.0)).zoom, 9.375);
    }

    #[test]
    fn thin_picture_stays_one_pixel_wide() {
        assert_eq!(View::default().place([1, 100_000], framing(1.0)).sampled_size(), [1, 600]);
    }

    #[test]
    fn far_end_of_the_longest_picture_is_placed_exactly() {
        let view = View { zoom: Zoom::Fixed(256.0), center: [399_999_999.5, 0.5] };
        let placement = view.place([400_000_000, 1], framing(1.0));
        assert_eq!(placement.pixel_at(CANVAS.center()), Some([399_999_999, 0]));
        assert_eq!(placement.rect_of(Region::pixel([399_999_999, 0])).size(), Vec2::splat(256.0));
    }
}
