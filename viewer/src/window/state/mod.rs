//! What the panels read. They change none of it themselves, but return commands.

pub mod job;
mod look;
pub mod output;
pub mod region;
pub mod session;
pub mod settings;
pub mod transfers;

pub use self::look::{Channel, Look, Orientation, Overlay, Turn};
use crate::window::state::region::Region;
use crate::window::state::session::{ChangedPixels, Inspection, Picture, Session};
use crate::window::state::settings::{Settings, Tab};

pub struct State {
    pub session: Session,
    pub settings: Settings,
    pub look: Look,
    pub selection: Selection,
    pub full_screen: bool,
}

impl State {
    pub fn picture(&self) -> Option<&Picture> {
        self.session.picture()
    }

    pub fn inspection(&self) -> Option<&Inspection> {
        self.picture()?.inspection().map(AsRef::as_ref)
    }

    pub fn changed_pixels(&self) -> Option<&ChangedPixels> {
        self.inspection()?.change.as_ref()?.pixels.as_ref()
    }

    /// The map that is on screen. That of the changes waits for a reload.
    pub fn overlay(&self) -> Option<Overlay> {
        self.look.overlay.filter(|&overlay| overlay != Overlay::Changes || self.changed_pixels().is_some())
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
