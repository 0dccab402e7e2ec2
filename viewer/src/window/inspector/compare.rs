//! The page that answers "is QOI right for this image?".

use std::sync::Arc;

use eframe::egui::{Context, Grid, Rect, RichText, Sense, Sides, Ui, vec2};

use crate::document::compare::{self, Row as Measurement};
use crate::document::export::{Encoding, Settings};
use crate::document::text::{milliseconds, size};
use crate::window::command::Command;
use crate::window::export::WebP;
use crate::window::job::{Activity, Job};
use crate::window::notices::sentence;
use crate::window::session::Picture;
use crate::window::theme::Palette;
use crate::window::widgets::{Desk, Row, Table, note, rows};

const FIGURES: Table<'_> =
    Table { columns: &[("Size", 62.0), ("Bits/px", 54.0), ("Encode", 74.0), ("Decode", 74.0), ("PSNR", 64.0)] };

type Outcome = Result<Measurement, String>;

#[derive(Default)]
pub struct Compare {
    picture_id: Option<u64>,
    webp: WebP,
    /// The encodings of the last run. Those before `outcomes.len()` are measured.
    encodings: Vec<Encoding>,
    outcomes: Vec<Outcome>,
    job: Option<Job<Outcome>>,
}

impl Compare {
    pub fn update(&mut self, picture: Option<&Picture>) {
        let picture_id = picture.map(|picture| picture.id);
        if picture_id != self.picture_id {
            *self = Self { picture_id, webp: self.webp, ..Self::default() };
        }
        if let Some(job) = &mut self.job {
            self.outcomes.extend(std::iter::from_fn(|| job.poll()));
        }
        self.job.take_if(|job| job.is_finished());
    }

    pub fn activity(&self) -> Option<Activity> {
        let progress = Some(self.outcomes.len() as f32 / self.encodings.len() as f32);
        self.job.as_ref().map(|_| Activity { label: "Comparing formats".into(), progress })
    }

    pub fn show(&mut self, ui: &mut Ui, desk: &mut Desk, picture: &Picture) {
        ui.add_space(8.0);
        ui.label(RichText::new("Is QOI right for this image?").size(15.0).strong());
        note(ui, "Each format encodes and decodes it here, on one thread.");
        ui.horizontal(|ui| {
            ui.spacing_mut().slider_width = ui.available_width() - 250.0;
            Grid::new("webp").min_col_width(48.0).show(ui, |ui| self.webp.sliders(ui, true));
            ui.add_space(8.0);
            if self.job.is_some() {
                self.job.take_if(|_| ui.button("Cancel").clicked());
            } else if ui.add(eframe::egui::Button::new("Measure").fill(Palette::of(ui).selected)).clicked() {
                self.start(ui.ctx(), picture);
            }
        });
        if self.encodings.is_empty() {
            return;
        }
        let largest = self.outcomes.iter().flatten().map(|row| row.bytes).max().unwrap_or(1);
        rows(ui, |ui| {
            FIGURES.header(ui, "");
            for (index, &encoding) in self.encodings.iter().enumerate() {
                let outcome = self.outcomes.get(index);
                title(ui, desk, encoding, outcome.is_some_and(Result::is_ok));
                match outcome {
                    Some(Ok(row)) => figures(ui, row, largest),
                    Some(Err(cause)) => drop(ui.colored_label(Palette::of(ui).error, sentence(cause))),
                    None if self.job.is_none() => drop(note(ui, "Cancelled")),
                    None => drop(note(ui, if index == self.outcomes.len() { "Measuring…" } else { "Waiting" })),
                }
                ui.add_space(10.0);
            }
        });
    }

    fn start(&mut self, ctx: &Context, picture: &Picture) {
        let (document, encodings) = (Arc::clone(&picture.document), self.webp.encodings());
        (self.encodings, self.outcomes) = (encodings.clone(), Vec::new());
        self.job = Some(Job::stream(ctx, move |outlet| {
            for encoding in encodings {
                outlet.send(compare::measure(&document, encoding, outlet.cancelled()).map_err(|error| error.to_string()));
            }
        }));
    }
}

fn title(ui: &mut Ui, desk: &mut Desk, encoding: Encoding, can_save: bool) {
    let name = |ui: &mut Ui| {
        ui.label(RichText::new(encoding.name()).strong());
        if let Some((_, settings)) = encoding.description().split_once(", ") {
            ui.label(RichText::new(settings).small().weak());
        }
    };
    Sides::new().height(28.0).show(ui, name, |ui| {
        if can_save {
            ui.spacing_mut().button_padding.y = 2.0;
            let save = desk.button(ui, "Save…", Command::Export(Settings::new(encoding)));
            save.accessible_name(format!("Save as {}", encoding.name()));
        }
    });
}

fn figures(ui: &mut Ui, row: &Measurement, largest: u64) {
    let psnr = match row.psnr {
        Some(decibels) if decibels.is_finite() => format!("{decibels:.1} dB"),
        _ => "exact".to_owned(),
    };
    let bits = format!("{:.2}", row.bits_per_pixel);
    let cells = [size(row.bytes), bits, milliseconds(row.encode_time), milliseconds(row.decode_time), psnr];
    let line = FIGURES.row(ui, Row { cells: &cells, ..Row::default() });
    let name = format!("{}{}", row.encoding.name(), FIGURES.spoken(&Row { cells: &cells, ..Row::default() }));
    ui.ctx().accesskit_node_builder(line.id, |node| node.set_label(name));

    let (track, _) = ui.allocate_exact_size(vec2(ui.available_width(), 6.0), Sense::hover());
    let length = (track.width() * row.bytes as f32 / largest as f32).max(2.0);
    ui.painter().rect_filled(track, 2.0, Palette::of(ui).control);
    ui.painter().rect_filled(Rect::from_min_size(track.min, vec2(length, 6.0)), 2.0, Palette::of(ui).accent);
}
