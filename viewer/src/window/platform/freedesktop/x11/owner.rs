//! Sending what was copied to the programs that paste it.

use std::collections::HashMap;
use std::sync::Arc;

use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    Atom, AtomEnum, ChangeWindowAttributesAux, ConnectionExt, EventMask, PropMode, Property,
    SELECTION_NOTIFY_EVENT, SelectionNotifyEvent, SelectionRequestEvent, Window,
};
use x11rb::wrapper::ConnectionExt as _;
use x11rb::{CURRENT_TIME, NONE};

use super::client::{Client, Result};
use crate::window::platform::freedesktop::selection::{IMAGE_PATIENCE, Offer};

/// Within the 256 KiB that every server takes in one request. More goes in pieces, by INCR.
const PIECE: usize = 250 << 10;

pub struct Owner {
    client: Client,
    offer: Arc<Offer>,
    targets: Vec<Atom>,
    /// For a window's property that is getting pieces: their type, and the bytes sent so far.
    transfers: HashMap<(Window, Atom), (Atom, usize)>,
}

impl Owner {
    pub fn claim(client: Client, offer: Arc<Offer>) -> Result<Self> {
        let targets = offer.kinds.iter().map(|kind| client.atom(kind)).collect::<Result<_>>()?;
        client.x.set_selection_owner(client.window, client.atoms.CLIPBOARD, CURRENT_TIME)?;
        if client.x.get_selection_owner(client.atoms.CLIPBOARD)?.reply()?.owner != client.window {
            return Err("another program took the clipboard".into());
        }
        Ok(Self { client, offer, targets, transfers: HashMap::new() })
    }

    /// Runs until another program has copied, and every transfer that had begun is over.
    pub fn serve(mut self) -> Result<()> {
        let mut is_owner = true;
        while is_owner || !self.transfers.is_empty() {
            self.client.x.flush()?;
            let event = if is_owner {
                self.client.x.wait_for_event()?
            } else {
                self.client.next_event(IMAGE_PATIENCE)?
            };
            match event {
                Event::SelectionRequest(request) => self.answer(request)?,
                Event::PropertyNotify(change) if change.state == Property::DELETE => {
                    self.send_piece(change.window, change.atom)?;
                }
                Event::DestroyNotify(gone) => self.transfers.retain(|&(window, _), _| window != gone.window),
                Event::SelectionClear(_) => is_owner = false,
                _ => {}
            }
        }
        // A round trip, so that the server has taken the last piece before the connection ends.
        Ok(self.client.x.sync()?)
    }

    fn answer(&mut self, request: SelectionRequestEvent) -> Result<()> {
        let SelectionRequestEvent { time, requestor, selection, target, .. } = request;
        // The oldest programs name no property.
        let property = if request.property == NONE { target } else { request.property };
        let sent = if target == self.client.atoms.MULTIPLE {
            self.send_several(requestor, property)
        } else {
            self.send(requestor, target, property)
        };
        let property = if sent.is_ok() { property } else { NONE };
        let response_type = SELECTION_NOTIFY_EVENT;
        let answer =
            SelectionNotifyEvent { response_type, sequence: 0, time, requestor, selection, target, property };
        self.client.x.send_event(false, requestor, EventMask::NO_EVENT, answer)?;
        Ok(())
    }

    fn send(&mut self, window: Window, target: Atom, property: Atom) -> Result<()> {
        let Client { x, atoms, .. } = &self.client;
        if target == atoms.TARGETS {
            let targets = [&[atoms.TARGETS, atoms.MULTIPLE], &self.targets[..]].concat();
            x.change_property32(PropMode::REPLACE, window, property, AtomEnum::ATOM, &targets)?;
            return Ok(());
        }
        if !self.targets.contains(&target) {
            return Err("not on offer".into());
        }
        let bytes = self.offer.bytes()?;
        if bytes.len() <= PIECE {
            x.change_property8(PropMode::REPLACE, window, property, target, bytes)?;
        } else {
            let events = EventMask::PROPERTY_CHANGE | EventMask::STRUCTURE_NOTIFY;
            x.change_window_attributes(window, &ChangeWindowAttributesAux::new().event_mask(events))?
                .check()?;
            let at_least = u32::try_from(bytes.len()).unwrap_or(u32::MAX);
            x.change_property32(PropMode::REPLACE, window, property, atoms.INCR, &[at_least])?;
            self.transfers.insert((window, property), (target, 0));
        }
        Ok(())
    }

    /// Clipboard managers ask so: `property` holds pairs of a target and a property. Refused ones are struck out.
    fn send_several(&mut self, window: Window, property: Atom) -> Result<()> {
        let list = self.client.x.get_property(false, window, property, AtomEnum::ANY, 0, 1024)?.reply()?;
        let mut pairs: Vec<Atom> = list.value32().ok_or("no pairs")?.collect();
        for [target, property] in pairs.as_chunks_mut().0 {
            if self.send(window, *target, *property).is_err() {
                *property = NONE;
            }
        }
        self.client.x.change_property32(PropMode::REPLACE, window, property, list.type_, &pairs)?;
        Ok(())
    }

    fn send_piece(&mut self, window: Window, property: Atom) -> Result<()> {
        let Some((target, sent)) = self.transfers.remove(&(window, property)) else { return Ok(()) };
        let piece = self.offer.bytes()?[sent..].chunks(PIECE).next().unwrap_or_default();
        self.client.x.change_property8(PropMode::REPLACE, window, property, target, piece)?;
        if !piece.is_empty() {
            self.transfers.insert((window, property), (target, sent + piece.len()));
        }
        Ok(())
    }
}
