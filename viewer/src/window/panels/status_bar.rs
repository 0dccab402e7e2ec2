//! The bar along the bottom: place in the folder, the pixel under the pointer, work in progress, zoom.

use std::time::{Duration, Instant};

use eframe::egui::{
    Align, Button, Frame, Label, Layout, Margin, Panel, ProgressBar, RichText, Sides, Stroke, Ui, vec2,
};

use crate::document::text::{counted, grouped, op_label};
use crate::window::command::Command;
use crate::window::command::menus::RATES;
use crate::window::state::job::Activity;
use crate::window::state::session::{Among, Picture, Step};
use crate::window::state::{Channel, Turn};
use crate::window::widgets::theme::Palette;
use crate::window::widgets::{Desk, menu, slider, swatch};

const HEIGHT: f32 = 24.0;
const BLEND_WIDTH: f32 = 184.0;
/// Work that ends sooner than this is not mentioned, as that would only flicker.
const UNNOTICED: Duration = Duration::from_millis(200);
const TICK: Duration = Duration::from_millis(250);

#[derive(Default)]
pub struct StatusBar {
    busy_since: Option<Instant>,
}

impl StatusBar {
    /// Keeps the clock of the work in progress, once a frame.
    pub fn time(&mut self, ui: &Ui, is_busy: bool) {
        self.busy_since = is_busy.then(|| self.busy_since.unwrap_or_else(Instant::now));
        if is_busy {
            ui.ctx().request_repaint_after(TICK);
        }
    }

    pub fn show(&self, ui: &mut Ui, desk: &mut Desk, zoom: Option<f64>, activity: Option<Activity>) {
        let frame = Frame::new().fill(Palette::of(ui).panel).inner_margin(Margin::symmetric(8, 3));
        Panel::bottom("status bar").frame(frame).show(ui, |ui| {
            // Also while it is empty, or the picture would jump when it fills.
            ui.set_min_height(HEIGHT);
            let mut right = Desk { state: desk.state, commands: Vec::new() };
            Sides::new().height(HEIGHT).shrink_left().truncate().show(
                ui,
                |ui| {
                    walker(ui, desk);
                    if let Some((picture, pixel)) = desk.state.picture().zip(desk.state.selection.hovered) {
                        read_out(ui, picture, pixel);
                    } else if desk.state.grid.is_open {
                        ui.weak("Enter or a double-click opens. Esc goes back.");
                    } else if desk.state.selection.selecting {
                        ui.weak("Drag a rectangle on the picture");
                    }
                },
                |ui| {
                    if let Some(zoom) = zoom.filter(|_| right.state.picture().is_some()) {
                        zoom_controls(ui, &mut right, zoom);
                        altered_view(ui, &mut right);
                        blend(ui, &mut right);
                    }
                    self.progress(ui, activity);
                },
            );
            desk.commands.append(&mut right.commands);
        });
    }

    fn progress(&self, ui: &mut Ui, activity: Option<Activity>) {
        let elapsed = self.busy_since.map(|since| since.elapsed()).filter(|&elapsed| elapsed > UNNOTICED);
        let Some((activity, elapsed)) = activity.zip(elapsed) else { return };
        ui.add_space(8.0);
        if let Some(share) = activity.progress {
            ui.add(
                ProgressBar::new(share).desired_width(80.0).desired_height(6.0).fill(Palette::of(ui).accent),
            );
        } else {
            ui.weak(format!("{:.1} s", elapsed.as_secs_f32()));
        }
        ui.label(format!("{}…", activity.label));
    }
}

fn walker(ui: &mut Ui, desk: &mut Desk) {
    let session = &desk.state.session;
    let (files, images) = (session.place(Among::Files), session.place(Among::Images));
    if desk.state.grid.is_open || files.or(images).is_none() {
        return;
    }
    let of = |(index, count): (usize, usize)| {
        format!("{} of {}", grouped(index as u64 + 1), grouped(count as u64))
    };
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        ui.spacing_mut().button_padding = vec2(7.0, 2.0);
        // First, as the counter changes its width while it plays.
        if session.is_playing() {
            desk.flat_button(ui, "Pause", Command::TogglePlaying);
            ui.menu_button(format!("{} a second", desk.state.look.rate), |ui| menu::items(ui, desk, RATES));
        } else {
            desk.flat_button(ui, "Play", Command::TogglePlaying);
        }
        desk.flat_button(ui, "←", Command::Step(Step::Previous)).accessible_name("Previous image");
        ui.label(
            images
                .map_or_else(|| files.map(of).unwrap_or_default(), |images| format!("Image {}", of(images))),
        );
        desk.flat_button(ui, "→", Command::Step(Step::Next)).accessible_name("Next image");
        if let Some(files) = files.filter(|_| images.is_some()) {
            ui.weak(format!("in file {}", of(files)));
        }
    });
}

fn read_out(ui: &mut Ui, picture: &Picture, [x, y]: [u32; 2]) {
    let [r, g, b, a] = picture.rgba([x, y]);
    ui.add_space(4.0);
    let text = if picture.holds([x, y]) {
        swatch(ui, eframe::egui::Color32::from_rgb(r, g, b));
        let op = picture
            .inspection()
            .filter(|_| !picture.is_being_analysed())
            .and_then(|inspection| inspection.op_at([x, y]));
        let op = op.map(|op| op.record()).map(|op| {
            format!(
                "   {}, {} at {}",
                op_label(op.kind()),
                counted(op.bytes().len() as u64, "byte"),
                grouped(op.offset())
            )
        });
        format!("x {x:<4} y {y:<4}  RGBA {r:3} {g:3} {b:3} {a:3}{}", op.unwrap_or_default())
    } else {
        format!("x {x:<4} y {y:<4}  not in the file")
    };
    ui.add(Label::new(RichText::new(text).monospace()).truncate());
}

fn zoom_controls(ui: &mut Ui, desk: &mut Desk, zoom: f64) {
    ui.spacing_mut().item_spacing.x = 2.0;
    ui.spacing_mut().button_padding = vec2(7.0, 2.0);
    desk.flat_button(ui, "1:1", Command::ActualSize).accessible_name("Actual size");
    desk.flat_button(ui, "Fit", Command::Fit);
    desk.flat_button(ui, "+", Command::ZoomIn).accessible_name("Zoom in");
    let percent = zoom * 100.0;
    let decimals = (1.0 - percent.log10().floor()).max(0.0) as usize;
    let text = format!("{percent:.decimals$}%");
    let label = ui.add_sized(vec2(52.0, HEIGHT), Label::new(&text).extend());
    ui.ctx().accesskit_node_builder(label.id, |node| node.set_value(format!("Zoom: {text}")));
    desk.flat_button(ui, "−", Command::ZoomOut).accessible_name("Zoom out");
    ui.spacing_mut().item_spacing.x = 8.0;
}

/// Says when the picture is not shown as it is, with a way back.
fn altered_view(ui: &mut Ui, desk: &mut Desk) {
    let look = desk.state.look;
    if look.linear {
        desk.flat_button(ui, "As linear", Command::ToggleLinear);
    }
    if let Some(profile) =
        desk.state.picture().and_then(|picture| picture.document.profile()).filter(|_| look.shows_colors())
    {
        let label = if look.applies_profile {
            format!("Shown through {:.24}", profile.name())
        } else {
            "Colour profile ignored".into()
        };
        desk.flat_button(ui, label, Command::ToggleProfile)
            .on_hover_text("Read-outs give the stored values either way");
    }
    if look.tiled {
        desk.flat_button(ui, "Tiled", Command::ToggleTiled);
    }
    if let Some(name) = look.orientation.name() {
        let button = Button::new(name).selected(true).stroke(Stroke::NONE);
        desk.add(ui, button, Command::Turn(Turn::Upright)).on_hover_text("Show upright");
    }
    let channel = Command::ToggleChannel(look.channel);
    if let Some((label, ..)) =
        crate::window::command::menus::line_of(&channel).filter(|_| look.channel != Channel::All)
    {
        desk.flat_button(ui, label, channel);
    }
}

fn blend(ui: &mut Ui, desk: &mut Desk) {
    if desk.state.overlay().is_none() {
        return;
    }
    let mut blend = desk.state.look.blend;
    ui.allocate_ui_with_layout(vec2(BLEND_WIDTH, HEIGHT), Layout::left_to_right(Align::Center), |ui| {
        ui.spacing_mut().slider_width = 80.0;
        slider(ui, "Blend", &mut blend, 100, "%");
    });
    if blend != desk.state.look.blend {
        desk.send(Command::SetBlend(blend));
    }
}
