//! The page that answers "is QOI right for this image?".

use std::sync::Arc;

use eframe::egui::{Button, Context, Grid, Rect, RichText, Sense, Sides, Ui, vec2};

use crate::document::compare::{self, Row as Measurement};
use crate::document::export::{Encoding, Settings};
use crate::document::text::{milliseconds, sentence, size};
use crate::window::command::Command;
use crate::window::panels::export::Tuning;
use crate::window::state::job::{Activity, Job};
use crate::window::state::session::Picture;
use crate::window::widgets::table::{Row, Table, rows};
use crate::window::widgets::theme::Palette;
use crate::window::widgets::{Desk, note, title};

const TITLES: [&str; 5] = ["Size", "Bits/px", "Encode", "Decode", "PSNR"];

type Outcome = Result<Measurement, String>;

#[derive(Default)]
pub struct Formats {
    picture_id: Option<u64>,
    tuning: Tuning,
    /// The encodings of the last run. Those before `outcomes.len()` are measured.
    encodings: Vec<Encoding>,
    outcomes: Vec<Outcome>,
    job: Option<Job<Outcome>>,
}

impl Formats {
    pub fn update(&mut self, picture: Option<&Picture>) {
        let picture_id = picture.map(|picture| picture.id);
        if picture_id != self.picture_id {
            *self = Self { picture_id, tuning: self.tuning, ..Self::default() };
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
        ui.add_space(6.0);
        Sides::new().height(26.0).show(
            ui,
            |ui| title(ui, "Is QOI right for this image?"),
            |ui| {
                if self.job.is_some() {
                    self.job.take_if(|_| ui.button("Cancel").clicked());
                } else if ui.add(Button::new("Measure").fill(Palette::of(ui).selected)).clicked() {
                    self.start(ui.ctx(), picture);
                }
            },
        );
        ui.scope(|ui| {
            // The height of the answer, so that nothing moves when it comes.
            ui.set_min_height(36.0);
            match &self.outcomes[..] {
                [Ok(qoi), Ok(png), ..] => ui.label(answer(qoi, png)),
                _ => note(
                    ui,
                    "See how large this image is in each format, and how fast it saves and loads on one core.",
                ),
            }
        });
        rows(ui, |ui| self.table(ui, desk));
        ui.add_space(2.0);
        title(ui, "Settings");
        ui.spacing_mut().slider_width = ui.available_width() - 130.0;
        Grid::new("tuning")
            .min_col_width(48.0)
            .show(ui, |ui| self.tuning.sliders(ui, &self.tuning.encodings()));
        ui.add_space(6.0);
    }

    fn table(&self, ui: &mut Ui, desk: &mut Desk) {
        let measured = || self.outcomes.iter().flatten();
        let largest = measured().map(|row| row.bytes).max().unwrap_or(1);
        let widest = ["000.0 kB", "00.00", "0.000 ms", "0.000 ms", "00.0 dB"].map(String::from);
        let texts: Vec<_> =
            measured().map(cells).chain([widest]).map(|cells| (String::new(), cells)).collect();
        let table = Table::fitted(ui, TITLES, &texts);
        table.header(ui, "");
        let encodings =
            if self.encodings.is_empty() { self.tuning.encodings() } else { self.encodings.clone() };
        for (index, encoding) in encodings.into_iter().enumerate() {
            let outcome = self.outcomes.get(index);
            heading(ui, desk, encoding, outcome.is_some_and(Result::is_ok));
            ui.scope(|ui| {
                ui.set_min_height(40.0);
                match outcome {
                    Some(Ok(row)) => figures(ui, &table, row, largest),
                    Some(Err(cause)) => drop(ui.colored_label(Palette::of(ui).error, sentence(cause))),
                    None if self.encodings.is_empty() => drop(note(ui, "Not measured")),
                    None if self.job.is_none() => drop(note(ui, "Cancelled")),
                    None => {
                        drop(note(ui, if index == self.outcomes.len() { "Measuring…" } else { "Waiting" }))
                    }
                }
            });
        }
    }

    fn start(&mut self, ctx: &Context, picture: &Picture) {
        let (document, encodings) = (Arc::clone(&picture.document), self.tuning.encodings());
        (self.encodings, self.outcomes) = (encodings.clone(), Vec::new());
        self.job = Some(Job::stream(ctx, move |outlet| {
            for encoding in encodings {
                outlet.send(
                    compare::measure(&document, encoding, outlet.cancelled())
                        .map_err(|error| error.to_string()),
                );
            }
        }));
    }
}

/// QOI against PNG, the format that it most often replaces.
fn answer(qoi: &Measurement, png: &Measurement) -> String {
    let size = match qoi.bytes as f64 / png.bytes as f64 - 1.0 {
        more @ 0.005.. => format!("{:.0}% larger than", more * 100.0),
        more @ ..=-0.005 => format!("{:.0}% smaller than", -more * 100.0),
        _ => "as large as".to_owned(),
    };
    let (encodes, decodes) = (
        png.encode_time.div_duration_f64(qoi.encode_time),
        png.decode_time.div_duration_f64(qoi.decode_time),
    );
    format!("QOI is {size} PNG here. It encodes {encodes:.1}× and decodes {decodes:.1}× as fast.")
}

fn heading(ui: &mut Ui, desk: &mut Desk, encoding: Encoding, can_save: bool) {
    let name = |ui: &mut Ui| {
        ui.label(RichText::new(encoding.name()).strong());
        if let Some((_, settings)) = encoding.description().split_once(", ") {
            ui.label(RichText::new(settings).small().weak());
        }
    };
    Sides::new().height(28.0).show(ui, name, |ui| {
        if can_save {
            ui.spacing_mut().button_padding.y = 2.0;
            let save = desk.button(ui, "Save…", Command::Export(Settings::new(encoding), None));
            save.accessible_name(format!("Save as {}", encoding.name()));
        }
    });
}

fn cells(row: &Measurement) -> [String; 5] {
    let psnr = match row.psnr {
        Some(decibels) if decibels.is_finite() => format!("{decibels:.1} dB"),
        _ => "exact".to_owned(),
    };
    let bits = format!("{:.2}", row.bits_per_pixel);
    [size(row.bytes), bits, milliseconds(row.encode_time), milliseconds(row.decode_time), psnr]
}

/// The figures, above a bar for the size.
fn figures(ui: &mut Ui, table: &Table, row: &Measurement, largest: u64) {
    let cells = &cells(row);
    let line = table.row(ui, Row { cells, ..Row::default() });
    let spoken = table.spoken(&Row { name: row.encoding.name(), cells, ..Row::default() });
    ui.ctx().accesskit_node_builder(line.id, |node| node.set_label(spoken));

    ui.add_space(2.0);
    let (track, _) = ui.allocate_exact_size(vec2(ui.available_width(), 6.0), Sense::hover());
    let length = (track.width() * row.bytes as f32 / largest as f32).max(2.0);
    ui.painter().rect_filled(track, 2.0, Palette::of(ui).control);
    ui.painter().rect_filled(Rect::from_min_size(track.min, vec2(length, 6.0)), 2.0, Palette::of(ui).accent);
}
