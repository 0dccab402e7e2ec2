//! What the panels read. They change none of it themselves, but return commands.

pub mod comparison;
pub mod job;
mod look;
pub mod output;
pub mod region;
pub mod session;
pub mod settings;
pub mod transfers;
pub mod variant;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use eframe::egui::Context;

use self::comparison::{Comparison, Reference};
pub use self::look::{Channel, Look, Orientation, Overlay, Side, Turn};
use self::region::Region;
use self::session::{Inspection, Picture, Session, Shown};
use self::settings::{Settings, Tab};
use self::variant::{Preview, Purpose, Variant};
use crate::document::Document;
use crate::document::diff::PixelDiff;
use crate::window::platform::trash::Trashed;

pub struct State {
    pub session: Session,
    pub variant: Option<Variant>,
    pub comparison: Comparison,
    pub grid: Grid,
    pub settings: Settings,
    pub look: Look,
    pub selection: Selection,
    pub full_screen: bool,
    /// The files that can be brought back, the latest last.
    pub trashed: Vec<Trashed>,
}

/// The folder as thumbnails.
#[derive(Default)]
pub struct Grid {
    pub is_open: bool,
    pub cursor: Option<PathBuf>,
    pub order: Order,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Order {
    #[default]
    Name,
    Date,
    Size,
    BitsPerPixel,
}

impl State {
    pub fn new(session: Session, settings: Settings) -> Self {
        Self {
            session,
            variant: None,
            comparison: Comparison::default(),
            grid: Grid::default(),
            settings,
            look: Look::default(),
            selection: Selection::default(),
            full_screen: false,
            trashed: Vec::new(),
        }
    }

    /// Takes in what the workers have done. Returns whether a path that was named has now opened.
    pub fn poll(&mut self, ctx: &Context) -> bool {
        let is_live = self.settings.live_reload;
        let opened = self.session.poll(is_live).inspect(|path| self.settings.remember(path));
        let file = self.session.file();
        self.variant.take_if(|variant| Some(variant.source) != file.shown().id());
        if let Some(variant) = &mut self.variant {
            variant.picture.poll(ctx);
        }
        if let Some(chosen) = &mut self.comparison.chosen {
            chosen.poll(ctx, is_live);
        }

        let picture = self.variant.as_ref().map(|variant| &variant.picture).or(file.picture());
        self.selection.confine(picture.map_or([0, 0], Picture::size));
        let original = self.variant.as_ref().and_then(Variant::preview).map(|preview| &preview.original);
        self.comparison.compare(ctx, picture, original, self.look.side != Side::Picture);
        let (patient, failure) = match file.shown() {
            _ if self.variant.is_some() || self.session.is_playing() => (None, None),
            Shown::Failure(failure) => (None, file.part().map(|part| (failure, part.index))),
            _ => (picture, None),
        };
        self.comparison.diagnose(ctx, patient, failure);

        // Whoever holds an encoder's output against a reference wants to see it even when it is broken.
        let is_broken = file.picture().and_then(Picture::trouble).is_some_and(|trouble| !trouble.is_missing);
        if is_broken && self.comparison.chosen.is_some() && !file.is_reloading() {
            self.session.reload();
        }
        opened.is_some()
    }

    /// Makes a file the one in hand, whether or not it is in the playlist.
    pub fn show_file(&mut self, path: &Path) {
        self.session.show_file(path);
        self.grid.cursor = Some(path.to_owned());
    }

    /// Goes back to what was shown before, with the region that a preview was made of.
    pub fn leave_variant(&mut self) -> Option<()> {
        if let Purpose::Preview(preview) = self.variant.take()?.purpose {
            (self.variant, self.selection.region, self.look.side) =
                (preview.under, preview.region, Side::Picture);
        }
        Some(())
    }

    /// Shows the `result` of an export, with its `original` as the reference.
    pub fn preview(&mut self, result: Arc<Document>, original: Arc<Document>) -> Option<()> {
        let (stem, source) = (self.picture()?.stem.clone(), self.session.file().shown().id()?);
        let original = Picture::new("the original".into(), None, original);
        let preview = Preview { original, region: self.selection.region.take(), under: self.variant.take() };
        self.variant = Some(Variant::new(source, &stem, result, Purpose::Preview(preview.into())));
        self.look.side = Side::Both;
        Some(())
    }

    /// The picture on screen.
    pub fn picture(&self) -> Option<&Picture> {
        let variant = self.variant.as_ref().map(|variant| &variant.picture);
        variant.or(self.session.file().picture()).filter(|_| !self.grid.is_open)
    }

    /// The Diff page invites a drop while it has no reference.
    pub fn awaits_reference(&self) -> bool {
        let is_on_page = self.shows_inspector() && self.settings.tab == Tab::Diff;
        is_on_page && self.picture().is_some() && self.variant.is_none() && self.comparison.chosen.is_none()
    }

    /// The file that the File menu acts on.
    pub fn file_in_hand(&self) -> Option<&Path> {
        if self.grid.is_open {
            self.grid.cursor.as_deref()
        } else {
            let shown = self.session.file().address().filter(|_| self.variant.is_none());
            shown.map(|address| address.path.as_path())
        }
    }

    /// A flipbook has no time for figures, unless a map is shown.
    pub fn skips_analysis(&self) -> bool {
        self.session.is_playing() && !matches!(self.look.overlay, Some(Overlay::Ops | Overlay::Cost))
    }

    pub fn inspection(&self) -> Option<&Inspection> {
        self.picture()?.inspection().filter(|_| !self.skips_analysis()).map(AsRef::as_ref)
    }

    /// The reference and its pixels, if they can be laid over the picture's.
    pub fn matching_reference(&self) -> Option<(&Reference, Arc<Document>)> {
        let reference = self.comparison.reference()?;
        let document = reference.document.upgrade()?;
        ([document.width(), document.height()] == self.picture()?.size()).then_some((reference, document))
    }

    pub fn side(&self) -> Side {
        self.matching_reference().map_or(Side::Picture, |_| self.look.side)
    }

    pub fn differing_pixels(&self) -> Option<&PixelDiff> {
        self.picture().and(self.comparison.difference())?.diff.pixels.as_ref()
    }

    /// The map that is on screen. That of the difference waits for a reference.
    pub fn overlay(&self) -> Option<Overlay> {
        let is_there =
            |&overlay: &Overlay| overlay != Overlay::Difference || self.differing_pixels().is_some();
        self.picture().and(self.look.overlay).filter(is_there)
    }

    /// Full screen is for the picture alone.
    pub fn shows_inspector(&self) -> bool {
        self.settings.inspector_open && !self.full_screen
    }

    /// Whether the person is looking at ops, and not just at the picture.
    pub fn is_inspecting(&self) -> bool {
        matches!(self.overlay(), Some(Overlay::Ops | Overlay::Cost))
            || (self.shows_inspector() && matches!(self.settings.tab, Tab::Pixel | Tab::Ops))
    }

    /// The pixel that read-outs describe.
    pub fn focused_pixel(&self) -> Option<[u32; 2]> {
        self.selection.pinned.or(self.selection.hovered)
    }
}

#[derive(Debug, Default)]
pub struct Selection {
    pub hovered: Option<[u32; 2]>,
    pub pinned: Option<[u32; 2]>,
    pub region: Option<Region>,
    /// Whether the next drag draws a region and does not pan.
    pub selecting: bool,
}

impl Selection {
    /// Lets go of whatever lies outside a picture of `size`.
    pub fn confine(&mut self, size: [u32; 2]) {
        let whole = Region::whole(size);
        self.hovered = self.hovered.filter(|&pixel| whole.contains(pixel));
        self.pinned = self.pinned.filter(|&pixel| whole.contains(pixel));
        self.region = self.region.filter(|region| whole.contains(region.end.map(|end| end - 1)));
    }
}
