//! Wayland's clipboard and drops, through the core protocol's data device, which every compositor has. It serves
//! only the program that has the keyboard, so it must use the window's own connection.

mod device;
mod drops;
mod link;
mod seat;

use std::sync::Arc;
use std::time::Duration;
use std::{io, thread};

use eframe::egui::Context;
use wayland_client::QueueHandle;
use wayland_client::globals::registry_queue_init;
use wayland_client::protocol::wl_data_device_manager::WlDataDeviceManager;
use winit::window::Window;

use self::device::{Listener, Shared};
use self::drops::Drops;
pub use self::link::Exported;
use self::link::Link;
use super::selection::{Offer, Selection};

pub struct Clipboard {
    link: Link,
    queue: QueueHandle<Listener>,
    manager: WlDataDeviceManager,
    shared: Arc<Shared>,
}

impl Clipboard {
    pub fn connect(ctx: &Context, window: &Arc<Window>) -> io::Result<Self> {
        let link = Link::new(window).ok_or_else(|| io::Error::other("this display has no clipboard"))?;
        let (globals, mut events) = registry_queue_init(link.connection()).map_err(io::Error::other)?;
        let queue = events.handle();
        let manager: WlDataDeviceManager = globals
            .bind(&queue, 1..=3, ())
            .map_err(|_| io::Error::other("this compositor has no clipboard"))?;
        let shared = Arc::new(Shared::default());
        let mut listener = Listener::new(manager.clone(), Arc::clone(&shared), Drops::new(ctx), link.clone());
        for global in globals.contents().clone_list() {
            listener.greet(globals.registry(), &global, &queue);
        }
        thread::spawn(move || while events.blocking_dispatch(&mut listener).is_ok() {});
        Ok(Self { link, queue, manager, shared })
    }

    /// Waits until the listener has heard all that the compositor has said so far.
    fn catch_up(&self) -> io::Result<()> {
        let (sender, done) = std::sync::mpsc::channel::<()>();
        self.link.connection().display().sync(&self.queue, sender);
        self.link.flush()?;
        done.recv_timeout(super::selection::PATIENCE)
            .map_err(|_| io::Error::other("the compositor does not answer"))
    }
}

impl Selection for Clipboard {
    /// A compositor ignores a request that it refuses. One that it grants comes back as a new selection.
    fn offer(&self, offer: Arc<Offer>) -> io::Result<()> {
        let refused = || io::Error::other("the compositor lets only the window in use copy");
        self.catch_up()?;
        let (input, before) = {
            let heard = self.shared.lock();
            (heard.input.clone(), heard.selection.clone())
        };
        let (device, serial) = input.ok_or_else(refused)?;
        let source = self.manager.create_data_source(&self.queue, Arc::clone(&offer));
        offer.kinds.iter().for_each(|&kind| source.offer(kind.into()));
        device.set_selection(Some(&source), serial);
        self.link.flush()?;
        if self.shared.await_selection_after(before.as_ref()) {
            return Ok(());
        }
        source.destroy();
        self.link.flush().and(Err(refused()))
    }

    fn kinds(&self) -> io::Result<Vec<String>> {
        self.catch_up()?;
        Ok(self.shared.lock().selection.as_ref().map(device::kinds).unwrap_or_default())
    }

    fn read(&self, kind: &str, patience: Duration) -> io::Result<Vec<u8>> {
        let offer = self.shared.lock().selection.clone();
        self.link.receive(
            &offer.ok_or_else(|| io::Error::other("the clipboard was emptied"))?,
            kind,
            patience,
        )
    }
}
