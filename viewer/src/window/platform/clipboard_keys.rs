//! Connects the clipboard's keys, and egui's text fields, to a [`Board`].
//!
//! egui's own handling asks for text whatever is on offer. On X11 that starts a large image's transfer and
//! abandons it, and the program that holds the image then waits for ever.

use std::sync::Arc;

use eframe::egui::{Context, Event, FullOutput, Key, Modifiers, OutputCommand, Plugin, RawInput};

use super::clipboard::Board;

/// Without a board, the keys still give their commands, which then say what is wrong.
pub struct ClipboardKeys(pub Option<Arc<dyn Board>>);

impl ClipboardKeys {
    fn event_for(&self, key: Key, modifiers: Modifiers, is_typing: bool) -> Option<Event> {
        let command = modifiers.command_only();
        match key {
            Key::Cut => Some(Event::Cut),
            Key::X if command => Some(Event::Cut),
            Key::Delete if modifiers.shift_only() && is_typing => Some(Event::Cut),
            Key::Copy => Some(Event::Copy),
            Key::C if command => Some(Event::Copy),
            Key::Insert if command => Some(Event::Copy),
            Key::Paste => Some(self.paste(is_typing)),
            Key::V if command => Some(self.paste(is_typing)),
            Key::Insert if modifiers.shift_only() => Some(self.paste(is_typing)),
            _ => None,
        }
    }

    /// A field needs its text before the next key. Anything else is fetched by a job, so its event is empty.
    fn paste(&self, is_typing: bool) -> Event {
        let text = self.0.as_ref().filter(|_| is_typing).and_then(|board| board.text().ok()?);
        Event::Paste(text.unwrap_or_default().replace("\r\n", "\n"))
    }
}

impl Plugin for ClipboardKeys {
    fn debug_name(&self) -> &'static str {
        "clipboard keys"
    }

    fn input_hook(&mut self, ctx: &Context, input: &mut RawInput) {
        for event in &mut input.events {
            if let Event::Key { key, modifiers, pressed: true, .. } = *event
                && let Some(meant) = self.event_for(key, modifiers, ctx.text_edit_focused())
            {
                *event = meant;
            }
        }
    }

    fn output_hook(&mut self, _: &Context, output: &mut FullOutput) {
        for command in &output.platform_output.commands {
            if let (OutputCommand::CopyText(text), Some(board)) = (command, &self.0) {
                // A field claims no success, so there is none to take back.
                let _ = board.copy_text(text.clone());
            }
        }
    }
}
