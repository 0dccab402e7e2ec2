//! Passing drops to egui, as winit does on other systems.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use eframe::egui::{Context, DroppedFile, HoveredFile, Plugin, RawInput};

#[derive(Clone)]
pub struct Drops(Context);

#[derive(Default)]
struct Pending {
    is_hovering: bool,
    dropped: Vec<PathBuf>,
}

impl Drops {
    pub fn new(ctx: &Context) -> Self {
        ctx.add_plugin(Pending::default());
        Self(ctx.clone())
    }

    pub fn hover(&self, is_hovering: bool) {
        self.change(|pending| pending.is_hovering = is_hovering);
    }

    pub fn deliver(&self, paths: Vec<PathBuf>) {
        self.change(|pending| pending.dropped = paths);
    }

    fn change(&self, change: impl FnOnce(&mut Pending)) {
        self.0.with_plugin(change);
        self.0.request_repaint();
    }
}

impl Plugin for Pending {
    fn debug_name(&self) -> &'static str {
        "drops"
    }

    fn input_hook(&mut self, _: &Context, input: &mut RawInput) {
        input.hovered_files.extend(self.is_hovering.then(HoveredFile::default));
        input.dropped_files.extend(self.dropped.drain(..).map(|path| Arc::new(Dropped(path)) as _));
    }
}

#[derive(Debug)]
struct Dropped(PathBuf);

impl DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        std::fs::read(&self.0).map_err(|error| error.to_string())
    }
}
