//! X11's clipboard, by the rules of the ICCCM. Each copy and each paste has a connection of its own, so none
//! can meet what another left behind.

mod client;
mod owner;
mod transient;

use std::io;
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use x11rb::protocol::xproto::ConnectionExt;

use self::client::{Client, Result};
use self::owner::Owner;
pub use self::transient::adopt_window_of;
use super::selection::{Offer, PATIENCE, Selection};

#[derive(Default)]
pub struct Clipboard {
    /// It serves the latest copy, and ends once another program has copied.
    owner: Mutex<Option<JoinHandle<Result<()>>>>,
}

fn connected<T>(work: impl FnOnce(Client) -> Result<T>) -> io::Result<T> {
    Client::connect().and_then(work).map_err(io::Error::other)
}

impl Selection for Clipboard {
    fn offer(&self, offer: Arc<Offer>) -> io::Result<()> {
        let mut latest = self.owner.lock().unwrap_or_else(PoisonError::into_inner);
        let owner = connected(|client| Owner::claim(client, offer))?;
        *latest = Some(thread::spawn(|| owner.serve()));
        Ok(())
    }

    fn kinds(&self) -> io::Result<Vec<String>> {
        connected(|client| {
            let list =
                client.convert(client.atoms.CLIPBOARD, client.atoms.TARGETS, PATIENCE)?.unwrap_or_default();
            let atoms =
                list.as_chunks().0.iter().map(|&atom| client.x.get_atom_name(u32::from_ne_bytes(atom)));
            let names = atoms.collect::<Vec<_>>().into_iter().filter_map(|name| name.ok()?.reply().ok());
            Ok(names.filter_map(|name| String::from_utf8(name.name).ok()).collect())
        })
    }

    fn read(&self, kind: &str, patience: Duration) -> io::Result<Vec<u8>> {
        connected(|client| {
            let bytes = client.convert(client.atoms.CLIPBOARD, client.atom(kind)?, patience)?;
            Ok(bytes.ok_or("the program that holds it would not send it")?)
        })
    }

    /// Asks the desktop's clipboard manager to fetch what we hold. Without one, the server refuses at once.
    fn close(&self) {
        let owner = self.owner.lock().unwrap_or_else(PoisonError::into_inner).take();
        if owner.is_some_and(|owner| !owner.is_finished()) {
            let _ = connected(|it| it.convert(it.atoms.CLIPBOARD_MANAGER, it.atoms.SAVE_TARGETS, PATIENCE));
        }
    }
}
