//! Stands in for the GPU and the system: it keeps what the window hands them, and draws single points.

use std::collections::HashMap;
use std::sync::Arc;

use eframe::egui::epaint::{ClippedShape, Primitive, Vertex, WHITE_UV};
use eframe::egui::{
    ClippedPrimitive, Color32, ColorImage, Context, FullOutput, ImageData, OutputCommand, Plugin, Pos2, Rect,
    Shape, TextureId, Vec2, ViewportCommand, vec2,
};

/// The side that every GPU can hold.
const LARGEST_TEXTURE: usize = 2048;

#[derive(Default)]
pub struct Screen {
    /// All but the fonts'.
    textures: HashMap<TextureId, Arc<ColorImage>>,
    /// These are still drawn in the frame that frees them.
    freed: Vec<TextureId>,
    /// Each place that a picture has had on screen, in order.
    pub picture_rects: Vec<Rect>,
    pub title: String,
    pub is_full_screen: bool,
    pub refuses_to_close: bool,
    pub copied_text: String,
    pub copied_image_size: Option<[usize; 2]>,
}

impl Plugin for Screen {
    fn debug_name(&self) -> &'static str {
        "screen"
    }

    fn output_hook(&mut self, _: &Context, output: &mut FullOutput) {
        for id in std::mem::replace(&mut self.freed, output.textures_delta.free.iter().copied().collect()) {
            self.textures.remove(&id);
        }
        for (&id, deltas) in output.textures_delta.set.iter().filter(|(id, _)| **id != TextureId::default()) {
            let ImageData::Color(image) = &deltas.last().unwrap().image;
            assert!(image.size.iter().all(|&side| side <= LARGEST_TEXTURE));
            self.textures.insert(id, Arc::clone(image));
        }
        self.picture_rects.extend(Some(textured_area(&output.shapes)).filter(Rect::is_positive));
        self.picture_rects.dedup();
        for command in output.viewport_output.values().flat_map(|viewport| &viewport.commands) {
            match command {
                ViewportCommand::Title(title) => self.title.clone_from(title),
                ViewportCommand::CancelClose => self.refuses_to_close = true,
                ViewportCommand::Close => self.refuses_to_close = false,
                ViewportCommand::Fullscreen(is_on) => self.is_full_screen = *is_on,
                _ => {}
            }
        }
        for command in &output.platform_output.commands {
            match command {
                OutputCommand::CopyText(text) => self.copied_text.clone_from(text),
                OutputCommand::CopyImage(image) => self.copied_image_size = Some(image.size),
                _ => {}
            }
        }
    }
}

impl Screen {
    pub fn texture_bytes(&self) -> usize {
        self.textures.values().map(|image| image.as_raw().len()).sum()
    }

    /// Blends every triangle that covers `position`, leaving out text.
    pub fn color_at(&self, primitives: &[ClippedPrimitive], position: Pos2) -> [u8; 3] {
        // A point on the edge between two triangles would be blended twice.
        let position = position + vec2(0.0137, 0.0071);
        let mut color = Color32::BLACK;
        for clipped in primitives.iter().filter(|clipped| clipped.clip_rect.contains(position)) {
            let Primitive::Mesh(mesh) = &clipped.primitive else { continue };
            for triangle in mesh.indices.as_chunks::<3>().0 {
                let corners = triangle.map(|index| mesh.vertices[index as usize]);
                let Some(uv) = uv_at(corners, position) else { continue };
                let texel = match self.textures.get(&mesh.texture_id) {
                    Some(image) => image[(wrapped(uv.x, image.width()), wrapped(uv.y, image.height()))],
                    None if corners[0].uv == WHITE_UV => Color32::WHITE,
                    None => continue,
                };
                color = color.blend(texel * corners[0].color);
            }
        }
        [color.r(), color.g(), color.b()]
    }
}

fn uv_at([a, b, c]: [Vertex; 3], position: Pos2) -> Option<Pos2> {
    let cross = |u: Vec2, v: Vec2| u.x * v.y - u.y * v.x;
    let (to_b, to_c, to_point) = (b.pos - a.pos, c.pos - a.pos, position - a.pos);
    let (along_b, along_c) =
        (cross(to_point, to_c) / cross(to_b, to_c), cross(to_b, to_point) / cross(to_b, to_c));
    let is_inside = along_b >= 0.0 && along_c >= 0.0 && along_b + along_c <= 1.0;
    is_inside.then(|| a.uv + (b.uv - a.uv) * along_b + (c.uv - a.uv) * along_c)
}

fn wrapped(coordinate: f32, side: usize) -> usize {
    (coordinate * side as f32) as usize % side
}

pub fn textured_area(shapes: &[ClippedShape]) -> Rect {
    let textured = shapes.iter().filter(|clipped| clipped.shape.texture_id() != TextureId::default());
    textured.fold(Rect::NOTHING, |area, clipped| area | clipped.shape.visual_bounding_rect())
}

/// Each piece of text, and what is visible of its ink.
pub fn text(shapes: &[ClippedShape]) -> Vec<(String, Rect)> {
    let text_of = |clipped: &ClippedShape| match &clipped.shape {
        Shape::Text(text) if !text.galley.text().is_empty() => {
            Some((text.galley.text().to_owned(), text.visual_bounding_rect().intersect(clipped.clip_rect)))
        }
        _ => None,
    };
    shapes.iter().filter_map(text_of).collect()
}
