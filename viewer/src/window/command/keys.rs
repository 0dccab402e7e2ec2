//! From keys and buttons to the commands of the table.

use eframe::egui::{Context, Event, Key, KeyboardShortcut, Modifiers, PointerButton};

use super::Command;
use super::menus::all_lines;
use crate::window::state::session::Step;

/// The first of `keys`, as this system writes it.
pub fn key_name(ctx: &Context, keys: &[KeyboardShortcut]) -> Option<String> {
    let shortcut = keys.first()?;
    let key = match shortcut.logical_key {
        Key::Plus
        | Key::Minus
        | Key::Questionmark
        | Key::Comma
        | Key::Period
        | Key::OpenBracket
        | Key::CloseBracket => shortcut.logical_key.symbol_or_name(),
        Key::Escape => "Esc",
        _ => return Some(ctx.format_shortcut(shortcut)),
    };
    Some(key.to_owned())
}

/// The commands whose keys were pressed in this frame. In the grid, plain keys type a filter or move the cursor.
pub fn pressed(ctx: &Context, is_in_grid: bool) -> Vec<Command> {
    let (typing, focused) = (ctx.text_edit_focused(), ctx.egui_wants_keyboard_input());
    let command_for = |key: Key, modifiers: Modifiers| {
        // A focused widget has first claim on the keys that it can use.
        let is_claimed =
            matches!(key, Key::ArrowLeft | Key::ArrowRight | Key::ArrowUp | Key::ArrowDown | Key::Space);
        let is_the_grids = is_in_grid
            && !modifiers.command
            && !matches!(key, Key::Delete | Key::F1 | Key::F2 | Key::F5 | Key::F11);
        // A field has an undo of its own.
        let is_the_fields =
            matches!(key, Key::Z) || (!modifiers.command && !matches!(key, Key::F2 | Key::F5 | Key::F11));
        if is_the_grids || (focused && is_claimed) || (typing && is_the_fields) {
            return None;
        }
        let line =
            all_lines().find(|(_, _, keys)| keys.iter().any(|shortcut| matches(shortcut, key, modifiers)));
        line.map(|(_, command, _)| command.clone())
    };
    ctx.input(|input| {
        let commands = input.events.iter().filter_map(|event| match event {
            // A held Delete would empty the folder.
            Event::Key { key: Key::Delete, repeat: true, .. } => None,
            Event::Key { key, modifiers, pressed: true, .. } => command_for(*key, *modifiers),
            // The clipboard's keys arrive as events of their own.
            Event::Copy if !typing => command_for(Key::C, Modifiers::COMMAND.plus(input.modifiers)),
            Event::Paste(_) | Event::PasteImage(_) if !typing => Some(Command::Paste),
            Event::PointerButton { button, pressed: true, .. } => match button {
                PointerButton::Extra1 => Some(Command::Step(Step::Previous)),
                PointerButton::Extra2 => Some(Command::Step(Step::Next)),
                _ => None,
            },
            _ => None,
        });
        commands.collect()
    })
}

fn matches(shortcut: &KeyboardShortcut, key: Key, modifiers: Modifiers) -> bool {
    // Whether these need Shift or AltGr depends on the keyboard's layout.
    let is_symbol = matches!(
        key,
        Key::Plus
            | Key::Equals
            | Key::Minus
            | Key::Questionmark
            | Key::Num1
            | Key::OpenBracket
            | Key::CloseBracket
    );
    let modifiers = if is_symbol { Modifiers::NONE } else { modifiers };
    key == shortcut.logical_key && modifiers.matches_exact(shortcut.modifiers)
}
