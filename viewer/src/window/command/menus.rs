//! The one table of commands behind the menus, the keys and the help sheet.

use eframe::egui::{Context, Event, Key, KeyboardShortcut, Modifiers, PointerButton};

use crate::document::maps::Map;
use crate::window::command::Command;
use crate::window::state::output::ReportKind;
use crate::window::state::session::Step;
use crate::window::state::settings::{Backdrop, Theme};
use crate::window::state::{Channel, Overlay, Turn};

pub struct Menu {
    pub title: &'static str,
    pub items: &'static [Item],
}

pub enum Item {
    /// A label, its command, and its keys, of which the first is shown.
    Entry(&'static str, Command, &'static [KeyboardShortcut]),
    Submenu(Menu),
    Recent,
    Separator,
}

use Item::{Entry, Recent, Separator};

const fn submenu(title: &'static str, items: &'static [Item]) -> Item {
    Item::Submenu(Menu { title, items })
}

const fn key(key: Key) -> KeyboardShortcut {
    KeyboardShortcut::new(Modifiers::NONE, key)
}

const fn shift(key: Key) -> KeyboardShortcut {
    KeyboardShortcut::new(Modifiers::SHIFT, key)
}

const fn ctrl(key: Key) -> KeyboardShortcut {
    KeyboardShortcut::new(Modifiers::COMMAND, key)
}

const fn ctrl_shift(key: Key) -> KeyboardShortcut {
    KeyboardShortcut::new(Modifiers::COMMAND.plus(Modifiers::SHIFT), key)
}

pub const REPORTS: &[Item] = &[
    Entry("Breakdown as JSON…", Command::SaveReport(ReportKind::Json), &[]),
    Entry("Breakdown as CSV…", Command::SaveReport(ReportKind::Csv), &[]),
    Entry("Op map as PNG…", Command::SaveReport(ReportKind::Map(Map::Ops)), &[]),
    Entry("Cost map as PNG…", Command::SaveReport(ReportKind::Map(Map::Cost)), &[]),
];

#[rustfmt::skip]
pub static MENUS: [Menu; 5] = [
    Menu { title: "File", items: &[
        Entry("Open…", Command::ChooseFiles, &[ctrl(Key::O)]),
        Entry("Open folder…", Command::ChooseFolder, &[ctrl_shift(Key::O)]),
        Entry("Open by path…", Command::TypePath, &[ctrl(Key::L)]),
        Recent,
        Entry("Open the sample", Command::OpenSample, &[]),
        Separator,
        Entry("Save as…", Command::SaveAs, &[ctrl(Key::S), ctrl_shift(Key::S)]),
        Entry("Export…", Command::ShowExport, &[ctrl(Key::E)]),
        submenu("Export analysis", REPORTS),
        Separator,
        Entry("Reload", Command::Reload, &[key(Key::F5), ctrl(Key::R)]),
        Entry("Live reload", Command::ToggleLiveReload, &[]),
        Separator,
        submenu("Desktop", &[
            Entry("Open QOI files with this viewer", Command::InstallDesktop, &[]),
            Entry("Stop opening QOI files", Command::UninstallDesktop, &[]),
        ]),
        Entry("Quit", Command::Quit, &[ctrl(Key::Q), ctrl(Key::W)]),
    ]},
    Menu { title: "Edit", items: &[
        Entry("Copy image", Command::CopyImage, &[ctrl(Key::C)]),
        Entry("Copy pixel value", Command::CopyPixel, &[ctrl_shift(Key::C)]),
        Entry("Copy breakdown", Command::CopyBreakdown, &[]),
        Entry("Paste", Command::Paste, &[ctrl(Key::V)]),
        Separator,
        Entry("Select a region", Command::ToggleSelecting, &[key(Key::S)]),
        Entry("Deselect", Command::Escape, &[key(Key::Escape)]),
    ]},
    Menu { title: "View", items: &[
        Entry("Zoom in", Command::ZoomIn, &[key(Key::Plus), key(Key::Equals)]),
        Entry("Zoom out", Command::ZoomOut, &[key(Key::Minus)]),
        Entry("Actual size", Command::ActualSize, &[key(Key::Num1)]),
        Entry("Fit", Command::Fit, &[key(Key::F)]),
        submenu("Rotate and flip", &[
            Entry("Rotate left", Command::Turn(Turn::Left), &[key(Key::OpenBracket)]),
            Entry("Rotate right", Command::Turn(Turn::Right), &[key(Key::CloseBracket)]),
            Entry("Flip sideways", Command::Turn(Turn::Mirror), &[key(Key::H)]),
            Entry("Flip upside down", Command::Turn(Turn::UpsideDown), &[key(Key::V)]),
            Entry("Upright", Command::Turn(Turn::Upright), &[]),
        ]),
        Entry("Tiled", Command::ToggleTiled, &[shift(Key::T)]),
        Separator,
        Entry("Picture", Command::HideOverlay, &[key(Key::P)]),
        Entry("Op map", Command::ToggleOverlay(Overlay::Ops), &[key(Key::O)]),
        Entry("Cost map", Command::ToggleOverlay(Overlay::Cost), &[key(Key::C)]),
        Entry("Changes", Command::ToggleOverlay(Overlay::Changes), &[key(Key::D)]),
        Separator,
        submenu("Channels", &[
            Entry("All channels", Command::ToggleChannel(Channel::All), &[]),
            Entry("Ignore alpha", Command::ToggleChannel(Channel::IgnoreAlpha), &[shift(Key::A)]),
            Entry("Red channel", Command::ToggleChannel(Channel::Red), &[key(Key::R)]),
            Entry("Green channel", Command::ToggleChannel(Channel::Green), &[key(Key::G)]),
            Entry("Blue channel", Command::ToggleChannel(Channel::Blue), &[key(Key::B)]),
            Entry("Alpha channel", Command::ToggleChannel(Channel::Alpha), &[key(Key::A)]),
        ]),
        Entry("Interpret as linear", Command::ToggleLinear, &[key(Key::L)]),
        submenu("Behind alpha", &[
            Entry("Checkerboard", Command::SetBackdrop(Backdrop::Checkerboard), &[]),
            Entry("Black", Command::SetBackdrop(Backdrop::Black), &[]),
            Entry("White", Command::SetBackdrop(Backdrop::White), &[]),
        ]),
        submenu("Theme", &[
            Entry("System", Command::SetTheme(Theme::System), &[]),
            Entry("Light", Command::SetTheme(Theme::Light), &[]),
            Entry("Dark", Command::SetTheme(Theme::Dark), &[]),
        ]),
        Separator,
        Entry("Inspector", Command::ToggleInspector, &[key(Key::I)]),
        Entry("Full screen", Command::ToggleFullScreen, &[key(Key::F11)]),
    ]},
    Menu { title: "Go", items: &[
        Entry("Previous image", Command::Step(Step::Previous), &[key(Key::ArrowLeft), key(Key::Backspace)]),
        Entry("Next image", Command::Step(Step::Next), &[key(Key::ArrowRight), key(Key::Space)]),
        Entry("First image", Command::Step(Step::First), &[key(Key::Home)]),
        Entry("Last image", Command::Step(Step::Last), &[key(Key::End)]),
        Separator,
        Entry("Previous op", Command::StepOp(-1), &[key(Key::ArrowUp)]),
        Entry("Next op", Command::StepOp(1), &[key(Key::ArrowDown)]),
        Entry("Back 20 ops", Command::StepOp(-20), &[key(Key::PageUp)]),
        Entry("Forward 20 ops", Command::StepOp(20), &[key(Key::PageDown)]),
        Entry("Pixel or byte offset…", Command::ShowGoTo, &[ctrl(Key::G)]),
        submenu("Move the pin", &[
            Entry("Pin left", Command::MovePin([-1, 0]), &[shift(Key::ArrowLeft)]),
            Entry("Pin right", Command::MovePin([1, 0]), &[shift(Key::ArrowRight)]),
            Entry("Pin up", Command::MovePin([0, -1]), &[shift(Key::ArrowUp)]),
            Entry("Pin down", Command::MovePin([0, 1]), &[shift(Key::ArrowDown)]),
        ]),
    ]},
    Menu { title: "Help", items: &[
        Entry("Keys", Command::ToggleHelp, &[key(Key::Questionmark), key(Key::F1)]),
    ]},
];

/// An [`Item::Entry`]: label, command and keys.
pub type Line = (&'static str, &'static Command, &'static [KeyboardShortcut]);

impl Menu {
    /// The entries of this menu and of its submenus.
    pub fn lines(&'static self) -> Vec<Line> {
        let lines_of = |item: &'static Item| match item {
            Entry(label, command, keys) => vec![(*label, command, *keys)],
            Item::Submenu(menu) => menu.lines(),
            Recent | Separator => Vec::new(),
        };
        self.items.iter().flat_map(lines_of).collect()
    }
}

/// What a right-click on the picture offers.
pub fn context_menu() -> &'static [Item] {
    let [_, edit, ..] = &MENUS;
    edit.items
}

fn all_lines() -> impl Iterator<Item = Line> {
    MENUS.iter().flat_map(Menu::lines)
}

/// The label and keys of a command that is in the table.
pub fn line_of(command: &Command) -> Option<Line> {
    all_lines().find(|(_, listed, _)| *listed == command)
}

/// The first of `keys`, as this system writes it.
pub fn key_name(ctx: &Context, keys: &[KeyboardShortcut]) -> Option<String> {
    let shortcut = keys.first()?;
    let key = match shortcut.logical_key {
        Key::Plus | Key::Minus | Key::Questionmark | Key::OpenBracket | Key::CloseBracket => {
            shortcut.logical_key.symbol_or_name()
        }
        Key::Escape => "Esc",
        _ => return Some(ctx.format_shortcut(shortcut)),
    };
    Some(key.to_owned())
}

/// The commands whose keys were pressed in this frame.
pub fn pressed(ctx: &Context) -> Vec<Command> {
    let (typing, focused) = (ctx.text_edit_focused(), ctx.egui_wants_keyboard_input());
    let command_for = |key: Key, modifiers: Modifiers| {
        // A focused widget has first claim on the keys that it can use.
        let is_claimed =
            matches!(key, Key::ArrowLeft | Key::ArrowRight | Key::ArrowUp | Key::ArrowDown | Key::Space);
        if (focused && is_claimed) || (typing && !modifiers.command && !matches!(key, Key::F5 | Key::F11)) {
            return None;
        }
        let line =
            all_lines().find(|(_, _, keys)| keys.iter().any(|shortcut| matches(shortcut, key, modifiers)));
        line.map(|(_, command, _)| command.clone())
    };
    ctx.input(|input| {
        let commands = input.events.iter().filter_map(|event| match event {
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_key_has_two_commands() {
        let keys: Vec<_> = all_lines().flat_map(|(_, _, keys)| keys).collect();
        for (index, key) in keys.iter().enumerate() {
            assert!(!keys[..index].contains(key), "{key:?}");
        }
    }
}
