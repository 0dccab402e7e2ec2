//! The panel beside the picture that says where its bytes go.

mod breakdown;
mod charts;
mod diff;
mod findings;
mod formats;
mod go_to;
mod op_bits;
mod op_list;
mod op_table;
mod pixel;
mod region_breakdown;
mod slots;

use std::time::Duration;

use eframe::egui::{
    Align2, Frame, Label, Margin, Panel, Rect, RichText, Role, ScrollArea, Sense, Sides, Stroke, TextStyle,
    Ui, UiBuilder, WidgetInfo, vec2,
};
use qoi_codec::{Channels, Colorspace};

use self::charts::Charts;
use self::formats::Formats;
use self::op_list::OpList;
use self::region_breakdown::RegionBreakdown;
use crate::document::Source;
use crate::document::text::{counted, plain_name, sentence};
use crate::window::command::Command;
use crate::window::panels::cause;
use crate::window::state::job::Activity;
use crate::window::state::session::Picture;
use crate::window::state::settings::{INSPECTOR_WIDTHS, Tab};
use crate::window::widgets::theme::Palette;
use crate::window::widgets::{Desk, highlight, note, text_width};

const TABS: [(Tab, &str); 6] = [
    (Tab::Breakdown, "Breakdown"),
    (Tab::Pixel, "Pixel"),
    (Tab::Ops, "Ops"),
    (Tab::Charts, "Charts"),
    (Tab::Diff, "Diff"),
    (Tab::Formats, "Formats"),
];
const NARROWEST_CANVAS: f32 = 200.0;
/// In a small window the inspector gives way, down to this width.
const NARROWEST_SQUEEZED: f32 = 312.0;
const SHARE_WHEN_SQUEEZED: f32 = 0.4;
const SIDE_MARGIN: i8 = 16;
/// How long the figures of the picture before may stand in, so that a quick analysis causes no flicker.
const STAND_IN: Duration = Duration::from_millis(200);

#[derive(Default)]
pub struct Inspector {
    region: RegionBreakdown,
    op_list: OpList,
    charts: Charts,
    formats: Formats,
}

impl Inspector {
    pub fn show(&mut self, ui: &mut Ui, desk: &mut Desk) {
        let state = desk.state;
        // Also while hidden, so that work on a picture that is gone is called off.
        self.region.update(ui.ctx(), state);
        self.formats.update(state.picture());
        let (narrowest, widest) = INSPECTOR_WIDTHS.into_inner();
        // A tiling window manager heeds no smallest size, and then the picture comes first.
        let has_room = ui.available_width() >= NARROWEST_SQUEEZED + NARROWEST_CANVAS;
        let Some(picture) = state.picture().filter(|_| state.shows_inspector() && has_room) else {
            return;
        };

        let share = (ui.available_width() * SHARE_WHEN_SQUEEZED).max(NARROWEST_SQUEEZED).round();
        let is_squeezed = share < narrowest;
        let panel = if is_squeezed {
            Panel::right("squeezed inspector").exact_size(share).resizable(false)
        } else {
            let widths = narrowest..=(ui.available_width() / 2.0).clamp(narrowest, widest);
            Panel::right("inspector")
                .default_size(state.settings.inspector_width)
                .size_range(widths)
                .resizable(true)
        };
        let shown = panel.frame(Frame::new().fill(Palette::of(ui).panel)).show(ui, |ui| {
            // A panel grows with its content, and no page may move the picture.
            let (rect, _) = ui.allocate_exact_size(ui.available_size(), Sense::hover());
            let ui = &mut ui.new_child(UiBuilder::new().max_rect(rect));
            padded(ui, |ui| {
                heading(ui, desk, picture);
                cause::show(ui, desk);
                tabs(ui, desk);
            });
            self.page(ui, desk, picture);
        });
        let width = shown.response.rect.width().round();
        if !is_squeezed && width != state.settings.inspector_width {
            desk.send(Command::ResizeInspector(width));
        }
    }

    pub fn focus_go_to(&mut self) {
        self.op_list.go_to.focus();
    }

    pub fn activity(&self) -> Option<Activity> {
        self.region.activity().or_else(|| self.formats.activity())
    }

    fn page(&mut self, ui: &mut Ui, desk: &mut Desk, picture: &Picture) {
        let tab = desk.state.settings.tab;
        let inspection = desk.state.inspection();
        let is_borrowed =
            !matches!(tab, Tab::Formats | Tab::Diff) && inspection.is_some() && picture.is_being_analysed();
        if picture.trouble().is_some() {
            padded(ui, |ui| {
                ui.add_space(8.0);
                ui.colored_label(Palette::of(ui).warning, "These figures are of the last good version.");
            });
            ui.multiply_opacity(0.5);
        } else if is_borrowed && picture.unanalysed_since.elapsed() > STAND_IN {
            // They must not pass for this picture's own.
            ui.multiply_opacity(0.35);
        }
        let content = |ui: &mut Ui| match (tab, inspection) {
            (Tab::Formats, _) => self.formats.show(ui, desk, picture),
            (Tab::Diff, _) => diff::show(ui, desk),
            (_, None) => without_analysis(ui, desk, picture),
            (Tab::Breakdown, Some(_)) if desk.state.selection.region.is_some() => self.region.show(ui, desk),
            (Tab::Breakdown, Some(inspection)) => breakdown::show(ui, desk, inspection),
            (Tab::Pixel, Some(inspection)) => pixel::show(ui, desk, picture, inspection),
            (Tab::Ops, Some(inspection)) => self.op_list.show(ui, desk, inspection),
            (Tab::Charts, Some(inspection)) => self.charts.show(ui, desk, inspection),
        };
        if tab == Tab::Ops {
            padded(ui, content);
        } else {
            ScrollArea::vertical().id_salt(tab as u8).auto_shrink(false).show(ui, |ui| padded(ui, content));
        }
    }
}

/// The margin is inside the scroll area, so that its bar covers no figures.
fn padded(ui: &mut Ui, content: impl FnOnce(&mut Ui)) {
    Frame::new().inner_margin(Margin::symmetric(SIDE_MARGIN, 0)).show(ui, |ui| {
        ui.set_width(ui.available_width());
        content(ui);
    });
}

fn heading(ui: &mut Ui, desk: &Desk, picture: &Picture) {
    ui.add_space(12.0);
    ui.spacing_mut().item_spacing.y = 2.0;
    let name = |ui: &mut Ui| {
        let label = ui.add(Label::new(RichText::new(&picture.name).size(17.0).strong()).truncate());
        if let Some(path) = &picture.path {
            label.on_hover_text(plain_name(path));
        }
    };
    // The findings themselves may be on another page, or scrolled out of view.
    Sides::new().height(20.0).shrink_left().truncate().show(ui, name, |ui| {
        let findings = desk.state.inspection().map_or(0, |found| found.finding_count());
        if findings > 0 && !picture.is_being_analysed() {
            ui.label(
                RichText::new(counted(findings as u64, "finding")).size(13.0).color(Palette::of(ui).warning),
            );
        }
    });
    let (header, source) = (picture.document.header(), picture.document.source());
    let channels = if header.channels() == Channels::Rgba { "RGBA" } else { "RGB" };
    let mut facts = format!("{} × {} · {channels}", header.width(), header.height());
    if source.is_qoi() {
        facts += if header.colorspace() == Colorspace::Linear { " · linear" } else { " · sRGB" };
    }
    if source != Source::Pixels {
        facts += &format!(" · {}", source.name());
    }
    if let Some(wrapping) = picture.document.wrapping() {
        facts += &format!(" in {}", wrapping.name());
    }
    if !source.is_qoi() {
        facts += ", inspected as QOI";
    }
    note(ui, facts);
}

fn tabs(ui: &mut Ui, desk: &mut Desk) {
    let palette = Palette::of(ui);
    let font =
        if ui.available_width() < 320.0 { TextStyle::Small } else { TextStyle::Button }.resolve(ui.style());
    ui.add_space(4.0);
    let (row, _) = ui.allocate_exact_size(vec2(ui.available_width(), 30.0), Sense::hover());
    ui.painter().hline(row.x_range(), row.bottom(), Stroke::new(1.0, palette.line));
    let widths = TABS.map(|(_, label)| text_width(ui, label, &font));
    let padding = (row.width() - widths.iter().sum::<f32>()) / TABS.len() as f32;
    let mut left = row.left();
    for ((tab, label), width) in TABS.into_iter().zip(widths) {
        let rect = Rect::from_x_y_ranges(left..=left + width + padding, row.y_range());
        left = rect.right();
        let (response, is_current) =
            (ui.interact(rect, ui.scope_id().with(label), Sense::click()), desk.state.settings.tab == tab);
        response.widget_info(|| WidgetInfo::selected(Role::Button, true, is_current, label));
        highlight(ui, rect.shrink(3.0), &response, false);
        let ink = if is_current { palette.strong } else { palette.weak };
        ui.painter().text(rect.center(), Align2::CENTER_CENTER, label, font.clone(), ink);
        if is_current {
            ui.painter().hline(rect.x_range(), rect.bottom(), Stroke::new(2.0, palette.accent));
        }
        if response.clicked() {
            desk.send(Command::ShowTab(tab));
        }
    }
}

fn without_analysis(ui: &mut Ui, desk: &Desk, picture: &Picture) {
    ui.add_space(12.0);
    match picture.analysis_failure() {
        Some(reason) => {
            ui.colored_label(Palette::of(ui).error, sentence(&format!("cannot be analysed: {reason}")))
        }
        None if desk.state.skips_analysis() => ui.weak("The figures come when you pause."),
        None => ui.weak("Analysing…"),
    };
}
