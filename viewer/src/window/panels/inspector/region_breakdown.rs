//! The breakdown of the selected rectangle.

use std::sync::Arc;

use eframe::egui::{Context, Sides, Ui};
use qoi_codec::analysis::{self, RegionTotals};

use super::op_table;
use crate::document::report::{Line, Part};
use crate::document::text::{percent, size};
use crate::window::command::Command;
use crate::window::state::State;
use crate::window::state::job::{Activity, Job};
use crate::window::state::region::Region;
use crate::window::widgets::{Desk, note, title};

#[derive(Default)]
pub struct RegionBreakdown {
    /// The picture and the region that were last asked about.
    subject: Option<(u64, Region)>,
    job: Option<Job<analysis::Region>>,
    totals: Option<analysis::Region>,
}

impl RegionBreakdown {
    pub fn update(&mut self, ctx: &Context, state: &State) {
        let wanted = state.picture().and_then(|picture| picture.inspection()).zip(state.selection.region);
        let subject = wanted.map(|(inspection, region)| (inspection.picture_id, region));
        if subject != self.subject {
            // After a reload the old figures stay until the new are counted.
            self.totals.take_if(|_| self.subject.map(|(_, region)| region) != state.selection.region);
            self.subject = subject;
            self.job = wanted.map(|(inspection, region)| {
                let inspection = Arc::clone(inspection);
                Job::spawn(ctx, move |_| inspection.analysis.region(region.columns(), region.rows()))
            });
        }
        self.totals = Job::take(&mut self.job).or(self.totals.take());
    }

    pub fn activity(&self) -> Option<Activity> {
        self.job.as_ref().map(|_| Activity::new("Counting the region"))
    }

    pub fn show(&self, ui: &mut Ui, desk: &mut Desk) {
        let Some((inspection, region)) = desk.state.inspection().zip(desk.state.selection.region) else {
            return;
        };
        let ([x, y], [width, height]) = (region.start, region.size());
        ui.add_space(6.0);
        Sides::new().height(24.0).show(
            ui,
            |ui| title(ui, format!("Region {width} × {height} at {x}, {y}")),
            |ui| desk.button(ui, "Whole file", Command::SelectRegion(None)),
        );
        let Some(totals) = &self.totals else { return drop(ui.weak("Counting…")) };
        let sum = totals.total();
        let total = line(Part::Total, sum, sum);
        let Some(bits) = total.bits_per_pixel else {
            return drop(note(ui, "The file holds none of these pixels."));
        };
        let of_file = sum.bytes / inspection.analysis.statistics().file_bytes() as f64;
        op_table::headline(
            ui,
            [
                (size(total.bytes), "in this region"),
                (format!("{bits:.2}"), "bits per pixel"),
                (percent(of_file), "of the file"),
            ],
        );
        let lines: Vec<_> = totals.ops().map(|(kind, totals)| line(Part::Op(kind), totals, sum)).collect();
        op_table::show(ui, desk, &lines, total);
        note(ui, "A run that crosses the edge counts in part.");
    }
}

/// The shares come from the bytes before they are rounded. `sum` has at least one pixel, or is not shown.
fn line(part: Part, totals: RegionTotals, sum: RegionTotals) -> Line {
    Line {
        part,
        count: totals.count,
        pixels: totals.pixels,
        bytes: totals.bytes.round() as u64,
        pixel_share: totals.pixels as f64 / sum.pixels as f64,
        byte_share: totals.bytes / sum.bytes,
        bits_per_pixel: (totals.pixels > 0).then(|| totals.bytes * 8.0 / totals.pixels as f64),
    }
}
