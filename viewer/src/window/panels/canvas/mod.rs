//! The picture, with its maps and marks, and what the pointer does on it.

pub mod layers;
mod marks;
mod pointer;
pub mod resample;
mod sides;
mod tiles;
mod view;

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};
use std::path::PathBuf;
use std::sync::Arc;

use eframe::egui::{
    Color32, ColorImage, Painter, Pos2, Rect, Role, Sense, TextureHandle, TextureOptions, Ui, WidgetInfo,
};

use qoi_codec::Channels;

use self::layers::{DifferenceLayer, MapLayer, PictureLayer};
use self::pointer::Pointer;
use self::sides::Split;
use self::tiles::Tiles;
use self::view::{Framing, Placement, View};
use crate::document::Document;
use crate::document::maps::Map;
use crate::window::command::menus::ON_PICTURE;
use crate::window::state::job::Activity;
use crate::window::state::region::Region;
use crate::window::state::session::Picture;
use crate::window::state::settings::Backdrop;
use crate::window::state::{Overlay, Side, State};
use crate::window::widgets::theme::Palette;
use crate::window::widgets::{Desk, menu};

/// The side of one square of the checkerboard, in points.
const CHECKER: f32 = 8.0;
/// Room left around a fitted picture, in points.
const MARGIN: f32 = 12.0;

#[derive(Default)]
pub struct Canvas {
    view: View,
    /// The file and size that the view was chosen for.
    subject: Option<(Option<PathBuf>, [u32; 2])>,
    /// Where the picture lay in the last frame.
    placement: Option<Placement>,
    picture_tiles: Tiles,
    reference_tiles: Tiles,
    map_tiles: Tiles,
    split: Split,
    checkers: Option<([Color32; 2], TextureHandle)>,
    pointer: Pointer,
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
        let (look, full_screen) = (desk.state.look, desk.state.full_screen);
        let framing = Framing {
            canvas: rect,
            margin: if full_screen { 0.0 } else { MARGIN },
            pixels_per_point: ui.pixels_per_point(),
            orientation: look.orientation,
            tiled: look.tiled,
        };
        self.view =
            self.pointer.navigate(ui, &response, &self.view.place(size, framing)).unwrap_or(self.view);
        let placement = self.view.place(size, framing);
        self.placement = Some(placement);
        self.pointer.point(ui, desk, &response, &placement);
        response.context_menu(|ui| menu::items(ui, desk, ON_PICTURE));

        let painter = ui.painter_at(rect);
        if full_screen {
            painter.rect_filled(rect, 0.0, Color32::BLACK);
        }
        let parts @ [own, other] = self.split.parts(ui, rect, desk.state.side());
        let reference = desk.state.matching_reference().filter(|_| desk.state.side() != Side::Picture);
        let has_alpha = |document: &Document| document.header().channels() == Channels::Rgba;
        if has_alpha(&picture.document) || reference.as_ref().is_some_and(|(_, document)| has_alpha(document))
        {
            self.paint_backdrop(ui, &painter, &placement, desk.state.settings.backdrop);
        }
        let show = |tiles: &mut Tiles, id, document: &Arc<Document>, part| {
            let layer = picture_layer(desk.state, document);
            let content = fingerprint((id, layer.channel, layer.linear, layer.grey, layer.applies_profile));
            tiles.update(ui.ctx(), &placement, content, layer);
            tiles.paint(&painter.with_clip_rect(part), &placement, Color32::WHITE);
        };
        show(&mut self.picture_tiles, picture.id, &picture.document, own);
        match &reference {
            Some((reference, document)) => show(&mut self.reference_tiles, reference.id, document, other),
            None => self.reference_tiles = Tiles::default(),
        }
        self.paint_map(&painter.with_clip_rect(own), &placement, desk.state, picture);
        let region = self.pointer.region().or(desk.state.selection.region);
        marks::paint(ui, &placement, desk.state, picture, own, region);
        if let Some((reference, _)) = reference {
            sides::paint_labels(ui, parts, [&picture.name, &format!("Reference: {}", reference.name)]);
        }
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
        let progress = [&self.picture_tiles, &self.reference_tiles, &self.map_tiles]
            .into_iter()
            .find_map(Tiles::progress);
        progress.map(|_| Activity { label: "Drawing".into(), progress })
    }

    pub fn awaits_second_click(&self) -> bool {
        self.pointer.awaits_second_click()
    }

    pub fn fit(&mut self) {
        self.view = View::fit();
    }

    /// Shows the whole picture, as when it was opened.
    pub fn reset(&mut self) {
        self.view = View::default();
    }

    /// Zooms about the pointer if it is on the canvas, and otherwise about the pinned pixel or the middle.
    pub fn zoom_to(&mut self, zoom: ZoomTarget, pointer: Option<Pos2>, pinned: Option<[u32; 2]>) {
        let Some(placement) = self.placement else { return };
        let pin = pinned.map(|pixel| placement.rect_of(Region::pixel(pixel)).center());
        let anchor = [pointer, pin].into_iter().flatten().find(|&anchor| placement.canvas().contains(anchor));
        let zoom = match zoom {
            ZoomTarget::Larger => placement.next_zoom(true),
            ZoomTarget::Smaller => placement.next_zoom(false),
            ZoomTarget::Actual => 1.0,
        };
        self.move_to(placement.zoomed(zoom, anchor.unwrap_or(placement.canvas().center())));
    }

    /// Pans to a pixel that is off screen.
    pub fn reveal(&mut self, pixel: [u32; 2]) {
        if let Some(view) = self.placement.and_then(|placement| placement.revealing(pixel)) {
            self.move_to(view);
        }
    }

    pub fn middle_pixel(&self) -> Option<[u32; 2]> {
        self.placement.map(|placement| placement.nearest_pixel(placement.canvas().center()))
    }

    /// Several commands can come in one frame, and each must start from the one before.
    fn move_to(&mut self, view: View) {
        self.view = view;
        self.placement = self.placement.map(|old| view.place(old.size, old.framing));
    }

    fn paint_backdrop(&mut self, ui: &Ui, painter: &Painter, placement: &Placement, backdrop: Backdrop) {
        let area = placement.copies().fold(Rect::NOTHING, |area, copy| area | copy.covered());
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

    fn paint_map(&mut self, painter: &Painter, placement: &Placement, state: &State, picture: &Picture) {
        let (ctx, look) = (painter.ctx(), state.look);
        match (state.overlay(), picture.inspection(), state.comparison.difference()) {
            (Some(Overlay::Difference), _, Some(difference)) => {
                let layer = DifferenceLayer(Arc::clone(difference));
                self.map_tiles.update(ctx, placement, fingerprint(difference.subject), layer);
            }
            (Some(overlay), Some(inspection), _) => {
                let map = if overlay == Overlay::Ops { Map::Ops } else { Map::Cost };
                let layer = MapLayer { inspection: Arc::clone(inspection), map, isolated: look.isolated };
                self.map_tiles.update(
                    ctx,
                    placement,
                    fingerprint((inspection.picture_id, overlay, look.isolated)),
                    layer,
                );
            }
            _ => self.map_tiles = Tiles::default(),
        }
        self.map_tiles.paint(
            painter,
            placement,
            Color32::WHITE.gamma_multiply(f32::from(look.blend) / 100.0),
        );
    }
}

fn picture_layer(state: &State, document: &Arc<Document>) -> PictureLayer {
    PictureLayer {
        document: Arc::clone(document),
        channel: state.look.channel,
        linear: state.look.linear,
        grey: matches!(state.overlay(), Some(Overlay::Ops | Overlay::Cost)),
        applies_profile: state.look.shows_colors() && state.look.applies_profile,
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
