//! One file in the grid.

use eframe::egui::text::{LayoutJob, TextWrapping};
use eframe::egui::{Align2, Color32, FontId, Pos2, Rect, Response, Role, Sense, Ui, Vec2, WidgetInfo, vec2};
use eframe::emath::GuiRounding;

use super::order::bits_per_pixel;
use super::thumbnails::Thumbnail;
use crate::document::text::{file_name, sentence, size};
use crate::document::watch::Stamp;
use crate::window::state::session::Entry;
use crate::window::widgets::highlight;
use crate::window::widgets::theme::Palette;

pub const THUMBNAIL_SIDE: f32 = 128.0;
pub const SIZE: Vec2 = vec2(152.0, 186.0);

pub fn show(ui: &Ui, rect: Rect, entry: &Entry, thumbnail: Option<&Thumbnail>, is_chosen: bool) -> Response {
    let (palette, rect, name) = (Palette::of(ui), rect.shrink(3.0), file_name(&entry.path));
    let response = ui.interact(rect, ui.scope_id().with(&entry.path), Sense::CLICK);
    let problem = thumbnail.and_then(|thumbnail| thumbnail.problem.as_deref());
    let mut figures = size(entry.stamp.map_or(0, Stamp::bytes));
    if let Some(bits) =
        bits_per_pixel(entry, thumbnail.and_then(|thumbnail| thumbnail.pixels)).filter(|_| problem.is_none())
    {
        figures += &format!(" · {bits:.2} bits/px");
    }
    response.widget_info(|| {
        let mark = if problem.is_some() { ", damaged" } else { "" };
        WidgetInfo::selected(Role::Button, true, is_chosen, format!("{name}: {figures}{mark}"))
    });

    highlight(ui, rect, &response, is_chosen);
    let well = Rect::from_center_size(
        rect.center_top() + vec2(0.0, 8.0 + THUMBNAIL_SIDE / 2.0),
        Vec2::splat(THUMBNAIL_SIDE),
    );
    let painter = ui.painter();
    painter.rect_filled(well, 3.0, palette.checkers[0].gamma_multiply(0.6));
    if let Some(texture) = thumbnail.and_then(|thumbnail| thumbnail.texture.as_ref()) {
        // Only a whole magnification keeps all pixels of a sprite equally wide.
        let natural = texture.size_vec2() / ui.pixels_per_point();
        let shown = natural * (THUMBNAIL_SIDE / natural.max_elem()).floor().max(1.0);
        let corner = (well.center() - shown / 2.0).round_to_pixels(ui.pixels_per_point());
        let whole = Rect::from_min_size(Pos2::ZERO, Vec2::splat(1.0));
        painter.image(texture.id(), Rect::from_min_size(corner, shown), whole, Color32::WHITE);
    }
    if problem.is_some() {
        let label = painter.layout_no_wrap("Damaged".into(), FontId::proportional(12.0), palette.panel);
        let plate =
            Align2::RIGHT_TOP.align_size_within_rect(label.size() + vec2(10.0, 4.0), well.shrink(4.0));
        painter.rect_filled(plate, 4.0, palette.warning);
        painter.galley(plate.center() - label.size() / 2.0, label, palette.panel);
    }
    let mut is_cut = false;
    for (text, top, font_size, ink) in
        [(&name, 5.0, 13.0, palette.text), (&figures, 23.0, 11.5, palette.weak)]
    {
        let mut line = LayoutJob::simple_singleline(text.clone(), FontId::proportional(font_size), ink);
        line.wrap = TextWrapping::truncate_at_width(rect.width() - 8.0);
        let line = painter.layout_job(line);
        is_cut |= line.elided;
        painter.galley(well.center_bottom() + vec2(-line.size().x / 2.0, top), line, ink);
    }
    match problem {
        Some(problem) => response.on_hover_text(format!("{name}\n{}", sentence(problem))),
        None if is_cut => response.on_hover_text(name),
        None => response,
    }
}
