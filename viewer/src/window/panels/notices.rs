//! Messages that float over the foot of the canvas, so that showing one never moves the picture.

use std::time::{Duration, Instant};

use eframe::egui::{
    Align2, Area, Color32, Id, Label, Order, Rect, RichText, Stroke, TextStyle, Ui, accesskit::Live, vec2,
};

use crate::document::text::sentence;
use crate::window::command::Command;
use crate::window::state::session::Picture;
use crate::window::widgets::theme::Palette;
use crate::window::widgets::{Desk, card, settle};

const LINGER: Duration = Duration::from_secs(4);
const MOST_ERRORS: usize = 3;

#[derive(Default)]
pub struct Notices {
    /// The latest good news, and when it goes.
    news: Option<(String, Instant)>,
    /// Newest first. They stay until they are dismissed, or the person goes on to something that works.
    errors: Vec<String>,
    /// How many of the errors came after the person's last command.
    unseen: usize,
}

impl Notices {
    pub fn tell(&mut self, text: impl Into<String>) {
        let text = text.into();
        self.succeed();
        let lines = text.lines().count() as u32;
        self.news = Some((text, Instant::now() + LINGER * lines));
    }

    pub fn fail(&mut self, text: impl Into<String>) {
        let text = text.into();
        self.errors.retain(|shown| *shown != text);
        self.errors.insert(0, text);
        self.errors.truncate(MOST_ERRORS);
        self.unseen += 1;
        self.news = None;
    }

    /// The person has given a command, and so has had the errors in view.
    pub fn acknowledge(&mut self) {
        self.unseen = 0;
    }

    /// Something has worked, so the errors from before it was asked for are stale.
    pub fn succeed(&mut self) {
        self.errors.truncate(self.unseen);
    }

    pub fn report(&mut self, outcome: Result<String, String>) {
        match outcome {
            Ok(text) => self.tell(text),
            Err(text) => self.fail(text),
        }
    }

    pub fn show(&mut self, ui: &Ui, desk: &mut Desk, canvas: Rect) {
        let palette = Palette::of(ui);
        let area = Area::new(Id::unique("notices")).order(Order::Middle).fade_in(false).constrain_to(canvas);
        let shown = area.anchor(Align2::CENTER_BOTTOM, vec2(0.0, -12.0)).show(ui.ctx(), |ui| {
            let width = (canvas.width() - 240.0).clamp(100.0, 620.0);
            if let Some(picture) = desk.state.picture() {
                about_picture(ui, desk, width, picture);
            }
            self.errors.retain(|text| !notice(ui, width, palette.error, text, Some("Dismiss")));
            self.news.take_if(|(_, until)| *until <= Instant::now());
            if let Some((text, until)) = &self.news {
                notice(ui, width, palette.good, text, None);
                ui.ctx().request_repaint_after(until.saturating_duration_since(Instant::now()));
            }
        });
        settle(&shown.response);
    }
}

fn about_picture(ui: &mut Ui, desk: &mut Desk, width: f32, picture: &Picture) {
    let color = Palette::of(ui).warning;
    if let Some(trouble) = picture.trouble() {
        let text = format!("{} Showing the last good picture.", sentence(&trouble.reason));
        if notice(ui, width, color, &text, (!trouble.is_missing).then_some("Show the file as it is")) {
            desk.send(Command::Reload);
        }
    } else if let Some(damage) = picture.document.damage() {
        let text = format!("{} is damaged. {}", picture.name, sentence(&damage.cause.to_string()));
        if notice(ui, width, color, &text, Some("Show where")) {
            desk.commands.extend(picture.place_of_damage().map(Command::Pick));
        }
    }
}

/// Draws one message. Returns whether its button was clicked.
fn notice(ui: &mut Ui, width: f32, color: Color32, text: &str, button: Option<&str>) -> bool {
    let galley = ui.painter().layout(
        text.to_owned(),
        TextStyle::Body.resolve(ui.style()),
        Palette::of(ui).text,
        width,
    );
    let frame = card(ui).stroke(Stroke::new(1.0, color.gamma_multiply(0.7)));
    let shown = frame.show(ui, |ui| {
        ui.horizontal(|ui| {
            ui.set_min_height(galley.size().y);
            ui.label(RichText::new("●").size(10.0).color(color));
            let label = ui.add(Label::new(galley));
            ui.ctx().accesskit_node_builder(label.id, |node| node.set_live(Live::Polite));
            button.is_some_and(|button| ui.button(button).clicked())
        })
    });
    shown.inner.inner
}
