//! Messages that float over the foot of the canvas, so that showing one never moves the picture.

use std::time::{Duration, Instant};

use eframe::egui::{
    Align2, Area, Color32, Id, Label, Order, Rect, RichText, Stroke, TextStyle, Ui, accesskit::Live, vec2,
};

use crate::document::text::sentence;
use crate::window::command::Command;
use crate::window::state::State;
use crate::window::state::variant::Purpose;
use crate::window::widgets::theme::Palette;
use crate::window::widgets::{Desk, card, settle};

const LINGER: Duration = Duration::from_secs(4);
const MOST_ERRORS: usize = 3;

/// The latest thing that has worked.
struct News {
    text: String,
    until: Instant,
    undo: Option<Command>,
}

#[derive(Default)]
pub struct Notices {
    news: Option<News>,
    /// The id of the picture whose reservations were dismissed.
    dismissed: Option<u64>,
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
        self.news = Some(News { text, until: Instant::now() + LINGER * lines, undo: None });
    }

    pub fn offer_undo(&mut self, text: String, undo: Command) {
        self.succeed();
        self.news = Some(News { text, until: Instant::now() + 2 * LINGER, undo: Some(undo) });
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

    pub fn show(&mut self, ui: &Ui, desk: &mut Desk, canvas: Rect) {
        let palette = Palette::of(ui);
        let area = Area::new(Id::unique("notices")).order(Order::Middle).fade_in(false).constrain_to(canvas);
        let shown = area.anchor(Align2::CENTER_BOTTOM, vec2(0.0, -12.0)).show(ui.ctx(), |ui| {
            let width = (canvas.width() - 240.0).clamp(100.0, 620.0);
            about_picture(ui, desk, width);
            if let Some(id) = desk.state.session.file().shown().id().filter(|&id| Some(id) != self.dismissed)
                && let Some(text) = reservations(desk.state)
                && notice(ui, width, palette.warning, &text, &["Dismiss"]).is_some()
            {
                self.dismissed = Some(id);
            }
            self.errors.retain(|text| notice(ui, width, palette.error, text, &["Dismiss"]).is_none());
            self.news.take_if(|news| news.until <= Instant::now());
            if let Some(News { text, until, undo }) = &self.news {
                let is_undone =
                    notice(ui, width, palette.good, text, undo.as_ref().map_or(&[], |_| &["Undo"])).is_some();
                desk.commands.extend(undo.clone().filter(|_| is_undone));
                ui.ctx().request_repaint_after(until.saturating_duration_since(Instant::now()));
            }
        });
        settle(&shown.response);
    }
}

/// Says when the picture is not the whole file as it is now.
fn about_picture(ui: &mut Ui, desk: &mut Desk, width: f32) {
    let (Some(picture), palette) = (desk.state.picture(), Palette::of(ui)) else { return };
    let mut offer = |color, text: &str, actions: Vec<(&str, Command)>| {
        let labels: Vec<_> = actions.iter().map(|&(label, _)| label).collect();
        desk.commands
            .extend(notice(ui, width, color, text, &labels).map(|clicked| actions[clicked].1.clone()));
    };
    let back = ("Back", Command::LeaveVariant);
    match desk.state.variant.as_ref().map(|variant| &variant.purpose) {
        Some(Purpose::AsMeant) => offer(palette.accent, "This is the picture that was meant.", vec![back]),
        Some(Purpose::Preview(_)) => {
            offer(
                palette.accent,
                "Preview. Nothing is saved yet.",
                vec![("Export…", Command::ShowExport), back],
            );
        }
        None => {}
    }
    if let Some(trouble) = picture.trouble() {
        let text = format!("{} Showing the last good picture.", sentence(&trouble.reason));
        let action = (!trouble.is_missing).then_some(("Show the file as it is", Command::Reload));
        offer(palette.warning, &text, action.into_iter().collect());
    } else if let Some((damage, place)) = picture.document.damage().zip(picture.place_of_damage()) {
        let text = format!("{} is damaged. {}", picture.name, sentence(&damage.cause.to_string()));
        offer(palette.warning, &text, vec![("Show where", Command::Pick(place))]);
    }
}

/// How the picture was read where that may be wrong, and what is wrong with the rest of its file.
fn reservations(state: &State) -> Option<String> {
    let warnings = state.picture()?.document.warnings().iter().map(ToString::to_string);
    let faults = state.session.file().part().into_iter().flat_map(|part| part.contents.faults());
    let all = warnings.chain(faults.map(ToString::to_string));
    let sentences: Vec<_> = all.take(MOST_ERRORS).map(|clause| sentence(&clause)).collect();
    (!sentences.is_empty()).then(|| sentences.join("\n"))
}

/// Draws one message. Returns the index of the button that was clicked.
fn notice(ui: &mut Ui, width: f32, color: Color32, text: &str, buttons: &[&str]) -> Option<usize> {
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
            let clicked: Vec<_> = buttons.iter().map(|&button| ui.button(button).clicked()).collect();
            let clicked = clicked.into_iter().position(|is_clicked| is_clicked);
            clicked.inspect(|_| ui.ctx().request_repaint())
        })
    });
    shown.inner.inner
}
