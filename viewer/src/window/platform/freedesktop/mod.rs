//! Linux and the BSDs: X11 or Wayland, and the services of the session bus.
//!
//! The clipboard and dialogs speak the protocols directly. The libraries for them cannot send a large image on
//! X11, take an image or a drop on Wayland, or tell a failed dialog from a cancelled one.

mod address;
mod bus;
mod chooser;
mod file_manager;
mod selection;
mod theme;
mod wayland;
mod x11;
mod zenity;

use std::io;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use eframe::egui::Context;
use winit::raw_window_handle::{HasWindowHandle, RawWindowHandle};
use winit::window::Window;

pub use self::bus::alert;
pub use self::file_manager::reveal;
pub use self::theme::follow_theme;
use crate::window::platform::clipboard::Board;
use crate::window::platform::dialog::{Choice, Prompt};

/// On Wayland, this also has the window take drops.
pub fn connect_clipboard(ctx: &Context, window: &Arc<Window>) -> io::Result<Arc<dyn Board>> {
    Ok(match x11_id(window) {
        Some(_) => Arc::new(x11::Clipboard::default()),
        None => Arc::new(wayland::Clipboard::connect(ctx, window)?),
    })
}

fn x11_id(window: &Window) -> Option<u32> {
    match window.window_handle().ok()?.as_raw() {
        RawWindowHandle::Xlib(handle) => Some(handle.window as u32),
        _ => None,
    }
}

pub struct Dialog {
    prompt: Prompt,
    parent: Arc<Window>,
}

impl Dialog {
    /// Not every desktop keeps a dialog above its parent, so asking again brings a new one to the front.
    pub const CAN_BE_WITHDRAWN: bool = true;

    pub fn new(prompt: Prompt, parent: &Arc<Window>) -> Self {
        Self { prompt, parent: Arc::clone(parent) }
    }

    /// Shows the portal's dialog, or else zenity's, until it is answered or `withdrawn` is set.
    pub fn ask(self, withdrawn: &AtomicBool) -> Choice {
        let x11_id = x11_id(&self.parent);
        let parent = match x11_id {
            Some(id) => format!("x11:{id:x}"),
            None => wayland::export(&self.parent).map(|name| format!("wayland:{name}")).unwrap_or_default(),
        };
        // The program cannot end while the window is held.
        drop(self.parent);
        chooser::ask(&self.prompt, &parent, withdrawn)
            .unwrap_or_else(|_| zenity::ask(&self.prompt, x11_id, withdrawn))
    }
}
