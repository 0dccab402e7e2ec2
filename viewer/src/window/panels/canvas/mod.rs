//! The picture, with its maps and marks, and what the pointer does on it.

mod layers;
mod marks;
mod resample;
mod tiles;
mod view;

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};
use std::path::PathBuf;
use std::sync::Arc;

use eframe::egui::{
    Color32, ColorImage, CursorIcon, MouseWheelSource, Painter, PointerButton, Pos2, Rect, Response, Role,
    Sense, TextureHandle, TextureOptions, Ui, Vec2, WidgetInfo,
};
use qoi_codec::Channels;

use self::layers::{MapLayer, PictureLayer};
use self::tiles::Tiles;
use self::view::{Placement, View};
use crate::window::command::Command;
use crate::window::command::menus::context_menu;
use crate::window::state::State;
use crate::window::state::job::Activity;
use crate::window::state::region::Region;
use crate::window::state::session::Picture;
use crate::window::state::settings::Backdrop;
use crate::window::widgets::theme::Palette;
use crate::window::widgets::{Desk, menu};

/// The scroll distance that doubles the zoom, in points.
const SCROLL_PER_DOUBLING: f32 = 120.0;
/// The side of one square of the checkerboard, in points.
const CHECKER: f32 = 8.0;
/// A pixel that is revealed stays this far from the canvas's edge, in points.
const REVEAL_MARGIN: f32 = 8.0;

#[derive(Default)]
pub struct Canvas {
    view: View,
    /// The file and size that the view was chosen for.
    subject: Option<(Option<PathBuf>, [u32; 2])>,
    /// Where the picture lay in the last frame.
    placement: Option<Placement>,
    picture_tiles: Tiles,
    map_tiles: Tiles,
    checkers: Option<([Color32; 2], TextureHandle)>,
    /// The corner of a region that is being dragged out, and the region so far.
    drag: Option<([u32; 2], Region)>,
}

impl Canvas {
    pub fn show(&mut self, ui: &mut Ui, desk: &mut Desk, picture: &Picture) {
        let size = picture.size();
        if self
            .subject
            .as_ref()
            .is_none_or(|(path, old)| *old != size && (path.is_none() || *path != picture.path))
        {
            self.view = View::default();
        }
        self.subject = Some((picture.path.clone(), size));

        let (rect, response) = ui.allocate_exact_size(ui.available_size(), Sense::CLICK | Sense::DRAG);
        let name = format!("Picture of {}, {} by {} pixels", picture.name, size[0], size[1]);
        response.widget_info(|| WidgetInfo::labeled(Role::Image, true, &name));
        self.navigate(ui, &response, &self.view.place(size, rect, ui.pixels_per_point()));
        let placement = self.view.place(size, rect, ui.pixels_per_point());
        self.placement = Some(placement);
        self.point(ui, desk, &response, &placement);
        response.context_menu(|ui| menu::items(ui, desk, context_menu()));

        let painter = ui.painter_at(rect);
        if picture.document.header().channels() == Channels::Rgba {
            self.paint_backdrop(ui, &painter, &placement, desk.state.settings.backdrop);
        }
        self.paint_layers(&painter, &placement, desk.state, picture);
        let region = self.drag.map(|(_, region)| region).or(desk.state.selection.region);
        marks::paint(ui, &placement, desk.state, picture, region);
    }

    /// Frees the textures while no picture is shown.
    pub fn clear(&mut self) {
        *self = Self { view: self.view, subject: self.subject.take(), ..Self::default() };
    }

    pub fn zoom(&self) -> Option<f64> {
        self.placement.map(|placement| placement.zoom)
    }

    /// Whether all of the visible picture is on screen.
    pub fn is_drawn(&self) -> bool {
        self.picture_tiles.progress().is_none()
    }

    pub fn activity(&self) -> Option<Activity> {
        let progress = self.picture_tiles.progress().or(self.map_tiles.progress());
        progress.map(|_| Activity { label: "Drawing".into(), progress })
    }

    pub fn fit(&mut self) {
        self.view = View::fit();
    }

    /// Zooms about the pointer if it is on the canvas, and otherwise about the pinned pixel or the middle.
    pub fn zoom_to(&mut self, zoom: ZoomTarget, pointer: Option<Pos2>, pinned: Option<[u32; 2]>) {
        let Some(placement) = self.placement else { return };
        let pin = pinned.map(|pixel| placement.rect_of(Region::pixel(pixel)).center());
        let anchor = [pointer, pin].into_iter().flatten().find(|&anchor| placement.canvas.contains(anchor));
        let zoom = match zoom {
            ZoomTarget::Larger => placement.next_zoom(true),
            ZoomTarget::Smaller => placement.next_zoom(false),
            ZoomTarget::Actual => 1.0,
        };
        self.move_to(placement.zoomed(zoom, anchor.unwrap_or(placement.canvas.center())));
    }

    /// Pans to a pixel that is off screen.
    pub fn reveal(&mut self, pixel: [u32; 2]) {
        let Some(placement) = self.placement else { return };
        if !placement.canvas.shrink(REVEAL_MARGIN).contains(placement.rect_of(Region::pixel(pixel)).center())
        {
            self.move_to(placement.centered_on(pixel.map(|along| f64::from(along) + 0.5)));
        }
    }

    pub fn middle_pixel(&self) -> Option<[u32; 2]> {
        self.placement.map(|placement| placement.nearest_pixel(placement.canvas.center()))
    }

    /// Several commands can come in one frame, and each must start from the one before.
    fn move_to(&mut self, view: View) {
        self.view = view;
        self.placement = self.placement.map(|old| old.with_view(view));
    }

    fn navigate(&mut self, ui: &Ui, response: &Response, placement: &Placement) {
        if response.dragged() && self.drag.is_none() && response.drag_delta() != Vec2::ZERO {
            self.view = placement.panned(response.drag_delta());
        }
        let Some(pointer) = response.hover_pos() else { return };
        let (scroll, pinch, source) =
            ui.input(|input| (input.smooth_scroll_delta, input.zoom_delta(), input.scroll_source()));
        // Two fingers pan, as they have the pinch for zooming.
        let is_trackpad = matches!(source, Some(MouseWheelSource::Trackpad | MouseWheelSource::Momentum));
        let factor = if is_trackpad { pinch } else { pinch * (scroll.y / SCROLL_PER_DOUBLING).exp2() };
        if factor != 1.0 {
            self.view = placement.zoomed(placement.zoom * f64::from(factor), pointer);
        } else if scroll != Vec2::ZERO {
            self.view = placement.panned(scroll);
        }
    }

    fn point(&mut self, ui: &Ui, desk: &mut Desk, response: &Response, placement: &Placement) {
        let selection = &desk.state.selection;
        let hovered = response.hover_pos().and_then(|pointer| placement.pixel_at(pointer));
        if hovered != selection.hovered && !response.context_menu_opened() {
            desk.send(Command::Hover(hovered));
        }
        if response.clicked() {
            let clicked = response.interact_pointer_pos().and_then(|pointer| placement.pixel_at(pointer));
            desk.send(clicked.map_or(Command::Unpin, Command::Pick));
        }

        let selects = selection.selecting || ui.input(|input| input.modifiers.shift);
        if response.hovered() && selects {
            ui.set_cursor_icon(CursorIcon::Crosshair);
        } else if response.dragged() && self.drag.is_none() {
            ui.set_cursor_icon(CursorIcon::Grabbing);
        }
        if let Some((corner, region)) = &mut self.drag {
            if let Some(pointer) = response.interact_pointer_pos() {
                *region = Region::between(*corner, placement.nearest_pixel(pointer));
            }
            if !response.is_pointer_button_down_on() {
                if response.drag_stopped() {
                    desk.send(Command::SelectRegion(Some(*region)));
                }
                self.drag = None;
            }
        } else if selects
            && response.is_pointer_button_down_on()
            && ui.input(|input| input.pointer.button_pressed(PointerButton::Primary))
            && let Some(origin) = ui.input(|input| input.pointer.press_origin())
        {
            let corner = placement.nearest_pixel(origin);
            self.drag = Some((corner, Region::pixel(corner)));
        }
    }

    fn paint_backdrop(&mut self, ui: &Ui, painter: &Painter, placement: &Placement, backdrop: Backdrop) {
        let area = placement.covered();
        let colors = match backdrop {
            Backdrop::Checkerboard => Palette::of(ui).checkers,
            Backdrop::Black => [Color32::BLACK; 2],
            Backdrop::White => [Color32::WHITE; 2],
        };
        self.checkers.take_if(|(made_for, _)| *made_for != colors);
        let (_, texture) = self.checkers.get_or_insert_with(|| {
            let image = ColorImage::new([2, 2], [0, 1, 1, 0].map(|index| colors[index]).into());
            (colors, ui.load_texture("backdrop", image, TextureOptions::NEAREST_REPEAT))
        });
        let repeats = Rect::from_min_size(Pos2::ZERO, area.size() / (2.0 * CHECKER));
        painter.image(texture.id(), area, repeats, Color32::WHITE);
    }

    fn paint_layers(&mut self, painter: &Painter, placement: &Placement, state: &State, picture: &Picture) {
        let (ctx, look) = (painter.ctx(), state.look);
        let layer = PictureLayer {
            document: Arc::clone(&picture.document),
            channel: look.channel,
            linear: look.linear,
        };
        self.picture_tiles.update(
            ctx,
            placement,
            fingerprint((picture.id, look.channel, look.linear)),
            layer,
        );
        self.picture_tiles.paint(painter, placement, Color32::WHITE);

        let Some((overlay, inspection)) = state.overlay().zip(picture.inspection()) else {
            self.map_tiles = Tiles::default();
            return;
        };
        let layer = MapLayer { inspection: Arc::clone(inspection), overlay, isolated: look.isolated };
        self.map_tiles.update(
            ctx,
            placement,
            fingerprint((inspection.picture_id, overlay, look.isolated)),
            layer,
        );
        self.map_tiles.paint(
            painter,
            placement,
            Color32::WHITE.gamma_multiply(f32::from(look.blend) / 100.0),
        );
    }
}

#[derive(Clone, Copy)]
pub enum ZoomTarget {
    Larger,
    Smaller,
    Actual,
}

fn fingerprint(content: impl Hash) -> u64 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one(content)
}
