//! What a person can do to the window. Each action returns once the window has settled.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use eframe::egui::{
    DroppedFile, Event, Key, Modifiers, MouseWheelSource, MouseWheelUnit, PointerButton, Pos2, TouchPhase,
    Vec2, vec2,
};

use super::Viewer;

impl Viewer {
    /// Gives each event a frame of its own.
    #[track_caller]
    pub fn send(&mut self, events: impl IntoIterator<Item = Event>) {
        self.send_without_waiting(events);
        self.settle();
    }

    fn send_without_waiting(&mut self, events: impl IntoIterator<Item = Event>) {
        for event in events {
            self.harness.event(event);
        }
        self.harness.step();
    }

    #[track_caller]
    pub fn click(&mut self, label: &str) {
        self.click_without_waiting(label);
        self.settle();
    }

    #[track_caller]
    pub fn click_without_waiting(&mut self, label: &str) {
        let position = self.rect(label).center();
        assert!(self.harness.ctx.content_rect().contains(position), "{label:?} is off screen");
        self.send_without_waiting(click(position));
        // A pointer that stayed would bring up a tooltip, sooner or later.
        self.send_without_waiting([Event::PointerGone]);
    }

    #[track_caller]
    pub fn click_at(&mut self, position: Pos2) {
        self.send(click(position).into_iter().chain([Event::PointerGone]));
    }

    pub fn double_click_at(&mut self, position: Pos2) {
        self.send(click(position).into_iter().chain(click(position)).chain([Event::PointerGone]));
    }

    pub fn press_button(&mut self, button: PointerButton) {
        self.send(click_with(button, self.canvas().center()).into_iter().chain([Event::PointerGone]));
    }

    pub fn right_click_at(&mut self, position: Pos2) {
        self.send(click_with(PointerButton::Secondary, position));
    }

    /// Follows a path such as "View > Theme > Dark".
    #[track_caller]
    pub fn menu(&mut self, path: &str) {
        for label in path.split(" > ") {
            self.send(click(self.rect(label).center()));
        }
        self.point_away();
    }

    #[track_caller]
    pub fn press(&mut self, key: Key) {
        self.press_with(Modifiers::NONE, key);
    }

    #[track_caller]
    pub fn press_with(&mut self, modifiers: Modifiers, key: Key) {
        self.harness.key_press_modifiers(modifiers, key);
        self.settle();
    }

    /// Types as a keyboard does, with a key and its text together.
    pub fn type_letter(&mut self, key: Key) {
        let [down, up] = strokes(key);
        self.harness.input_mut().events.extend([down, Event::Text(key.name().to_lowercase()), up]);
        self.settle();
    }

    /// For a key after which the window does not settle.
    pub fn press_without_waiting(&mut self, key: Key) {
        self.harness.input_mut().events.extend(strokes(key));
        self.harness.step();
    }

    /// Replaces the text of the field that has the focus.
    pub fn type_over(&mut self, text: &str) {
        self.press_with(Modifiers::COMMAND, Key::A);
        self.send([Event::Text(text.to_owned())]);
    }

    #[track_caller]
    pub fn enter(&mut self, text: &str) {
        self.type_over(text);
        self.press(Key::Enter);
    }

    #[track_caller]
    pub fn set_slider(&mut self, label: &str, value: f64) {
        self.node(label).set_value_accesskit(value);
        self.settle();
    }

    pub fn point_at(&mut self, position: Pos2) {
        self.send([Event::PointerMoved(position)]);
    }

    pub fn point_away(&mut self) {
        self.send([Event::PointerGone]);
    }

    pub fn drag(&mut self, from: Pos2, to: Pos2) {
        let [hover, press, _] = click(from);
        let [arrive, _, release] = click(to);
        self.send([
            hover,
            press,
            Event::PointerMoved(from.lerp(to, 0.5)),
            arrive,
            release,
            Event::PointerGone,
        ]);
    }

    /// A positive distance turns the wheel away from the person.
    pub fn turn_wheel(&mut self, position: Pos2, points: f32) {
        let wheel = Event::MouseWheel {
            unit: MouseWheelUnit::Point,
            delta: vec2(0.0, points),
            phase: TouchPhase::Move,
            source: MouseWheelSource::Wheel,
            modifiers: Modifiers::NONE,
        };
        self.send([Event::PointerMoved(position), wheel]);
        self.point_away();
    }

    pub fn resize(&mut self, size: Vec2) {
        self.harness.set_size(size);
        self.settle();
    }

    pub fn drop_file(&mut self, path: PathBuf) {
        self.harness.input_mut().dropped_files.push(Arc::new(Dropped(path)));
        self.settle();
    }

    /// Pins a pixel or a byte offset by the op list's field.
    #[track_caller]
    pub fn go_to(&mut self, place: &str) {
        self.press_with(Modifiers::COMMAND, Key::G);
        self.enter(place);
    }
}

fn strokes(key: Key) -> [Event; 2] {
    [true, false].map(|pressed| Event::Key {
        key,
        physical_key: None,
        pressed,
        repeat: false,
        modifiers: Modifiers::NONE,
    })
}

fn click(position: Pos2) -> [Event; 3] {
    click_with(PointerButton::Primary, position)
}

fn click_with(button: PointerButton, pos: Pos2) -> [Event; 3] {
    let event = |pressed| Event::PointerButton { pos, button, pressed, modifiers: Modifiers::NONE };
    [Event::PointerMoved(pos), event(true), event(false)]
}

#[derive(Debug)]
struct Dropped(PathBuf);

impl DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        std::fs::read(&self.0).map_err(|error| error.to_string())
    }
}
