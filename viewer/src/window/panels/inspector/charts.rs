//! The page of charts: run lengths, hits per index slot, and bytes per row.

use eframe::egui::{Color32, CursorIcon, Role, Stroke, TextStyle, Ui, WidgetInfo};
use egui_plot::{Bar, BarChart, GridInput, GridMark, Plot};
use qoi_codec::OpKind;

use crate::document::text::{counted, grouped};
use crate::window::command::Command;
use crate::window::state::session::Inspection;
use crate::window::widgets::theme::{Palette, op_color};
use crate::window::widgets::{Desk, note, section};

/// More bars would be too thin to point at, so neighbours then share one.
const MOST_ROW_BARS: u32 = 160;
const MOST_RUN_BARS: u32 = 64;
const LONGEST_QOI_RUN: u32 = 62;
/// What a chart takes besides its plot: title, caption and gaps.
const TRIMMINGS: f32 = 68.0;

#[derive(Default)]
pub struct Charts {
    /// The charts of the picture with this id.
    made: Option<(u64, [Chart; 3])>,
}

struct Chart {
    title: &'static str,
    /// What the chart shows at a glance.
    summary: String,
    /// Their widths on the axis are equal, but for the last.
    bins: Vec<Bin>,
    /// The op that it is about. Without one it is about rows, and a click leads to the row.
    kind: Option<OpKind>,
}

struct Bin {
    first: u32,
    last: u32,
    height: f64,
    caption: String,
}

impl Charts {
    pub fn show(&mut self, ui: &mut Ui, desk: &mut Desk, inspection: &Inspection) {
        self.made.take_if(|(id, _)| *id != inspection.picture_id);
        let make = || {
            (inspection.picture_id, [run_lengths(inspection), slot_hits(inspection), row_bytes(inspection)])
        };
        let (_, charts) = self.made.get_or_insert_with(make);
        let height = (ui.clip_rect().height() / 3.0 - TRIMMINGS).clamp(90.0, 220.0);
        for chart in charts {
            if let Some(row) = chart.show(ui, height) {
                desk.send(Command::Pin([desk.state.selection.pinned.map_or(0, |[x, _]| x), row]));
            }
        }
    }
}

fn run_lengths(inspection: &Inspection) -> Chart {
    let lengths: Vec<_> = inspection.analysis.run_lengths().collect();
    let longest = lengths.last().map_or(0, |&(length, _)| length).max(LONGEST_QOI_RUN);
    let bins = bins(1, longest, MOST_RUN_BARS, |first, last| {
        let count = lengths
            .iter()
            .filter(|(length, _)| (first..=last).contains(length))
            .map(|(_, count)| count)
            .sum();
        (count as f64, format!("{} of length {}", counted(count, "run"), range(first, last)))
    });
    let runs: u64 = lengths.iter().map(|(_, count)| count).sum();
    let pixels: u64 = lengths.iter().map(|&(length, count)| u64::from(length) * count).sum();
    let summary = match runs {
        0 => "No runs".to_owned(),
        _ => format!("{}, {:.1} pixels on average", counted(runs, "run"), pixels as f64 / runs as f64),
    };
    Chart { title: "Run lengths", summary, bins, kind: Some(OpKind::Run) }
}

fn slot_hits(inspection: &Inspection) -> Chart {
    let hits = inspection.analysis.slot_hits();
    let bins = bins(0, 63, 64, |slot, _| {
        let hits = hits[slot as usize];
        (hits as f64, format!("Slot {slot}: {}", counted(hits, "hit")))
    });
    let used = hits.iter().filter(|&&hits| hits > 0).count();
    let summary = format!("{} in {used} of the 64 slots", counted(hits.iter().sum(), "hit"));
    Chart { title: "Hits per index slot", summary, bins, kind: Some(OpKind::Index) }
}

fn row_bytes(inspection: &Inspection) -> Chart {
    let (analysis, height) = (&inspection.analysis, inspection.analysis.header().height());
    let mean = |first: u32, last: u32| analysis.bytes_in_rows(first..last + 1) / f64::from(last + 1 - first);
    let bytes = |mean: f64| if mean < 100.0 { format!("{mean:.1}") } else { grouped(mean.round() as u64) };
    let bins = bins(0, height - 1, MOST_ROW_BARS, |first, last| {
        let (rows, each) = if first == last { ("Row", "") } else { ("Rows", " each") };
        let mean = mean(first, last);
        (mean, format!("{rows} {}: {} bytes{each}", range(first, last), bytes(mean)))
    });
    // Rows that a damaged file lacks would drag the average down.
    let rows_found = analysis.pixels_found().max(1) as f64 / f64::from(analysis.header().width());
    let average = analysis.bytes_in_rows(0..height) / rows_found;
    let summary = format!("{} bytes on average. Click to go to a row", bytes(average));
    Chart { title: "Bytes per row", summary, bins, kind: None }
}

fn bins(first: u32, last: u32, most: u32, measure: impl Fn(u32, u32) -> (f64, String)) -> Vec<Bin> {
    let width = (last - first + 1).div_ceil(most);
    let bin = |first: u32| {
        let last = last.min(first.saturating_add(width - 1));
        let (height, caption) = measure(first, last);
        Bin { first, last, height, caption }
    };
    (first..=last).step_by(width as usize).map(bin).collect()
}

fn range(first: u32, last: u32) -> String {
    if first == last { first.to_string() } else { format!("{first} to {last}") }
}

impl Chart {
    /// Returns the row that was clicked.
    fn show(&self, ui: &mut Ui, height: f32) -> Option<u32> {
        let palette = Palette::of(ui);
        let tallest = self.bins.iter().max_by(|a, b| a.height.total_cmp(&b.height))?;
        let (left, right) = (self.bins.first()?.edges()[0], self.bins.last()?.edges()[1]);
        let top = tallest.height.max(1.0) * 1.05;
        let color = self.kind.map_or(palette.accent, op_color);
        section(ui, self.title);

        let plot = Plot::new(self.title)
            .height(height)
            .allow_drag(false)
            .allow_zoom(false)
            .allow_scroll(false)
            .allow_boxed_zoom(false)
            .allow_axis_zoom_drag(false)
            .allow_double_click_reset(false)
            .show_x(false)
            .show_y(false)
            .show_background(false)
            .show_grid([false, true])
            .grid_color(palette.line)
            .y_axis_min_width(34.0)
            .x_grid_spacer(|input| marks(&input, 5.0))
            .y_grid_spacer(|input| marks(&input, 3.0))
            .x_axis_formatter(|mark, _| abbreviated(mark.value))
            .y_axis_formatter(|mark, _| abbreviated(mark.value));
        let shown = ui.scope(|ui| {
            ui.style_mut().override_text_style = Some(TextStyle::Small);
            let small = TextStyle::Small.resolve(ui.style());
            ui.style_mut().text_styles.insert(TextStyle::Body, small);
            plot.show(ui, |plot| {
                plot.set_plot_bounds_x(left..=right);
                plot.set_plot_bounds_y(0.0..=top);
                let pointer = plot.pointer_coordinate().filter(|_| plot.response().hovered());
                let hovered =
                    pointer.and_then(|pointer| self.bins.iter().find(|bin| pointer.x < bin.edges()[1]));
                let bar = |bin: &Bin| {
                    let is_hovered = hovered.is_some_and(|hovered| hovered.first == bin.first);
                    self.bar(bin, if is_hovered { palette.strong } else { color })
                };
                plot.bar_chart(BarChart::new("", self.bins.iter().map(bar).collect()).allow_hover(false));
                hovered
            })
        });
        let (hovered, response) = (shown.inner.inner, shown.inner.response);
        let name = format!("{}. {}. Highest: {}", self.title, self.summary, tallest.caption);
        response.widget_info(|| WidgetInfo::labeled(Role::Image, true, &name));
        note(ui, hovered.map_or(&self.summary, |bin| &bin.caption));
        let response = response.on_hover_cursor(if self.kind.is_none() {
            CursorIcon::PointingHand
        } else {
            CursorIcon::Default
        });
        hovered.filter(|_| self.kind.is_none() && response.clicked()).map(|bin| bin.first)
    }

    fn bar(&self, bin: &Bin, color: Color32) -> Bar {
        let [left, right] = bin.edges();
        // Rows form one profile, and the others are separate counts.
        let filled = if self.kind.is_some() { 0.8 } else { 1.0 };
        Bar::new((left + right) / 2.0, bin.height)
            .width((right - left) * filled)
            .fill(color)
            .stroke(Stroke::NONE)
    }
}

impl Bin {
    fn edges(&self) -> [f64; 2] {
        [f64::from(self.first) - 0.5, f64::from(self.last) + 0.5]
    }
}

/// About `wanted` marks, at whole multiples of 1, 2 or 5 times a power of ten.
fn marks(input: &GridInput, wanted: f64) -> Vec<GridMark> {
    let (low, high) = input.bounds;
    let least = ((high - low) / (wanted + 1.0)).max(1.0);
    let power = 10_f64.powf(least.log10().floor());
    let step = [1.0, 2.0, 5.0]
        .map(|factor| factor * power)
        .into_iter()
        .find(|&step| step >= least)
        .unwrap_or(10.0 * power);
    let multiples = (low / step).ceil() as i64..=(high / step).floor() as i64;
    // The plot fades out marks by their `step_size`, and these are all meant to be read.
    multiples
        .map(|multiple| GridMark { value: multiple as f64 * step, step_size: (high - low) * 10.0 })
        .collect()
}

fn abbreviated(value: f64) -> String {
    match value {
        1e6.. => format!("{}M", value / 1e6),
        1e4.. => format!("{}k", value / 1e3),
        _ => value.to_string(),
    }
}
