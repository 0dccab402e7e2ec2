//! What the panels read. They change none of it themselves, but return commands.

pub mod job;
pub mod output;
pub mod region;
pub mod session;
pub mod settings;
pub mod transfers;

use qoi_codec::OpKind;

use crate::window::state::region::Region;
use crate::window::state::session::{ChangedPixels, Inspection, Picture, Session};
use crate::window::state::settings::Settings;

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

    /// The pixel that read-outs describe.
    pub fn focused_pixel(&self) -> Option<[u32; 2]> {
        self.selection.pinned.or(self.selection.hovered)
    }
}

/// How the picture is shown. None of it touches what is read out, copied or saved.
#[derive(Clone, Copy, Debug)]
pub struct Look {
    pub channel: Channel,
    pub linear: bool,
    pub overlay: Option<Overlay>,
    /// The one op that the op map shows.
    pub isolated: Option<OpKind>,
    /// How much of the picture a map covers, in percent.
    pub blend: u8,
}

impl Default for Look {
    fn default() -> Self {
        Self { channel: Channel::All, linear: false, overlay: None, isolated: None, blend: 85 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Channel {
    All,
    IgnoreAlpha,
    Red,
    Green,
    Blue,
    Alpha,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Overlay {
    Ops,
    Cost,
    Changes,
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
        let whole = Region { start: [0, 0], end: size };
        self.hovered = self.hovered.filter(|&pixel| whole.contains(pixel));
        self.pinned = self.pinned.filter(|&pixel| whole.contains(pixel));
        self.region = self.region.filter(|region| whole.contains(region.end.map(|end| end - 1)));
    }
}
