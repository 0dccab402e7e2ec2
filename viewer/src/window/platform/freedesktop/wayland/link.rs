//! Sharing winit's connection to the compositor.
#![allow(unsafe_code)]

use std::io::{self, PipeReader, Read};
use std::os::fd::AsFd;
use std::sync::Arc;
use std::time::Duration;

use wayland_client::backend::{Backend, ObjectId, WaylandError};
use wayland_client::globals::{GlobalListContents, registry_queue_init};
use wayland_client::protocol::wl_data_offer::WlDataOffer;
use wayland_client::protocol::wl_registry::{self, WlRegistry};
use wayland_client::protocol::wl_surface::WlSurface;
use wayland_client::{Connection, Dispatch, Proxy, QueueHandle, delegate_noop};
use wayland_protocols::xdg::foreign::zv2::client::zxdg_exported_v2::{self, ZxdgExportedV2};
use wayland_protocols::xdg::foreign::zv2::client::zxdg_exporter_v2::ZxdgExporterV2;
use winit::raw_window_handle::{HasDisplayHandle, HasWindowHandle, RawDisplayHandle, RawWindowHandle};
use winit::window::Window;

use crate::window::platform::freedesktop::selection::{append, await_input};

/// Whatever uses the connection must hold a `Link` meanwhile, and then let go: eframe ends only once the window
/// has been dropped.
pub struct Link {
    connection: Connection,
    /// Keeps winit's end of the connection open, so it is dropped last.
    window: Arc<Window>,
}

impl Link {
    /// `None` on X11.
    pub fn new(window: &Arc<Window>) -> Option<Self> {
        let RawDisplayHandle::Wayland(handle) = window.display_handle().ok()?.as_raw() else { return None };
        // SAFETY: the display is valid while the window lives, and the link holds the window.
        let backend = unsafe { Backend::from_foreign_display(handle.display.as_ptr().cast()) };
        Some(Self { connection: Connection::from_backend(backend), window: Arc::clone(window) })
    }

    pub fn connection(&self) -> &Connection {
        &self.connection
    }

    pub fn flush(&self) -> io::Result<()> {
        match self.connection.flush() {
            // What is left goes with the next frame.
            Err(WaylandError::Io(error)) if error.kind() == io::ErrorKind::WouldBlock => Ok(()),
            other => other.map_err(io::Error::other),
        }
    }

    /// Has the program behind `offer` write it to a pipe.
    pub fn request(&self, offer: &WlDataOffer, kind: &str) -> io::Result<PipeReader> {
        let (reader, writer) = io::pipe()?;
        offer.receive(kind.into(), writer.as_fd());
        self.flush().map(|()| reader)
    }

    fn surface(&self) -> Option<WlSurface> {
        let RawWindowHandle::Wayland(handle) = self.window.window_handle().ok()?.as_raw() else {
            return None;
        };
        // SAFETY: the pointer is a `wl_surface`, valid while the window lives, and the link holds the window.
        let id = unsafe { ObjectId::from_ptr(WlSurface::interface(), handle.surface.as_ptr().cast()) };
        WlSurface::from_id(&self.connection, id.ok()?).ok()
    }
}

pub fn read_to_end(mut pipe: PipeReader, patience: Duration) -> io::Result<Vec<u8>> {
    let (mut bytes, mut piece) = (Vec::new(), vec![0; 64 << 10]);
    loop {
        await_input(&pipe, patience)?;
        match pipe.read(&mut piece)? {
            0 => return Ok(bytes),
            length => append(&mut bytes, &piece[..length])?,
        }
    }
}

/// A name for the window, by which another program's dialog can stay above it. It lasts as long as the window.
/// `None` on X11, and with a compositor that has no such names.
pub fn export(window: &Arc<Window>) -> Option<String> {
    let link = Link::new(window)?;
    let (globals, mut events) = registry_queue_init(link.connection()).ok()?;
    let exporter: ZxdgExporterV2 = globals.bind(&events.handle(), 1..=1, ()).ok()?;
    exporter.export_toplevel(&link.surface()?, &events.handle(), ());
    exporter.destroy();
    let mut handle = Handle(None);
    events.roundtrip(&mut handle).ok()?;
    handle.0
}

struct Handle(Option<String>);

delegate_noop!(Handle: ZxdgExporterV2);

impl Dispatch<WlRegistry, GlobalListContents> for Handle {
    fn event(
        _: &mut Self,
        _: &WlRegistry,
        _: wl_registry::Event,
        _: &GlobalListContents,
        _: &Connection,
        _: &QueueHandle<Self>,
    ) {
    }
}

impl Dispatch<ZxdgExportedV2, ()> for Handle {
    fn event(
        state: &mut Self,
        _: &ZxdgExportedV2,
        event: zxdg_exported_v2::Event,
        (): &(),
        _: &Connection,
        _: &QueueHandle<Self>,
    ) {
        if let zxdg_exported_v2::Event::Handle { handle } = event {
            state.0 = Some(handle);
        }
    }
}
