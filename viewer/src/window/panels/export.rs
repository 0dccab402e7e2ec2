//! The sheet that chooses a format and its settings, and says what that would drop.

use std::sync::Arc;

use eframe::egui::{Button, Context, Grid, Ui};
use qoi_codec::{Channels, Colorspace};

use crate::document::Loss;
use crate::document::export::{
    self, DEFAULT_METHOD, DEFAULT_QUALITY, Encoding, MAX_METHOD, MAX_QUALITY, Settings,
};
use crate::document::text::sentence;
use crate::window::command::Command;
use crate::window::state::job::Job;
use crate::window::state::session::Picture;
use crate::window::widgets::sheet::{Answer, answer_buttons, is_confirmed, sheet};
use crate::window::widgets::theme::Palette;
use crate::window::widgets::{Desk, slider};

/// The settings of WebP's encoder.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct WebP {
    pub quality: u8,
    pub method: u8,
}

impl Default for WebP {
    fn default() -> Self {
        Self { quality: DEFAULT_QUALITY, method: DEFAULT_METHOD }
    }
}

impl WebP {
    pub fn encodings(self) -> Vec<Encoding> {
        crate::document::compare::candidates(
            self.quality,
            crate::document::near_lossless::DEFAULT_MAX_ERROR,
            &[self.method],
        )
    }

    /// Two rows of a grid, of which the quality can be left out.
    pub fn sliders(&mut self, ui: &mut Ui, with_quality: bool) {
        if with_quality {
            slider(ui, "Quality", &mut self.quality, MAX_QUALITY, "")
                .on_hover_text("0 is smallest, 100 is closest");
            ui.end_row();
        }
        slider(ui, "Method", &mut self.method, MAX_METHOD, "").on_hover_text("0 is fastest, 6 is smallest");
        ui.end_row();
    }
}

#[derive(Default)]
pub struct ExportSheet {
    pub is_open: bool,
    /// An index into [`WebP::encodings`].
    format: usize,
    webp: WebP,
    channels: Option<Channels>,
    colorspace: Option<Colorspace>,
    /// The picture and settings that `losses` is about. Finding them can take a look at every pixel.
    judged: Option<(u64, Settings)>,
    job: Option<Job<Vec<Loss>>>,
    losses: Vec<Loss>,
}

impl ExportSheet {
    /// Opens the sheet with the picture's own channels and flag.
    pub fn open(&mut self) {
        *self = Self { is_open: true, format: self.format, webp: self.webp, ..Self::default() };
    }

    pub fn show(&mut self, ctx: &Context, desk: &mut Desk) {
        let Some(picture) = desk.state.picture().filter(|_| self.is_open) else {
            self.is_open = false;
            return;
        };
        let response = sheet(ctx, "Export", 440.0, |ui| {
            Grid::new("settings")
                .min_col_width(90.0)
                .spacing([8.0, 10.0])
                .show(ui, |ui| self.choices(ui, picture));
            ui.add_space(8.0);
            let can_export = self.verdict(ui, picture);
            let entered = (is_confirmed(ui) && can_export).then_some(Answer::Yes);
            answer_buttons(ui, "Choose a file…", can_export).or(entered)
        });
        if response.inner == Some(Answer::Yes) {
            desk.send(Command::Export(self.settings()));
        }
        self.is_open = response.inner.is_none() && !response.should_close();
    }

    pub fn is_busy(&self) -> bool {
        self.is_open && self.job.is_some()
    }

    fn settings(&self) -> Settings {
        Settings {
            encoding: self.webp.encodings()[self.format],
            channels: self.channels,
            colorspace: self.colorspace,
            srgb: false,
        }
    }

    fn choices(&mut self, ui: &mut Ui, picture: &Picture) {
        let header = picture.document.header();
        let formats = self.webp.encodings().into_iter().map(Encoding::name).enumerate();
        self.format = choice(ui, "Format", self.format, formats);
        let channels = [(Channels::Rgb, "RGB"), (Channels::Rgba, "RGBA")];
        self.channels = Some(choice(ui, "Channels", self.channels.unwrap_or(header.channels()), channels));
        ui.spacing_mut().slider_width = 220.0;
        match self.settings().encoding {
            Encoding::Qoi | Encoding::NearLossless(_) | Encoding::Draft | Encoding::Compressed(_) => {
                let flags = [(Colorspace::Srgb, "sRGB"), (Colorspace::Linear, "Linear")];
                self.colorspace =
                    Some(choice(ui, "Colourspace", self.colorspace.unwrap_or(header.colorspace()), flags));
            }
            Encoding::Png => {}
            Encoding::LosslessWebP { .. } => self.webp.sliders(ui, false),
            Encoding::LossyWebP { .. } => self.webp.sliders(ui, true),
        }
    }

    /// Says what the export would cost. Returns whether it can go ahead.
    fn verdict(&mut self, ui: &mut Ui, picture: &Picture) -> bool {
        let (settings, palette) = (self.settings(), Palette::of(ui));
        if self.judged.replace((picture.id, settings)) != self.judged {
            let document = Arc::clone(&picture.document);
            self.job = Some(Job::spawn(ui.ctx(), move |_| export::losses(&document, settings)));
        }
        if let Some(losses) = Job::take(&mut self.job) {
            self.losses = losses;
        }

        if let Err(error) = settings.encoding.check_size(picture.document.header()) {
            ui.colored_label(palette.error, sentence(&error.to_string()));
            return false;
        }
        if matches!(settings.encoding, Encoding::LossyWebP { .. }) {
            ui.colored_label(palette.warning, "Lossy: the pixels will change.");
        } else if self.losses.is_empty() {
            ui.weak("Every pixel is kept exactly.");
        }
        for loss in &self.losses {
            ui.colored_label(palette.warning, format!("Drops {loss}."));
        }
        self.job.is_none()
    }
}

/// A row of a grid, with one button for each option.
fn choice<T: Copy + PartialEq>(
    ui: &mut Ui,
    name: &str,
    mut chosen: T,
    options: impl IntoIterator<Item = (T, &'static str)>,
) -> T {
    ui.weak(name);
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        for (value, label) in options {
            if ui.add(Button::new(label).selected(value == chosen)).clicked() {
                chosen = value;
            }
        }
    });
    ui.end_row();
    chosen
}
