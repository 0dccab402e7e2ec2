//! The sheet that chooses a format and its settings, and says what the file would take and drop.

mod trial;
mod tuning;

use std::sync::Arc;

use eframe::egui::{Button, Context, Grid, ProgressBar, RichText, ScrollArea, Sides, Ui};
use qoi_codec::{Channels, Colorspace};

use self::trial::{Lossy, Measured, Trial};
pub use self::tuning::Tuning;
use crate::document::Document;
use crate::document::export::{Encoding, Settings};
use crate::document::text::{percent, sentence, size};
use crate::window::command::Command;
use crate::window::state::region::Region;
use crate::window::state::session::Picture;
use crate::window::widgets::Desk;
use crate::window::widgets::sheet::{Answer, answer_buttons, is_confirmed, sheet};
use crate::window::widgets::theme::Palette;

const OPTIONS_IN_A_ROW: usize = 4;
/// What the sheet needs besides its choices, which scroll in a low window.
const ROOM_FOR_FIGURES: f32 = 240.0;

/// A picture's id, and the region of it to export.
type Part = (u64, Option<Region>);

#[derive(Default)]
pub struct ExportSheet {
    pub is_open: bool,
    /// An index into [`Tuning::encodings`].
    format: usize,
    tuning: Tuning,
    drops_hidden_color: bool,
    ignores_region: bool,
    channels: Option<Channels>,
    colorspace: Option<Colorspace>,
    srgb: bool,
    subject: Option<(Part, Arc<Document>)>,
    trial: Option<(Settings, Trial)>,
}

impl ExportSheet {
    /// Opens the sheet with the picture's own channels, flag and values.
    pub fn open(&mut self) {
        *self = Self { is_open: true, format: self.format, tuning: self.tuning, ..Self::default() };
    }

    /// Returns the result of a lossy export, if the person wants to see it.
    pub fn show(&mut self, ctx: &Context, desk: &mut Desk) -> Option<Lossy> {
        let Some(picture) = desk.state.picture().filter(|_| self.is_open) else {
            self.close();
            return None;
        };
        let (selected, mut wants_preview) = (desk.state.selection.region, false);
        let response = sheet(ctx, "Export", 470.0, |ui| {
            let room = ctx.content_rect().height() - ROOM_FOR_FIGURES;
            ScrollArea::vertical().max_height(room).min_scrolled_height(room).show(ui, |ui| {
                let grid = Grid::new("settings").min_col_width(90.0).spacing([8.0, 8.0]);
                grid.show(ui, |ui| self.choices(ui, picture, selected));
            });
            ui.separator();
            let (settings, trial) = self.try_out(ctx, picture, selected.filter(|_| !self.ignores_region));
            wants_preview = figures(ui, settings, trial);
            let can_export = trial.losses.is_some() && !matches!(trial.outcome, Some(Err(_)));
            let entered = (is_confirmed(ui) && can_export).then_some(Answer::Yes);
            answer_buttons(ui, "Choose a file…", can_export).or(entered)
        });
        if response.inner == Some(Answer::Yes) {
            desk.send(Command::Export(self.settings(), selected.filter(|_| !self.ignores_region)));
        }
        let preview = self.trial.take_if(|_| wants_preview).and_then(|(_, trial)| trial.outcome?.ok()?.lossy);
        if wants_preview || response.inner.is_some() || response.should_close() {
            self.close();
            ctx.request_repaint();
        }
        preview
    }

    pub fn is_busy(&self) -> bool {
        self.trial.as_ref().is_some_and(|(_, trial)| trial.outcome.is_none())
    }

    fn close(&mut self) {
        (self.is_open, self.subject, self.trial) = (false, None, None);
    }

    fn settings(&self) -> Settings {
        let mut encoding = self.tuning.encodings()[self.format];
        if let Encoding::NearLossless(search) = &mut encoding {
            search.drop_hidden_color = self.drops_hidden_color;
        }
        Settings { encoding, channels: self.channels, colorspace: self.colorspace, srgb: self.srgb }
    }

    fn choices(&mut self, ui: &mut Ui, picture: &Picture, selected: Option<Region>) {
        let header = picture.document.header();
        let formats = self.tuning.encodings().into_iter().map(Encoding::name).enumerate();
        self.format = choice(ui, "Format", self.format, formats);
        if selected.is_some() {
            let areas = [(false, "Selected region"), (true, "Whole picture")];
            self.ignores_region = choice(ui, "Area", self.ignores_region, areas);
        }
        let channels = [(Channels::Rgb, "RGB"), (Channels::Rgba, "RGBA")];
        self.channels = Some(choice(ui, "Channels", self.channels.unwrap_or(header.channels()), channels));
        if picture.document.profile().is_some() {
            self.srgb = choice(ui, "Colours", self.srgb, [(false, "As stored"), (true, "Converted to sRGB")]);
        }
        let encoding = self.settings().encoding;
        if encoding.extension().starts_with("qoi") {
            let flags = [(Colorspace::Srgb, "sRGB"), (Colorspace::Linear, "Linear")];
            self.colorspace =
                Some(choice(ui, "Colourspace", self.colorspace.unwrap_or(header.colorspace()), flags));
        }
        if matches!(encoding, Encoding::NearLossless(_)) && self.channels == Some(Channels::Rgba) {
            let hidden = [(false, "Keep its colour"), (true, "Drop its colour")];
            self.drops_hidden_color = choice(ui, "Zero alpha", self.drops_hidden_color, hidden);
        }
        ui.spacing_mut().slider_width = 250.0;
        self.tuning.sliders(ui, &[encoding]);
    }

    fn try_out(&mut self, ctx: &Context, picture: &Picture, region: Option<Region>) -> (Settings, &Trial) {
        let (subject, settings) = ((picture.id, region), self.settings());
        if self.subject.take_if(|(made_for, _)| *made_for != subject).is_some() {
            self.trial = None;
        }
        let (_, document) = self.subject.get_or_insert_with(|| (subject, picture.part(region).document));
        self.trial.take_if(|(made_for, _)| *made_for != settings);
        let start = || (settings, Trial::start(ctx, Arc::clone(document), settings));
        let (_, trial) = self.trial.get_or_insert_with(start);
        trial.poll();
        (settings, trial)
    }
}

/// Says what the file would take and lack. Returns whether its preview was asked for.
fn figures(ui: &mut Ui, settings: Settings, trial: &Trial) -> bool {
    let palette = Palette::of(ui);
    let (is_webp_lossy, is_lossy) = match settings.encoding {
        Encoding::LossyWebP { .. } => (true, true),
        encoding => (false, matches!(encoding, Encoding::NearLossless(_))),
    };
    let size = |ui: &mut Ui| match &trial.outcome {
        Some(Ok(measured)) => size_line(ui, settings, measured),
        Some(Err(_)) => {}
        None => {
            ui.weak("Finding the size…");
            if let Some(share) = trial.progress {
                ui.add(ProgressBar::new(share).desired_width(120.0).desired_height(6.0).fill(palette.accent));
            }
        }
    };
    let preview = |ui: &mut Ui| {
        is_lossy && ui.add_enabled(matches!(trial.outcome, Some(Ok(_))), Button::new("Preview")).clicked()
    };
    let (_, wants_preview) = Sides::new().height(28.0).show(ui, size, preview);
    ui.scope(|ui| {
        // The sheet keeps its height while a slider is dragged.
        ui.set_min_height(42.0);
        if let Some(Err(cause)) = &trial.outcome {
            return drop(ui.colored_label(palette.error, sentence(cause)));
        }
        if is_webp_lossy {
            ui.colored_label(palette.warning, "Lossy: the pixels will change.");
        } else if trial.losses.as_ref().is_some_and(Vec::is_empty) && !settings.srgb {
            ui.weak("Every pixel is kept exactly.");
        }
        for loss in trial.losses.iter().flatten() {
            ui.colored_label(palette.warning, format!("Drops {loss}."));
        }
    });
    wants_preview
}

fn size_line(ui: &mut Ui, settings: Settings, measured: &Measured) {
    ui.label(RichText::new(size(measured.bytes)).size(17.0).strong());
    if settings.encoding != Encoding::Qoi {
        ui.label(format!("{} of exact QOI", percent(measured.bytes as f64 / measured.exact_bytes as f64)));
    }
    if let Some(lossy) = measured.lossy.as_ref().filter(|lossy| lossy.psnr.is_finite()) {
        ui.label(format!("· PSNR {:.1} dB", lossy.psnr));
    }
}

/// Rows of a grid, with one button for each option.
fn choice<T: Copy + PartialEq>(
    ui: &mut Ui,
    name: &str,
    mut chosen: T,
    options: impl IntoIterator<Item = (T, &'static str)>,
) -> T {
    let options: Vec<_> = options.into_iter().collect();
    for (line, options) in options.chunks(OPTIONS_IN_A_ROW).enumerate() {
        ui.weak(if line == 0 { name } else { "" });
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 4.0;
            for &(value, label) in options {
                if ui.add(Button::new(label).selected(value == chosen)).clicked() {
                    chosen = value;
                }
            }
        });
        ui.end_row();
    }
    chosen
}
