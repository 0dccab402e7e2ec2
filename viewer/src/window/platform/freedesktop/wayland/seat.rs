//! Following each seat's keys, clicks and touches, for their serials alone.

use std::sync::{Mutex, OnceLock, PoisonError};

use wayland_client::globals::{Global, GlobalListContents};
use wayland_client::protocol::wl_data_device::WlDataDevice;
use wayland_client::protocol::wl_keyboard::{self, WlKeyboard};
use wayland_client::protocol::wl_pointer::{self, WlPointer};
use wayland_client::protocol::wl_registry::{self, WlRegistry};
use wayland_client::protocol::wl_seat::{self, Capability, WlSeat};
use wayland_client::protocol::wl_touch::{self, WlTouch};
use wayland_client::{Proxy, QueueHandle, WEnum};

use super::device::{Listener, on_event};

/// The first in which a keyboard or pointer can be released.
const SEAT_VERSION: u32 = 3;

#[derive(Default)]
struct Seat {
    device: OnceLock<WlDataDevice>,
    inputs: Mutex<(Option<WlKeyboard>, Option<WlPointer>, Option<WlTouch>)>,
}

impl Listener {
    /// Takes up a global, if it is a seat.
    pub fn greet(&self, registry: &WlRegistry, global: &Global, queue: &QueueHandle<Self>) {
        if global.interface == WlSeat::interface().name && global.version >= SEAT_VERSION {
            registry.bind::<WlSeat, _, _>(global.name, SEAT_VERSION, queue, Seat::default());
        }
    }

    fn note_input(&self, device: &WlDataDevice, serial: u32) {
        self.shared.lock().input = Some((device.clone(), serial));
    }
}

/// Makes or releases an input as the seat gains or loses it.
fn follow<T>(input: &mut Option<T>, is_there: bool, make: impl FnOnce() -> T, release: fn(&T)) {
    if is_there {
        input.get_or_insert_with(make);
    } else {
        input.take().inspect(release);
    }
}

on_event!(WlRegistry, GlobalListContents, |listener, registry, event, _, queue| {
    if let wl_registry::Event::Global { name, interface, version } = event {
        listener.greet(registry, &Global { name, interface, version }, queue);
    }
});

on_event!(WlSeat, Seat, |listener, seat, event, parts, queue| {
    let wl_seat::Event::Capabilities { capabilities: WEnum::Value(has) } = event else { return };
    let device = || parts.device.get_or_init(|| listener.manager.get_data_device(seat, queue, ())).clone();
    let (keyboard, pointer, touch) = &mut *parts.inputs.lock().unwrap_or_else(PoisonError::into_inner);
    let [has_keyboard, has_pointer, has_touch] =
        [Capability::Keyboard, Capability::Pointer, Capability::Touch].map(|input| has.contains(input));
    follow(keyboard, has_keyboard, || seat.get_keyboard(queue, device()), WlKeyboard::release);
    follow(pointer, has_pointer, || seat.get_pointer(queue, device()), WlPointer::release);
    follow(touch, has_touch, || seat.get_touch(queue, device()), WlTouch::release);
});

on_event!(WlKeyboard, WlDataDevice, |listener, _, event, device, _| {
    if let wl_keyboard::Event::Enter { serial, .. } | wl_keyboard::Event::Key { serial, .. } = event {
        listener.note_input(device, serial);
    }
});

on_event!(WlPointer, WlDataDevice, |listener, _, event, device, _| {
    if let wl_pointer::Event::Button { serial, .. } = event {
        listener.note_input(device, serial);
    }
});

on_event!(WlTouch, WlDataDevice, |listener, _, event, device, _| {
    if let wl_touch::Event::Down { serial, .. } = event {
        listener.note_input(device, serial);
    }
});
