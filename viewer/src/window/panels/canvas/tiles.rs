//! Textures for the part of a layer that is on screen, made on demand.

use std::array::from_fn;
use std::collections::{BTreeSet, HashMap};
use std::time::{Duration, Instant};

use eframe::egui::{Color32, ColorImage, Context, Mesh, Painter, Pos2, Rect, TextureHandle, TextureOptions};
use rayon::prelude::*;

use super::resample::{self, Layer};
use super::view::Placement;
use crate::window::state::job::Job;
use crate::window::state::region::Region;

/// Far below any GPU's limit on a texture's side.
const TILE: u32 = 256;
/// Tiles this near to the visible ones are kept for panning back.
const KEPT_MARGIN: u32 = 2;
const MOST_SHEETS: usize = 4;
/// How long a frame waits for tiles after a pan or zoom, and after a change of content. Most come
/// in time, so nothing flickers, and the window stays responsive when they do not.
const PATIENCE: [Duration; 2] = [Duration::from_millis(8), Duration::from_millis(40)];

/// A tile's column and row.
type Place = [u32; 2];

/// The tiles of one content at one reduction.
struct Sheet {
    content: u64,
    reduced: [u32; 2],
    tiles: HashMap<Place, TextureHandle>,
}

#[derive(Default)]
pub struct Tiles {
    size: [u32; 2],
    /// The last is wanted. Earlier ones stand in, stretched or out of date, until it is complete.
    sheets: Vec<Sheet>,
    job: Option<Job<(Place, ColorImage)>>,
    progress: Option<f32>,
}

impl Tiles {
    /// Brings the tiles up to date. `content` differs whenever `layer` would look different.
    pub fn update(
        &mut self,
        ctx: &Context,
        placement: &Placement,
        content: u64,
        layer: impl Layer + 'static,
    ) {
        if self.size != placement.size {
            *self = Self { size: placement.size, ..Self::default() };
        }
        let is_new = self.sheets.last().is_none_or(|sheet| sheet.content != content);
        let mut sheet = self.take_sheet(content, placement.sampled_size());
        let in_view: Vec<_> = placement.copies().map(|copy| sheet.places_in(&copy, copy.canvas())).collect();
        let wanted: BTreeSet<_> = in_view.iter().flat_map(|places| places.points()).collect();
        let missing = |sheet: &Sheet| -> Vec<_> {
            wanted.iter().copied().filter(|place| !sheet.tiles.contains_key(place)).collect()
        };

        self.receive(ctx, &mut sheet, Duration::ZERO);
        if self.job.is_none() && !missing(&sheet).is_empty() {
            self.job = Some(sheet.make(ctx, missing(&sheet), self.size, layer));
            self.receive(ctx, &mut sheet, PATIENCE[usize::from(is_new)]);
        }

        let kept = |places: &Region| Region {
            start: places.start.map(|place| place.saturating_sub(KEPT_MARGIN)),
            end: places.end.map(|place| place + KEPT_MARGIN),
        };
        sheet.tiles.retain(|&place, _| in_view.iter().any(|places| kept(places).contains(place)));
        let missing = missing(&sheet).len();
        self.progress = (missing > 0).then(|| 1.0 - missing as f32 / wanted.len() as f32);
        if self.progress.is_none() {
            // One sheet of the whole picture is kept, to stand in when zooming out.
            let overview = self.sheets.drain(..).rfind(|old| old.content == content && old.is_whole());
            self.sheets.extend(overview.filter(|_| !sheet.is_whole()));
        }
        self.sheets.push(sheet);
    }

    /// The share of the visible tiles that is made, while some are missing.
    pub fn progress(&self) -> Option<f32> {
        self.progress
    }

    /// Paints what lies inside the painter's clip.
    pub fn paint(&self, painter: &Painter, placement: &Placement, tint: Color32) {
        placement.copies().for_each(|copy| self.paint_copy(painter, &copy, tint));
    }

    fn paint_copy(&self, painter: &Painter, placement: &Placement, tint: Color32) {
        let Some((sheet, older)) = self.sheets.split_last() else { return };
        sheet.paint(painter, placement, placement.canvas(), tint);
        for place in sheet.places_in(placement, placement.canvas()).points() {
            if !sheet.tiles.contains_key(&place) {
                let gap = sheet.rect_of(placement, place).intersect(placement.canvas());
                let covering = older.iter().rfind(|old| old.covers(old.places_in(placement, gap)));
                if let Some(stand_in) = covering.or(older.last()) {
                    stand_in.paint(painter, placement, gap, tint);
                }
            }
        }
    }

    fn take_sheet(&mut self, content: u64, reduced: [u32; 2]) -> Sheet {
        let found = self.sheets.iter().position(|sheet| (sheet.content, sheet.reduced) == (content, reduced));
        if found.is_none_or(|index| index + 1 != self.sheets.len()) {
            self.job = None;
        }
        let sheet = found.map(|index| self.sheets.remove(index));
        self.sheets.retain(|sheet| !sheet.tiles.is_empty());
        if self.sheets.len() >= MOST_SHEETS {
            // The oldest is the most complete.
            self.sheets.remove(1);
        }
        sheet.unwrap_or_else(|| Sheet { content, reduced, tiles: HashMap::new() })
    }

    fn receive(&mut self, ctx: &Context, sheet: &mut Sheet, patience: Duration) {
        let Some(job) = &mut self.job else { return };
        let deadline = Instant::now() + patience;
        while let Some((place, image)) = job.wait(deadline.saturating_duration_since(Instant::now())) {
            sheet.tiles.insert(place, ctx.load_texture("tile", image, TextureOptions::NEAREST));
        }
        if job.is_finished() {
            self.job = None;
        }
    }
}

impl Sheet {
    fn all_places(&self) -> Region {
        Region::whole(self.reduced.map(|length| length.div_ceil(TILE)))
    }

    fn is_whole(&self) -> bool {
        self.tiles.len() as u64 == self.all_places().area()
    }

    fn covers(&self, places: Region) -> bool {
        places.points().all(|place| self.tiles.contains_key(&place))
    }

    fn texels_of(&self, place: Place) -> Region {
        let start = place.map(|place| place * TILE);
        Region { start, end: from_fn(|axis| self.reduced[axis].min(start[axis].saturating_add(TILE))) }
    }

    fn pixels_per_texel(&self, placement: &Placement) -> [f64; 2] {
        from_fn(|axis| f64::from(placement.size[axis]) / f64::from(self.reduced[axis]))
    }

    fn places_in(&self, placement: &Placement, area: Rect) -> Region {
        let (ratio, all) = (self.pixels_per_texel(placement), self.all_places());
        let [first, last] = [area.min, area.max].map(|corner| {
            let point = placement.to_picture(corner);
            from_fn(|axis| ((point[axis] / ratio[axis]) as u32 / TILE).min(all.end[axis] - 1))
        });
        Region::between(first, last)
    }

    fn rect_of(&self, placement: &Placement, place: Place) -> Rect {
        let (ratio, texels) = (self.pixels_per_texel(placement), self.texels_of(place));
        let corner =
            |texel: [u32; 2]| placement.to_screen(from_fn(|axis| f64::from(texel[axis]) * ratio[axis]));
        Rect::from_two_pos(corner(texels.start), corner(texels.end))
    }

    fn paint(&self, painter: &Painter, placement: &Placement, area: Rect, tint: Color32) {
        for place in self.places_in(placement, area).points() {
            let whole = self.rect_of(placement, place);
            // Cut to size here: a GPU loses precision on a quad that reaches far off the screen.
            let shown = whole.intersect(area);
            if let Some(texture) = self.tiles.get(&place).filter(|_| shown.is_positive()) {
                let mut mesh = Mesh::with_texture(texture.id());
                mesh.add_rect_with_uv(shown, Rect::ZERO, tint);
                for corner in &mut mesh.vertices {
                    let from_middle = (corner.pos - whole.center()) / whole.size();
                    let [u, v] = placement.framing.orientation.to_picture([from_middle.x, from_middle.y]);
                    corner.uv = Pos2::new(0.5 + u, 0.5 + v);
                }
                painter.add(mesh);
            }
        }
    }

    fn make(
        &self,
        ctx: &Context,
        places: Vec<Place>,
        size: [u32; 2],
        layer: impl Layer + 'static,
    ) -> Job<(Place, ColorImage)> {
        let missing: Vec<_> = places.into_iter().map(|place| (place, self.texels_of(place))).collect();
        let reduced = self.reduced;
        Job::stream(ctx, move |outlet| {
            missing.into_par_iter().with_max_len(1).for_each(|(place, texels)| {
                if let Some(image) = resample::tile(&layer, size, reduced, texels, outlet.cancelled()) {
                    outlet.send((place, image));
                }
            });
        })
    }
}
