//! The panel beside the picture that says where its bytes go.

mod breakdown;
mod charts;
mod compare;
mod findings;
mod go_to;
mod op_bits;
mod op_list;
mod op_table;
mod pixel;
mod region_breakdown;
mod reload_change;
mod slots;

use eframe::egui::{Button, Frame, Label, Margin, Panel, RichText, ScrollArea, Stroke, Ui, vec2};
use qoi_codec::{Channels, Colorspace};

use self::charts::Charts;
use self::compare::Compare;
use self::op_list::OpList;
use self::region_breakdown::RegionBreakdown;
use super::command::Command;
use super::job::Activity;
use super::notices::sentence;
use super::session::{Inspection, Picture};
use super::settings::{INSPECTOR_WIDTHS, Tab};
use super::theme::Palette;
use super::widgets::{Desk, note};
use crate::document::Source;
use crate::document::text::plain_name;

const TABS: [(Tab, &str); 5] = [
    (Tab::Breakdown, "Breakdown"),
    (Tab::Pixel, "Pixel"),
    (Tab::Ops, "Ops"),
    (Tab::Charts, "Charts"),
    (Tab::Compare, "Compare"),
];
const SIDE_MARGIN: i8 = 16;

#[derive(Default)]
pub struct Inspector {
    region: RegionBreakdown,
    op_list: OpList,
    charts: Charts,
    compare: Compare,
}

impl Inspector {
    pub fn show(&mut self, ui: &mut Ui, desk: &mut Desk) {
        let state = desk.state;
        // Also while hidden, so that work on a picture that is gone is called off.
        self.region.update(ui.ctx(), state);
        self.compare.update(state.picture());
        let Some(picture) = state.picture().filter(|_| state.settings.inspector_open) else { return };

        let panel = Panel::right("inspector").frame(Frame::new().fill(Palette::of(ui).panel));
        let panel = panel.default_size(state.settings.inspector_width).size_range(INSPECTOR_WIDTHS);
        let shown = panel.resizable(true).show(ui, |ui| {
            padded(ui, |ui| {
                heading(ui, picture);
                tabs(ui, desk);
            });
            self.page(ui, desk, picture);
        });
        let width = shown.response.rect.width().round();
        if width != state.settings.inspector_width {
            desk.send(Command::ResizeInspector(width));
        }
    }

    pub fn focus_go_to(&mut self) {
        self.op_list.go_to.focus();
    }

    pub fn activity(&self) -> Option<Activity> {
        self.region.activity().or_else(|| self.compare.activity())
    }

    fn page(&mut self, ui: &mut Ui, desk: &mut Desk, picture: &Picture) {
        let tab = desk.state.settings.tab;
        let inspection: Option<&Inspection> = desk.state.inspection();
        let content = |ui: &mut Ui| match (tab, inspection) {
            (Tab::Compare, _) => self.compare.show(ui, desk, picture),
            (_, None) => without_analysis(ui, picture),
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

fn heading(ui: &mut Ui, picture: &Picture) {
    ui.add_space(12.0);
    ui.spacing_mut().item_spacing.y = 2.0;
    let name = ui.add(Label::new(RichText::new(&picture.name).size(17.0).strong()).truncate());
    if let Some(path) = &picture.path {
        name.on_hover_text(plain_name(path));
    }
    let (header, source) = (picture.document.header(), picture.document.source());
    let channels = if header.channels() == Channels::Rgba { "RGBA" } else { "RGB" };
    let mut facts = format!("{} × {} · {channels}", header.width(), header.height());
    if source.is_qoi() {
        facts += if header.colorspace() == Colorspace::Linear { " · linear" } else { " · sRGB" };
    }
    if source != Source::Pixels {
        facts += &format!(" · {}", source.name());
    }
    if !source.is_qoi() {
        facts += ", inspected as QOI";
    }
    note(ui, facts);
}

fn tabs(ui: &mut Ui, desk: &mut Desk) {
    let palette = Palette::of(ui);
    ui.add_space(6.0);
    let row = ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 0.0;
        ui.spacing_mut().button_padding = vec2(10.0, 6.0);
        let mut current = None;
        for (tab, label) in TABS {
            let is_current = desk.state.settings.tab == tab;
            let text = RichText::new(label).color(if is_current { palette.strong } else { palette.weak });
            let response = ui.add(Button::new(text).frame_when_inactive(false).stroke(Stroke::NONE));
            ui.ctx().accesskit_node_builder(response.id, |node| node.set_toggled(is_current.into()));
            if response.clicked() {
                desk.send(Command::ShowTab(tab));
            }
            current = current.or(is_current.then_some(response.rect));
        }
        current
    });
    let y = row.response.rect.bottom() + 1.0;
    ui.painter().hline(ui.max_rect().x_range(), y, Stroke::new(1.0, palette.line));
    if let Some(current) = row.inner {
        ui.painter().hline(current.x_range(), y, Stroke::new(2.0, palette.accent));
    }
}

fn without_analysis(ui: &mut Ui, picture: &Picture) {
    ui.add_space(12.0);
    match picture.analysis_failure() {
        Some(reason) => ui.colored_label(Palette::of(ui).error, sentence(&format!("no analysis: {reason}"))),
        None => ui.weak("Analysing…"),
    };
}
