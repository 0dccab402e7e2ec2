//! The one table of commands behind the menus, the keys and the help sheet.

use eframe::egui::{Key, KeyboardShortcut, Modifiers};

use crate::document::maps::Map;
use crate::window::command::Command;
use crate::window::state::output::ReportKind;
use crate::window::state::session::Step;
use crate::window::state::settings::{Backdrop, Theme};
use crate::window::state::{Channel, Order, Overlay, Side, Turn};

pub struct Menu {
    pub title: &'static str,
    pub items: &'static [Item],
}

pub enum Item {
    /// A label, its command, and its keys, of which the first is shown.
    Entry(&'static str, Command, &'static [KeyboardShortcut]),
    Submenu(Menu),
    /// Items that also stand alone elsewhere.
    Group(&'static [Item]),
    Recent,
    Separator,
}

use Item::{Entry, Group, Recent, Separator};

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

pub const FILE_ACTIONS: &[Item] = &[
    Entry("Rename…", Command::ShowRename, &[key(Key::F2)]),
    Entry("Move to the trash", Command::Trash, &[key(Key::Delete)]),
    Entry("Show in the file manager", Command::Reveal, &[]),
    Entry("Copy path", Command::CopyPath, &[]),
];

const COPIES: &[Item] = &[
    Entry("Copy image", Command::CopyImage, &[ctrl(Key::C)]),
    Entry("Copy pixel value", Command::CopyPixel, &[ctrl_shift(Key::C)]),
    Entry("Copy breakdown", Command::CopyBreakdown, &[]),
    Entry("Paste", Command::Paste, &[ctrl(Key::V)]),
    Separator,
    Entry("Select a region", Command::ToggleSelecting, &[key(Key::S)]),
    Entry("Deselect", Command::Escape, &[key(Key::Escape)]),
];

/// What a right-click on the picture offers.
pub const ON_PICTURE: &[Item] = &[Group(COPIES), Separator, Group(FILE_ACTIONS)];

pub const ORDERS: &Menu = &Menu {
    title: "Sort the grid by",
    items: &[
        Entry("Name", Command::SortBy(Order::Name), &[]),
        Entry("Date", Command::SortBy(Order::Date), &[]),
        Entry("Size", Command::SortBy(Order::Size), &[]),
        Entry("Bits per pixel", Command::SortBy(Order::BitsPerPixel), &[]),
    ],
};

pub const RATES: &[Item] = &[
    Entry("1 a second", Command::SetRate(1), &[]),
    Entry("6 a second", Command::SetRate(6), &[]),
    Entry("12 a second", Command::SetRate(12), &[]),
    Entry("24 a second", Command::SetRate(24), &[]),
    Entry("30 a second", Command::SetRate(30), &[]),
    Entry("60 a second", Command::SetRate(60), &[]),
];

#[rustfmt::skip]
pub static MENUS: [Menu; 6] = [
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
        Group(FILE_ACTIONS),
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
        Entry("Undo move to the trash", Command::UndoTrash, &[ctrl(Key::Z)]),
        Separator,
        Group(COPIES),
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
        Entry("Apply the colour profile", Command::ToggleProfile, &[]),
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
    Menu { title: "Compare", items: &[
        Entry("Choose a reference…", Command::ChooseReference, &[ctrl(Key::D)]),
        Entry("Remove the reference", Command::SetReference(None), &[]),
        Separator,
        Entry("Flip to the reference", Command::ToggleSide(Side::Reference), &[key(Key::X)]),
        Entry("Split", Command::ToggleSide(Side::Both), &[shift(Key::X)]),
        Entry("Difference", Command::ToggleOverlay(Overlay::Difference), &[key(Key::D)]),
        Entry("Next difference", Command::NextDifference, &[key(Key::N)]),
        Separator,
        Entry("Show as it was meant", Command::ShowAsMeant, &[]),
    ]},
    Menu { title: "Go", items: &[
        Entry("Previous image", Command::Step(Step::Previous), &[key(Key::ArrowLeft), key(Key::Backspace)]),
        Entry("Next image", Command::Step(Step::Next), &[key(Key::ArrowRight), key(Key::Space)]),
        Entry("First image", Command::Step(Step::First), &[key(Key::Home)]),
        Entry("Last image", Command::Step(Step::Last), &[key(Key::End)]),
        Entry("Previous file", Command::StepAmongFiles(Step::Previous), &[ctrl(Key::ArrowLeft)]),
        Entry("Next file", Command::StepAmongFiles(Step::Next), &[ctrl(Key::ArrowRight)]),
        Separator,
        Entry("Grid", Command::ToggleGrid, &[key(Key::T)]),
        submenu(ORDERS.title, ORDERS.items),
        Entry("Play", Command::TogglePlaying, &[key(Key::K)]),
        submenu("Frame rate", &[
            Entry("Slower", Command::ChangeRate(Step::Previous), &[key(Key::Comma)]),
            Entry("Faster", Command::ChangeRate(Step::Next), &[key(Key::Period)]),
            Separator,
            Group(RATES),
        ]),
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

/// The rate that comes before or after `rate` in their menu.
pub fn rate_beside(rate: u8, step: Step) -> Option<Command> {
    let rates = lines_of(RATES);
    let index = rates.iter().position(|(_, command, _)| **command == Command::SetRate(rate))?;
    Some(rates[step.from(index, rates.len())?].1.clone())
}

/// An [`Item::Entry`]: label, command and keys.
pub type Line = (&'static str, &'static Command, &'static [KeyboardShortcut]);

impl Menu {
    /// The entries of this menu and of its submenus.
    pub fn lines(&'static self) -> Vec<Line> {
        lines_of(self.items)
    }
}

fn lines_of(items: &'static [Item]) -> Vec<Line> {
    let lines = |item: &'static Item| match item {
        Entry(label, command, keys) => vec![(*label, command, *keys)],
        Item::Submenu(Menu { items, .. }) | Group(items) => lines_of(items),
        Recent | Separator => Vec::new(),
    };
    items.iter().flat_map(lines).collect()
}

pub fn all_lines() -> impl Iterator<Item = Line> {
    MENUS.iter().flat_map(Menu::lines)
}

/// The label and keys of a command that is in the table.
pub fn line_of(command: &Command) -> Option<Line> {
    all_lines().find(|(_, listed, _)| *listed == command)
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
