//! Wayland's clipboard and drops, through the core protocol's data device, which every compositor has. It serves
//! only the program that has the keyboard, so it must use the window's own connection.

mod device;
mod drops;
mod link;
mod seat;

use std::sync::{Arc, Weak, mpsc};
use std::time::Duration;
use std::{io, thread};

use eframe::egui::Context;
use wayland_client::QueueHandle;
use wayland_client::globals::registry_queue_init;
use wayland_client::protocol::wl_data_device_manager::WlDataDeviceManager;
use winit::window::Window;

use self::device::{Listener, Shared};
use self::drops::Drops;
pub use self::link::export;
use self::link::{Link, read_to_end};
use super::selection::{Offer, PATIENCE, Selection};

pub struct Clipboard {
    /// The listener's, which is gone once the window closes.
    link: Weak<Link>,
    queue: QueueHandle<Listener>,
    manager: WlDataDeviceManager,
    shared: Arc<Shared>,
}

impl Clipboard {
    pub fn connect(ctx: &Context, window: &Arc<Window>) -> io::Result<Self> {
        let none = || io::Error::other("this display has no clipboard");
        let link = Arc::new(Link::new(window).ok_or_else(none)?);
        let (globals, mut events) = registry_queue_init(link.connection()).map_err(io::Error::other)?;
        let queue = events.handle();
        let manager: WlDataDeviceManager = globals.bind(&queue, 1..=3, ()).map_err(|_| none())?;
        let shared = Arc::new(Shared::default());
        let mut listener =
            Listener::new(manager.clone(), Arc::clone(&shared), Drops::new(ctx), Arc::clone(&link));
        for global in globals.contents().clone_list() {
            listener.greet(globals.registry(), &global, &queue);
        }
        thread::spawn(move || {
            while events.blocking_dispatch(&mut listener).is_ok() && !listener.shared.lock().is_closing {}
            // Before the listener's link goes.
            drop(events);
        });
        Ok(Self { link: Arc::downgrade(&link), queue, manager, shared })
    }

    fn link(&self) -> io::Result<Arc<Link>> {
        self.link.upgrade().ok_or_else(|| io::Error::other("the window has closed"))
    }

    /// Waits until the listener has heard all that the compositor has said so far.
    fn catch_up(&self) -> io::Result<()> {
        let (link, (sender, done)) = (self.link()?, mpsc::channel::<()>());
        link.connection().display().sync(&self.queue, sender);
        link.flush()?;
        done.recv_timeout(PATIENCE).map_err(|_| io::Error::other("the compositor does not answer"))
    }
}

impl Selection for Clipboard {
    /// A compositor ignores a request that it refuses. One that it grants comes back as a new selection.
    fn offer(&self, offer: Arc<Offer>) -> io::Result<()> {
        let refused = || io::Error::other("the compositor lets only the window in use copy");
        let link = self.link()?;
        self.catch_up()?;
        let (input, before) = {
            let heard = self.shared.lock();
            (heard.input.clone(), heard.selection.clone())
        };
        let (device, serial) = input.ok_or_else(refused)?;
        let source = self.manager.create_data_source(&self.queue, Arc::clone(&offer));
        offer.kinds.iter().for_each(|&kind| source.offer(kind.into()));
        device.set_selection(Some(&source), serial);
        link.flush()?;
        if self.shared.await_selection_after(before.as_ref()) {
            return Ok(());
        }
        source.destroy();
        link.flush().and(Err(refused()))
    }

    fn kinds(&self) -> io::Result<Vec<String>> {
        self.catch_up()?;
        Ok(self.shared.lock().selection.as_ref().map(device::kinds).unwrap_or_default())
    }

    fn read(&self, kind: &str, patience: Duration) -> io::Result<Vec<u8>> {
        let offer = self.shared.lock().selection.clone();
        let offer = offer.ok_or_else(|| io::Error::other("the clipboard was emptied"))?;
        let pipe = self.link()?.request(&offer, kind)?;
        read_to_end(pipe, patience)
    }

    /// A clipboard manager has fetched our copy by itself.
    fn close(&self) {
        self.shared.lock().is_closing = true;
        // The answer wakes the listener.
        if let Ok(link) = self.link() {
            link.connection().display().sync(&self.queue, mpsc::channel::<()>().0);
            let _ = link.flush();
        }
    }
}
