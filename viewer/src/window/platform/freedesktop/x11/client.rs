//! A connection with a hidden window, and receiving a selection on it.

use std::time::Duration;

use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    Atom, AtomEnum, ConnectionExt, CreateWindowAux, EventMask, GetPropertyReply, Property, Window,
    WindowClass,
};
use x11rb::rust_connection::RustConnection;
use x11rb::{CURRENT_TIME, NONE};

use crate::window::platform::freedesktop::selection::{append, await_input};

pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;

x11rb::atom_manager! {
    pub Atoms: AtomsCookie {
        CLIPBOARD, CLIPBOARD_MANAGER, INCR, MULTIPLE, SAVE_TARGETS, TARGETS, QOI_PASTE,
    }
}

pub struct Client {
    pub x: RustConnection,
    pub window: Window,
    pub atoms: Atoms,
}

impl Client {
    pub fn connect() -> Result<Self> {
        let (x, screen) = RustConnection::connect(None)?;
        let (window, root) = (x.generate_id()?, x.setup().roots[screen].root);
        let events = CreateWindowAux::new().event_mask(EventMask::PROPERTY_CHANGE);
        x.create_window(0, window, root, 0, 0, 1, 1, 0, WindowClass::INPUT_ONLY, 0, &events)?;
        let atoms = Atoms::new(&x)?.reply()?;
        Ok(Self { x, window, atoms })
    }

    pub fn atom(&self, name: &str) -> Result<Atom> {
        Ok(self.x.intern_atom(false, name.as_bytes())?.reply()?.atom)
    }

    /// The selection as `target`. `None` if nobody owns it, or its owner refuses.
    pub fn convert(&self, selection: Atom, target: Atom, patience: Duration) -> Result<Option<Vec<u8>>> {
        let property = self.atoms.QOI_PASTE;
        self.x.convert_selection(self.window, selection, target, property, CURRENT_TIME)?;
        loop {
            match self.next_event(patience)? {
                Event::SelectionNotify(answer) if answer.property == NONE => return Ok(None),
                Event::SelectionNotify(_) => break,
                _ => {}
            }
        }
        let first = self.take(property)?;
        if first.type_ != self.atoms.INCR {
            return Ok(Some(first.value));
        }
        // Taking each piece asks for the next, and an empty one ends them.
        let mut bytes = Vec::new();
        loop {
            if let Event::PropertyNotify(change) = self.next_event(patience)?
                && (change.atom, change.state) == (property, Property::NEW_VALUE)
            {
                let piece = self.take(property)?;
                if piece.value.is_empty() && piece.type_ != NONE {
                    return Ok(Some(bytes));
                }
                append(&mut bytes, &piece.value)?;
            }
        }
    }

    fn take(&self, property: Atom) -> Result<GetPropertyReply> {
        Ok(self.x.get_property(true, self.window, property, AtomEnum::ANY, 0, u32::MAX / 4)?.reply()?)
    }

    pub fn next_event(&self, patience: Duration) -> Result<Event> {
        self.x.flush()?;
        loop {
            match self.x.poll_for_event()? {
                Some(event) => return Ok(event),
                None => await_input(self.x.stream(), patience)?,
            }
        }
    }
}
