//! What is drawn over the picture: the grid, values, outlines, and the part that a damaged file lacks.

use eframe::egui::{Color32, FontId, Painter, Rect, Shape, Stroke, StrokeKind, Ui, pos2, vec2};
use qoi_codec::Channels;

use super::view::Placement;
use crate::document::text::{counted, op_label};
use crate::window::state::region::Region;
use crate::window::state::session::Picture;
use crate::window::state::{Channel, Overlay, State};
use crate::window::widgets::theme::{Palette, cost_color, ink_on, op_color, opaque};

/// The sides of a pixel, in points, from which the grid and the values appear.
const GRID_FROM: f32 = 12.0;
const VALUES_FROM: f32 = 48.0;
/// A smaller pin gets a ring, or it could not be found.
const RING_BELOW: f32 = 8.0;
const HATCH_SPACING: f32 = 12.0;

/// `own` is the part of the canvas that shows the picture, and not its reference.
pub fn paint(
    ui: &Ui,
    placement: &Placement,
    state: &State,
    picture: &Picture,
    own: Rect,
    region: Option<Region>,
) {
    let painter = &ui.painter_at(placement.canvas());
    // Without an edge, a dark picture would run into the dark canvas.
    if !state.look.tiled && !state.full_screen {
        let whole = near_canvas(placement, Region::whole(placement.size));
        painter.rect_stroke(whole, 0.0, Stroke::new(1.0, Palette::of(ui).line), StrokeKind::Outside);
    }
    for placement in &placement.copies().collect::<Vec<_>>() {
        let on_picture = &painter.with_clip_rect(own);
        missing_part(on_picture, placement, picture, Palette::of(ui));
        if placement.pixel_side() >= GRID_FROM {
            grid(painter, placement);
        }
        if placement.pixel_side() >= VALUES_FROM {
            for pixel in placement.visible().points().filter(|&pixel| picture.holds(pixel)) {
                value(on_picture, placement, state, picture, pixel);
            }
        }
    }
    if let Some(region) = region {
        surround(painter, placement, region);
    }
    // On a plain picture, the outline of a run would look like damage.
    for (pixel, strength) in [(state.selection.hovered, 0.6), (state.selection.pinned, 1.0)] {
        if let Some(pixel) = pixel.filter(|_| state.is_inspecting()) {
            op_extent(painter, placement, picture, pixel, strength);
        }
    }
    if let Some(pixel) = state.selection.pinned {
        pin(painter, placement, pixel);
    }
}

fn missing_part(painter: &Painter, placement: &Placement, picture: &Picture, palette: &Palette) {
    let Some(damage) = picture.document.damage() else { return };
    let header = picture.document.header();
    let parts = Region::spanning(damage.pixels_found..header.pixel_count(), header.width());
    let on_screen = parts.into_iter().map(|part| placement.rect_of(part).intersect(placement.canvas()));
    let mut whole = Rect::NOTHING;
    for rect in on_screen.filter(Rect::is_positive) {
        whole |= rect;
        let painter = painter.with_clip_rect(rect);
        painter.rect_filled(rect, 0.0, palette.panel);
        // Each line is x + y = constant, so the lines of neighbouring parts join.
        let lines = ((rect.left() + rect.top()) / HATCH_SPACING) as u32
            ..=((rect.right() + rect.bottom()) / HATCH_SPACING) as u32;
        for sum in lines.map(|line| line as f32 * HATCH_SPACING) {
            let ends = [rect.top(), rect.bottom()].map(|y| pos2(sum - y, y));
            painter.line_segment(ends, Stroke::new(1.0, palette.warning.gamma_multiply(0.5)));
        }
    }
    let text = format!("{} missing", counted(header.pixel_count() - damage.pixels_found, "pixel"));
    let label = painter.layout_no_wrap(text, FontId::proportional(14.0), palette.warning);
    let plate = Rect::from_center_size(whole.center(), label.size() + vec2(16.0, 8.0));
    if whole.contains_rect(plate) {
        painter.rect_filled(plate, 5.0, palette.panel);
        painter.galley(plate.center() - label.size() / 2.0, label, palette.warning);
    }
}

fn grid(painter: &Painter, placement: &Placement) {
    let (visible, area) = (placement.visible(), placement.covered());
    let stroke =
        Stroke::new(1.0 / painter.pixels_per_point(), Color32::from_rgba_unmultiplied(128, 128, 128, 90));
    // Each pixel of a diagonal leads to one line each way, however the picture is turned.
    let ([left, top], [columns, rows]) = (visible.start, visible.size());
    let [across, down] = placement.framing.orientation.transpose([columns, rows]);
    for step in 1..across.max(down) {
        let corner = placement.to_screen([left, top].map(|start| f64::from(start) + f64::from(step)));
        if step < across {
            painter.vline(corner.x, area.y_range(), stroke);
        }
        if step < down {
            painter.hline(area.x_range(), corner.y, stroke);
        }
    }
}

/// Writes in a pixel what its colour stands for.
fn value(painter: &Painter, placement: &Placement, state: &State, picture: &Picture, pixel: [u32; 2]) {
    let span = || {
        let region = Region::pixel(pixel);
        state.inspection()?.analysis.spans(region.columns(), region.rows()).next()
    };
    let on_map = match state.overlay() {
        Some(Overlay::Ops) => span()
            .filter(|span| state.look.isolated.is_none_or(|kind| kind == span.kind()))
            .map(|span| (op_label(span.kind()), op_color(span.kind()))),
        Some(Overlay::Cost) => span().map(|span| span.bits_per_pixel()).map(|bits| {
            let decimals = if bits.fract() == 0.0 { 0 } else { 2 };
            (format!("{bits:.decimals$}"), cost_color(bits))
        }),
        Some(Overlay::Difference) | None => None,
    };
    let is_plain = on_map.is_none() && state.overlay().is_none();
    let (text, color) = on_map.unwrap_or_else(|| channel_values(picture, pixel, state.look.channel));
    let font = FontId::monospace((placement.pixel_side() / 5.2).clamp(10.0, 14.0).round());
    let rect = placement.rect_of(Region::pixel(pixel));
    let is_certain =
        if is_plain { color.is_opaque() } else { state.look.blend >= 75 && state.look.isolated.is_none() };
    let is_certain = is_certain && state.overlay() != Some(Overlay::Difference) && !state.look.linear;
    let ink = if is_certain { ink_on(color) } else { Color32::WHITE };
    let label = painter.layout_no_wrap(text, font, ink);
    let place = Rect::from_center_size(rect.center(), label.size());
    if !is_certain {
        // The colour behind the text is a blend, so the text gets a ground of its own.
        painter.rect_filled(place.expand2(vec2(2.0, 0.0)), 3.0, Color32::from_black_alpha(150));
    }
    painter.galley(place.min, label, ink);
}

/// The text for a pixel, and the colour that the pixel has on screen.
fn channel_values(picture: &Picture, pixel: [u32; 2], channel: Channel) -> (String, Color32) {
    let [r, g, b, a] = picture.rgba(pixel);
    let has_alpha = picture.document.header().channels() == Channels::Rgba;
    let alone = |value: u8| (value.to_string(), Color32::from_gray(value));
    match channel {
        Channel::All if has_alpha => {
            (format!("R {r:3}\nG {g:3}\nB {b:3}\nA {a:3}"), Color32::from_rgba_unmultiplied(r, g, b, a))
        }
        Channel::All | Channel::IgnoreAlpha => (format!("R {r:3}\nG {g:3}\nB {b:3}"), opaque([r, g, b])),
        Channel::Red => alone(r),
        Channel::Green => alone(g),
        Channel::Blue => alone(b),
        Channel::Alpha => alone(a),
    }
}

/// Outlines a region and dims the rest of the picture.
fn surround(painter: &Painter, placement: &Placement, region: Region) {
    let (all, rect) = (placement.covered(), near_canvas(placement, region));
    let beside = Rect::from_x_y_ranges(all.x_range(), rect.y_range());
    let outside = [
        all.with_max_y(rect.top()),
        all.with_min_y(rect.bottom()),
        beside.with_max_x(rect.left()),
        beside.with_min_x(rect.right()),
    ];
    for part in outside.map(|part| part.intersect(all)).into_iter().filter(Rect::is_positive) {
        painter.rect_filled(part, 0.0, Color32::from_black_alpha(110));
    }
    outline(painter, rect, 1.0);
}

fn op_extent(painter: &Painter, placement: &Placement, picture: &Picture, pixel: [u32; 2], strength: f32) {
    let Some(op) = picture.inspection().and_then(|inspection| inspection.op_at(pixel)) else { return };
    let (start, count) = (op.record().position(), op.record().pixel_count());
    for part in Region::spanning(start..start + u64::from(count), picture.document.width()) {
        outline(painter, near_canvas(placement, part), strength);
    }
}

fn pin(painter: &Painter, placement: &Placement, pixel: [u32; 2]) {
    let rect = near_canvas(placement, Region::pixel(pixel));
    if placement.pixel_side() < RING_BELOW {
        for stroke in [Stroke::new(4.0, Color32::BLACK), Stroke::new(2.0, Color32::WHITE)] {
            let radius = 12.0 - stroke.width / 2.0;
            painter.add(Shape::circle_stroke(rect.center(), radius, stroke));
        }
    } else {
        outline(painter, rect.expand(1.0), 1.0);
        outline(painter, rect, 1.0);
    }
}

/// White inside black, which shows on any colour.
fn outline(painter: &Painter, rect: Rect, strength: f32) {
    for (rect, color) in [(rect.expand(1.0), Color32::BLACK), (rect, Color32::WHITE)] {
        painter.rect_stroke(rect, 0.0, Stroke::new(1.0, color.gamma_multiply(strength)), StrokeKind::Outside);
    }
}

/// A region on screen, with far corners drawn in, where they would lose precision.
fn near_canvas(placement: &Placement, region: Region) -> Rect {
    let (rect, reach) = (placement.rect_of(region), placement.canvas().expand(32.0));
    Rect::from_min_max(reach.clamp(rect.min), reach.clamp(rect.max))
}
