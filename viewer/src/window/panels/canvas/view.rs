//! Which part of the picture is on screen, and how large.
//!
//! Lengths on screen are in physical pixels, so a zoom of 1 is exact on any display.

use std::array::from_fn;

use eframe::egui::{Pos2, Rect, Vec2, pos2};

use crate::window::state::region::Region;

const LARGEST_ZOOM: f64 = 256.0;
/// Room left around a fitted picture, in points.
const MARGIN: f32 = 12.0;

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

/// Where the picture lies on screen in one frame.
#[derive(Clone, Copy, Debug)]
pub struct Placement {
    pub canvas: Rect,
    pub size: [u32; 2],
    pub zoom: f64,
    fit: f64,
    center: [f64; 2],
    /// The top left corner, always on a whole pixel.
    origin: [f64; 2],
    /// The zoom along each axis, after a reduced picture is rounded to whole pixels.
    scale: [f64; 2],
    pixels_per_point: f64,
}

impl View {
    pub fn fit() -> Self {
        Self { zoom: Zoom::Fit, ..Self::default() }
    }

    pub fn place(&self, size: [u32; 2], canvas: Rect, pixels_per_point: f32) -> Placement {
        let room = (canvas.shrink(MARGIN).size() * pixels_per_point).max(Vec2::splat(1.0));
        let extent = size.map(f64::from);
        let fit = (f64::from(room.x) / extent[0]).min(f64::from(room.y) / extent[1]).min(LARGEST_ZOOM);
        let middle = extent.map(|length| length / 2.0);
        let (zoom, center) = match self.zoom {
            Zoom::Natural if fit > 1.0 => (fit.floor(), middle),
            Zoom::Natural | Zoom::Fit => (fit, middle),
            Zoom::Fixed(zoom) => (zoom, from_fn(|axis| self.center[axis].clamp(0.0, extent[axis]))),
        };
        let scale =
            extent.map(|length| if zoom < 1.0 { (length * zoom).round().max(1.0) / length } else { zoom });
        let pixels_per_point = f64::from(pixels_per_point);
        let origin = from_fn(|axis| {
            (f64::from(canvas.center()[axis]) * pixels_per_point - center[axis] * scale[axis]).round()
        });
        Placement { canvas, size, zoom, fit, center, origin, scale, pixels_per_point }
    }
}

impl Placement {
    pub fn with_view(&self, view: View) -> Self {
        view.place(self.size, self.canvas, self.pixels_per_point as f32)
    }

    /// The view at another zoom, with the same part of the picture under `anchor`.
    pub fn zoomed(&self, zoom: f64, anchor: Pos2) -> View {
        let zoom = zoom.clamp(self.fit.min(1.0) / 4.0, LARGEST_ZOOM);
        let from_middle = |axis| f64::from(anchor[axis] - self.canvas.center()[axis]) * self.pixels_per_point;
        let center = if zoom < self.zoom && zoom <= self.fit {
            self.size.map(|length| f64::from(length) / 2.0)
        } else {
            from_fn(|axis| self.center[axis] + from_middle(axis) * (1.0 / self.zoom - 1.0 / zoom))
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
        self.centered_on(from_fn(|axis| {
            self.center[axis] - f64::from(delta[axis]) * self.pixels_per_point / self.zoom
        }))
    }

    pub fn centered_on(&self, center: [f64; 2]) -> View {
        View { zoom: Zoom::Fixed(self.zoom), center }
    }

    /// The size at which the picture is sampled: its own, or its size on screen if that is smaller.
    pub fn sampled_size(&self) -> [u32; 2] {
        from_fn(|axis| (f64::from(self.size[axis]) * self.scale[axis].min(1.0)).round() as u32)
    }

    /// The side of one of the picture's pixels, in points.
    pub fn pixel_side(&self) -> f32 {
        (self.zoom / self.pixels_per_point) as f32
    }

    pub fn to_screen(self, point: [f64; 2]) -> Pos2 {
        let along = |axis: usize| {
            ((self.origin[axis] + point[axis] * self.scale[axis]) / self.pixels_per_point) as f32
        };
        pos2(along(0), along(1))
    }

    pub fn to_picture(self, position: Pos2) -> [f64; 2] {
        from_fn(|axis| {
            (f64::from(position[axis]) * self.pixels_per_point - self.origin[axis]) / self.scale[axis]
        })
    }

    pub fn rect_of(&self, region: Region) -> Rect {
        Rect::from_min_max(
            self.to_screen(region.start.map(f64::from)),
            self.to_screen(region.end.map(f64::from)),
        )
    }

    /// The part of the canvas that the picture covers.
    pub fn covered(&self) -> Rect {
        self.rect_of(Region { start: [0, 0], end: self.size }).intersect(self.canvas)
    }

    pub fn pixel_at(&self, position: Pos2) -> Option<[u32; 2]> {
        let point = self.to_picture(position);
        let inside = (0..2).all(|axis| (0.0..f64::from(self.size[axis])).contains(&point[axis]));
        inside.then(|| self.nearest_pixel(position))
    }

    pub fn nearest_pixel(&self, position: Pos2) -> [u32; 2] {
        let point = self.to_picture(position);
        from_fn(|axis| (point[axis] as u32).min(self.size[axis] - 1))
    }

    /// The pixels that are at least partly on screen.
    pub fn visible(&self) -> Region {
        Region::between(self.nearest_pixel(self.canvas.min), self.nearest_pixel(self.canvas.max))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const CANVAS: Rect = Rect::from_min_max(pos2(0.0, 30.0), pos2(824.0, 654.0));

    #[test]
    fn zoom_keeps_the_pixel_under_the_pointer() {
        let pointer = pos2(700.0, 200.0);
        let mut placement = View::default().place([4000, 3000], CANVAS, 2.0);
        let before = placement.to_picture(pointer);
        for _ in 0..30 {
            placement = placement.zoomed(placement.zoom * 1.2, pointer).place([4000, 3000], CANVAS, 2.0);
        }
        let after = placement.to_picture(pointer);
        assert!((0..2).all(|axis| (after[axis] - before[axis]).abs() < 0.1), "{before:?} became {after:?}");
    }

    #[test]
    fn zoom_of_one_is_a_physical_pixel() {
        let placement = View { zoom: Zoom::Fixed(1.0), center: [50.0; 2] }.place([100, 100], CANVAS, 2.0);
        assert_eq!(placement.covered().size(), Vec2::splat(50.0));
    }

    #[test]
    fn small_picture_opens_at_a_whole_zoom_and_fits_on_request() {
        assert_eq!(View::default().place([64, 64], CANVAS, 1.0).zoom, 9.0);
        assert_eq!(View::fit().place([64, 64], CANVAS, 1.0).zoom, 9.375);
    }

    #[test]
    fn thin_picture_stays_one_pixel_wide() {
        assert_eq!(View::default().place([1, 100_000], CANVAS, 1.0).sampled_size(), [1, 600]);
    }

    #[test]
    fn far_end_of_the_longest_picture_is_placed_exactly() {
        let view = View { zoom: Zoom::Fixed(256.0), center: [399_999_999.5, 0.5] };
        let placement = view.place([400_000_000, 1], CANVAS, 1.0);
        assert_eq!(placement.pixel_at(CANVAS.center()), Some([399_999_999, 0]));
        assert_eq!(placement.rect_of(Region::pixel([399_999_999, 0])).size(), Vec2::splat(256.0));
    }
}
