//! Listening to the data device: what is on the clipboard, who asks for ours, and what is dragged over the window.

use std::fs::File;
use std::io::Write;
use std::sync::mpsc::Sender;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;

use rustix::fs::OFlags;
use wayland_client::protocol::wl_callback::WlCallback;
use wayland_client::protocol::wl_data_device::{self, WlDataDevice};
use wayland_client::protocol::wl_data_device_manager::{DndAction, WlDataDeviceManager};
use wayland_client::protocol::wl_data_offer::{self, WlDataOffer};
use wayland_client::protocol::wl_data_source::{self, WlDataSource};
use wayland_client::{Connection, Dispatch, Proxy, QueueHandle, WEnum, delegate_noop, event_created_child};

use super::drops::Drops;
use super::link::{Link, read_to_end};
use crate::window::platform::freedesktop::address;
use crate::window::platform::freedesktop::selection::{Offer, PATIENCE};

#[derive(Default)]
pub struct Heard {
    /// The device of the seat that was used last, and the serial of that event. A copy must cite it.
    pub input: Option<(WlDataDevice, u32)>,
    pub selection: Option<WlDataOffer>,
    /// Tells the listener to end.
    pub is_closing: bool,
}

#[derive(Default)]
pub struct Shared {
    heard: Mutex<Heard>,
    new_selection: Condvar,
}

impl Shared {
    pub fn lock(&self) -> MutexGuard<'_, Heard> {
        self.heard.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Whether another selection than `before` comes in time.
    pub fn await_selection_after(&self, before: Option<&WlDataOffer>) -> bool {
        let is_old = |heard: &mut Heard| heard.selection.is_none() || heard.selection.as_ref() == before;
        self.new_selection
            .wait_timeout_while(self.lock(), PATIENCE, is_old)
            .is_ok_and(|(_, it)| !it.timed_out())
    }
}

/// What the compositor has said of an offer.
#[derive(Clone, Default)]
struct Terms {
    kinds: Vec<String>,
    /// Whether a drag's two sides agree to copy. Finishing one that does not is a fatal error.
    is_agreed: bool,
}

fn terms(offer: &WlDataOffer) -> Terms {
    offer.data::<Mutex<Terms>>().and_then(|terms| terms.lock().ok()).map(|it| it.clone()).unwrap_or_default()
}

pub fn kinds(offer: &WlDataOffer) -> Vec<String> {
    terms(offer).kinds
}

/// The state of the thread that takes the connection's events.
pub struct Listener {
    pub manager: WlDataDeviceManager,
    pub shared: Arc<Shared>,
    drag: Option<WlDataOffer>,
    drops: Drops,
    link: Arc<Link>,
}

impl Listener {
    pub fn new(manager: WlDataDeviceManager, shared: Arc<Shared>, drops: Drops, link: Arc<Link>) -> Self {
        Self { manager, shared, drag: None, drops, link }
    }

    fn enter(&mut self, offer: WlDataOffer, serial: u32) {
        if !kinds(&offer).iter().any(|kind| kind == address::LIST) {
            return offer.destroy();
        }
        offer.accept(serial, Some(address::LIST.into()));
        if offer.version() >= wl_data_offer::REQ_SET_ACTIONS_SINCE {
            // Never a move, after which the file manager would remove the file.
            offer.set_actions(DndAction::Copy, DndAction::Copy);
        }
        self.drag = Some(offer);
        self.drops.hover(true);
    }

    fn take_drop(&mut self) {
        let Some(offer) = self.drag.take() else { return };
        let (link, drops) = (self.link.clone(), self.drops.clone());
        thread::spawn(move || {
            if let Ok(list) = link.request(&offer, address::LIST).and_then(|pipe| read_to_end(pipe, PATIENCE))
            {
                drops.deliver(address::paths(&list));
                if terms(&offer).is_agreed {
                    offer.finish();
                }
            }
            offer.destroy();
            link.flush()
        });
    }
}

/// Implements `Dispatch` for the listener, without the arguments that are not used.
macro_rules! on_event {
    ($proxy:ty, $data:ty, |$listener:pat_param, $object:pat_param, $event:pat_param, $user:pat_param, $queue:pat_param| $body:block) => {
        impl wayland_client::Dispatch<$proxy, $data> for Listener {
            fn event(
                $listener: &mut Self,
                $object: &$proxy,
                $event: <$proxy as wayland_client::Proxy>::Event,
                $user: &$data,
                _: &wayland_client::Connection,
                $queue: &wayland_client::QueueHandle<Self>,
            ) $body
        }
    };
}
pub(super) use on_event;

delegate_noop!(Listener: WlDataDeviceManager);

impl Dispatch<WlDataDevice, ()> for Listener {
    fn event(
        listener: &mut Self,
        _: &WlDataDevice,
        event: wl_data_device::Event,
        (): &(),
        _: &Connection,
        _: &QueueHandle<Self>,
    ) {
        match event {
            wl_data_device::Event::Selection { id } => {
                if let Some(old) = std::mem::replace(&mut listener.shared.lock().selection, id) {
                    old.destroy();
                }
                listener.shared.new_selection.notify_all();
            }
            wl_data_device::Event::Enter { id: Some(offer), serial, .. } => listener.enter(offer, serial),
            wl_data_device::Event::Drop => {
                listener.drops.hover(false);
                listener.take_drop();
            }
            wl_data_device::Event::Leave => {
                listener.drops.hover(false);
                listener.drag.take().inspect(WlDataOffer::destroy);
            }
            _ => {}
        }
    }

    event_created_child!(Listener, WlDataDevice, [
        wl_data_device::EVT_DATA_OFFER_OPCODE => (WlDataOffer, Mutex::<Terms>::default()),
    ]);
}

on_event!(WlDataOffer, Mutex<Terms>, |_, _, event, terms, _| {
    let mut terms = terms.lock().unwrap_or_else(PoisonError::into_inner);
    match event {
        wl_data_offer::Event::Offer { mime_type } => terms.kinds.push(mime_type),
        wl_data_offer::Event::Action { dnd_action } => {
            terms.is_agreed = dnd_action == WEnum::Value(DndAction::Copy)
        }
        _ => {}
    }
});

on_event!(WlDataSource, Arc<Offer>, |_, source, event, offer, _| {
    match event {
        wl_data_source::Event::Send { mime_type, fd } if offer.kinds.contains(&mime_type.as_str()) => {
            let offer = Arc::clone(offer);
            // On a thread, as the reader may be slow, or be this program. Its pipe may be set not to block.
            thread::spawn(move || {
                rustix::fs::fcntl_setfl(&fd, OFlags::empty())?;
                File::from(fd).write_all(offer.bytes()?)
            });
        }
        wl_data_source::Event::Cancelled => source.destroy(),
        _ => {}
    }
});

on_event!(WlCallback, Sender<()>, |_, _, _, done, _| {
    let _ = done.send(());
});
