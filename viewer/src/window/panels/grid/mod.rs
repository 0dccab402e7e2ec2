//! The folder as thumbnails.

mod cell;
mod order;
mod thumbnails;

use eframe::egui::{
    Align, Event, Frame, Id, Key, Layout, Margin, Modifiers, Panel, Popup, Rect, ScrollArea, TextEdit, Ui,
    vec2,
};

use self::order::Arrangement;
use self::thumbnails::Thumbnails;
use crate::document::text::{counted, grouped};
use crate::window::command::Command;
use crate::window::command::menus::{FILE_ACTIONS, ORDERS};
use crate::window::state::job::Activity;
use crate::window::state::session::Entry;
use crate::window::widgets::theme::Palette;
use crate::window::widgets::{Desk, menu};

const MARGIN: f32 = 8.0;
/// Rows above and below those in view that get their thumbnails too.
const SPARE_ROWS: usize = 2;

#[derive(Default)]
pub struct GridPanel {
    filter: String,
    arrangement: Arrangement,
    thumbnails: Thumbnails,
    /// The cursor's place when it was last brought into view.
    followed: Option<usize>,
    /// How far the grid is scrolled.
    top: f32,
}

impl GridPanel {
    /// `has_keys` is false under a sheet, and in the frame whose key opened the grid.
    pub fn show(&mut self, ui: &mut Ui, desk: &mut Desk, has_keys: bool) {
        let (state, has_keys) = (desk.state, has_keys && !Popup::is_any_open(ui.ctx()));
        let pressed = if has_keys { take_keys(ui, &mut self.filter) } else { Vec::new() };
        let (filter, order) = (self.filter.clone(), state.grid.order);
        self.bar(ui, desk);
        self.arrangement.update(ui.ctx(), state.session.playlist(), order, &self.filter);
        self.thumbnails.receive(ui.ctx());
        let all = state.session.playlist().entries();
        let entries: Vec<_> = self.arrangement.indices.iter().map(|&index| &all[index]).collect();
        if filter != self.filter {
            // The count is drawn before the field.
            ui.ctx().request_repaint();
        }

        let columns = (((ui.available_width() - 2.0 * MARGIN) / cell::SIZE.x) as usize).max(1);
        let page = columns * ((ui.available_height() / cell::SIZE.y) as usize).max(1);
        let found = entries.iter().position(|entry| Some(&entry.path) == state.grid.cursor.as_ref());
        // When its file goes, the cursor stays in place. A new filter or order brings it into view afresh.
        self.followed.take_if(|_| filter != self.filter || state.grid.cursor.is_none());
        let mut cursor = found.or(self.followed).unwrap_or(0);
        let last = entries.len().saturating_sub(1);
        for key in &pressed {
            cursor = match key {
                Key::ArrowLeft => cursor.saturating_sub(1),
                Key::ArrowRight => cursor + 1,
                Key::ArrowUp => cursor.checked_sub(columns).unwrap_or(cursor),
                Key::ArrowDown => cursor + columns,
                Key::PageUp => cursor.saturating_sub(page),
                Key::PageDown => cursor + page,
                Key::Home => 0,
                Key::End => last,
                _ => cursor,
            }
            .min(last);
        }
        cursor = cursor.min(last);
        let chosen = entries.get(cursor).map(|entry| entry.path.clone());
        if chosen != state.grid.cursor && !self.arrangement.is_busy() {
            desk.send(Command::PointAt(chosen.clone()));
        }
        desk.commands.extend(chosen.filter(|_| pressed.contains(&Key::Enter)).map(Command::ShowFile));
        desk.commands.extend(pressed.contains(&Key::Escape).then_some(Command::ToggleGrid));
        if entries.is_empty() {
            let text = if self.filter.is_empty() {
                "This folder holds no images."
            } else {
                "No name has that in it."
            };
            ui.centered_and_justified(|ui| ui.weak(text));
        }
        self.cells(ui, desk, &entries, columns, cursor);
    }

    /// Frees the thumbnails while the grid is not shown.
    pub fn clear(&mut self) {
        *self = Self::default();
    }

    pub fn activity(&self) -> Option<Activity> {
        (self.arrangement.is_busy() || self.thumbnails.is_busy()).then(|| Activity::new("Reading the folder"))
    }

    fn bar(&mut self, ui: &mut Ui, desk: &mut Desk) {
        let frame = Frame::new().fill(Palette::of(ui).panel).inner_margin(Margin::symmetric(12, 6));
        Panel::top("grid bar").frame(frame).show(ui, |ui| {
            ui.horizontal(|ui| {
                let field =
                    TextEdit::singleline(&mut self.filter).id(filter_id()).desired_width(200.0).margin(4);
                ui.add(field.hint_text("Type to filter")).accessible_name("Filter by name");
                let (shown, all) =
                    (self.arrangement.indices.len(), desk.state.session.playlist().entries().len());
                ui.weak(match self.filter.is_empty() {
                    true => counted(shown as u64, "file"),
                    false => format!("{} of {}", grouped(shown as u64), counted(all as u64, "file")),
                });
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                    ui.spacing_mut().item_spacing.x = 2.0;
                    for (label, command, _) in ORDERS.lines().into_iter().rev() {
                        desk.flat_button(ui, label, command.clone());
                    }
                    ui.add_space(6.0);
                    ui.weak("Sort by");
                });
            });
        });
    }

    fn cells(&mut self, ui: &mut Ui, desk: &mut Desk, entries: &[&Entry], columns: usize, cursor: usize) {
        let mut area = ScrollArea::vertical().id_salt("grid").auto_shrink(false);
        let top_of = |index: usize| MARGIN + (index / columns) as f32 * cell::SIZE.y;
        if self.followed.replace(cursor) != Some(cursor) {
            let lowest = top_of(cursor) + cell::SIZE.y + MARGIN - ui.available_height();
            area = area.vertical_scroll_offset(self.top.min(top_of(cursor) - MARGIN).max(lowest).max(0.0));
        }
        area.show_viewport(ui, |ui, view| {
            ui.set_height(entries.len().div_ceil(columns) as f32 * cell::SIZE.y + 2.0 * MARGIN);
            self.top = view.top();
            let width = (ui.available_width() - 2.0 * MARGIN) / columns as f32;
            let first_of_row = |row: usize| (row * columns).min(entries.len());
            let [top, bottom] = [view.top(), view.bottom()].map(|y| ((y - MARGIN) / cell::SIZE.y) as usize);
            let seen = first_of_row(top)..first_of_row(bottom + 1);
            for (index, entry) in seen.clone().zip(&entries[seen.clone()]) {
                let corner =
                    ui.max_rect().min + vec2(MARGIN + (index % columns) as f32 * width, top_of(index));
                let rect = Rect::from_min_size(corner, vec2(width, cell::SIZE.y));
                let response = cell::show(ui, rect, entry, self.thumbnails.get(&entry.path), index == cursor);
                if (response.double_clicked() || response.triple_clicked()) && index == cursor {
                    desk.send(Command::ShowFile(entry.path.clone()));
                } else if response.clicked() || response.secondary_clicked() {
                    // It must not scroll away from under a second click.
                    self.followed = Some(index);
                    desk.send(Command::PointAt(Some(entry.path.clone())));
                }
                response.context_menu(|ui| menu::items(ui, desk, FILE_ACTIONS));
            }
            let (above, below) =
                (first_of_row(top.saturating_sub(SPARE_ROWS)), first_of_row(bottom + 1 + SPARE_ROWS));
            let wanted = [&entries[seen.start..below], &entries[above..seen.start]].concat();
            self.thumbnails.request(ui.ctx(), &wanted, (cell::THUMBNAIL_SIDE * ui.pixels_per_point()) as u32);
        });
    }
}

fn filter_id() -> Id {
    Id::unique("grid filter")
}

/// Takes the keys that work the grid, and sends typing to the filter.
fn take_keys(ui: &Ui, filter: &mut String) -> Vec<Key> {
    use Key::{ArrowDown, ArrowLeft, ArrowRight, ArrowUp, End, Enter, Escape, Home, PageDown, PageUp};

    let focused = ui.memory(|memory| memory.focused());
    if focused.is_some_and(|focused| focused != filter_id()) {
        return Vec::new();
    }
    let (mut pressed, mut is_typing) = (Vec::new(), false);
    ui.input_mut(|input| {
        input.events.retain(|event| match *event {
            Event::Key { key: Escape, pressed: true, .. } if !filter.is_empty() => {
                filter.clear();
                false
            }
            Event::Key {
                key: key @ (ArrowLeft | ArrowRight | ArrowUp | ArrowDown | Home | End | PageUp | PageDown | Enter | Escape),
                pressed: true,
                modifiers: Modifiers::NONE,
                ..
            } => {
                pressed.push(key);
                false
            }
            _ => {
                is_typing |= matches!(event, Event::Text(_) | Event::Key { key: Key::Backspace, pressed: true, .. });
                true
            }
        });
    });
    ui.memory_mut(|memory| {
        if is_typing {
            memory.request_focus(filter_id());
        } else if !pressed.is_empty() {
            // Delete is then about the file again.
            memory.surrender_focus(filter_id());
            memory.move_focus(eframe::egui::FocusDirection::None);
        }
    });
    pressed
}
