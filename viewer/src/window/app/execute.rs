//! What each command does.

use std::array::from_fn;

use eframe::egui::{Context, ViewportCommand};

use super::App;
use crate::desktop::{self, DesktopError, Outcome};
use crate::document::Document;
use crate::document::text::sentence;
use crate::window::command::Command;
use crate::window::panels::canvas::ZoomTarget;
use crate::window::panels::files::Purpose;
use crate::window::state::job::Job;
use crate::window::state::output::Output;
use crate::window::state::session::Picture;
use crate::window::state::settings::Tab;
use crate::window::state::{Channel, Overlay, State};
use crate::window::widgets::theme;

const SAMPLE_NAME: &str = "sunset.qoi";
const SAMPLE: &[u8] = include_bytes!("../../../assets/samples/sunset.qoi");

impl App {
    pub(super) fn execute_all(&mut self, ctx: &Context, commands: Vec<Command>) {
        for command in commands {
            if command.is_enabled(&self.state) {
                if !matches!(command, Command::Hover(_) | Command::ResizeInspector(_)) {
                    self.notices.acknowledge();
                }
                self.execute(ctx, command);
                ctx.request_repaint();
            }
        }
    }

    fn execute(&mut self, ctx: &Context, command: Command) {
        let was_on = command.is_on(&self.state) == Some(true);
        let State { session, settings, look, selection, full_screen } = &mut self.state;
        match command {
            Command::ChooseFiles => self.choose(ctx, Purpose::Open),
            Command::ChooseFolder => self.choose(ctx, Purpose::OpenFolder),
            Command::TypePath => self.files.type_path(session.path()),
            Command::Open(paths) => session.open(&paths),
            Command::OpenSample => match Document::from_bytes(SAMPLE.to_vec()) {
                Ok(document) => session.adopt(SAMPLE_NAME, document),
                Err(error) => self.notices.fail(format!("{SAMPLE_NAME}: {error}")),
            },
            Command::ClearRecent => settings.recent.clear(),
            Command::Reload => session.reload(),
            Command::ToggleLiveReload => settings.live_reload = !was_on,
            Command::Step(step) => session.step(step),

            Command::SaveAs => self.save(ctx, |picture| Some(Output::image(picture, None))),
            Command::ShowExport => self.export.open(),
            Command::Export(settings) => {
                self.save(ctx, |picture| Some(Output::image(picture, Some(settings))))
            }
            Command::SaveReport(kind) => self.save(ctx, |picture| Output::report(picture, kind)),
            Command::InstallDesktop => self.change_desktop(ctx, desktop::install),
            Command::UninstallDesktop => self.change_desktop(ctx, desktop::uninstall),
            Command::Quit => ctx.send_viewport_cmd(ViewportCommand::Close),

            Command::CopyImage => {
                if let Some(picture) = session.picture() {
                    self.clipboard.copy(ctx, picture.document.clone());
                }
            }
            Command::CopyPixel => {
                if let Some((picture, pixel)) = self.state.picture().zip(self.state.focused_pixel()) {
                    let value = format!("#{:08X}", u32::from_be_bytes(picture.rgba(pixel)));
                    self.clipboard.copy_text(ctx, value.clone(), value);
                }
            }
            Command::CopyBreakdown => {
                if let Some(inspection) = self.state.inspection() {
                    self.clipboard.copy_text(ctx, "the breakdown", inspection.report.text());
                }
            }
            Command::Paste => self.clipboard.paste(ctx),

            Command::ZoomIn => self.zoom(ctx, ZoomTarget::Larger),
            Command::ZoomOut => self.zoom(ctx, ZoomTarget::Smaller),
            Command::ActualSize => self.zoom(ctx, ZoomTarget::Actual),
            Command::Fit => self.canvas.fit(),
            Command::ToggleOverlay(overlay) => {
                (look.overlay, look.isolated) = ((!was_on).then_some(overlay), None)
            }
            Command::HideOverlay => (look.overlay, look.isolated) = (None, None),
            Command::ToggleIsolated(kind) => {
                look.isolated = (look.isolated != Some(kind)).then_some(kind);
                look.overlay = Some(Overlay::Ops);
            }
            Command::SetBlend(blend) => look.blend = blend,
            Command::ToggleChannel(channel) => look.channel = if was_on { Channel::All } else { channel },
            Command::ToggleLinear => look.linear = !was_on,
            Command::Turn(turn) => look.orientation = look.orientation.turned(turn),
            Command::ToggleTiled => {
                look.tiled = !was_on;
                self.canvas.reset();
            }
            Command::SetBackdrop(backdrop) => settings.backdrop = backdrop,
            Command::SetTheme(choice) => {
                settings.theme = choice;
                theme::choose(ctx, choice);
            }
            Command::ToggleInspector => {
                settings.inspector_open = !was_on;
                if *full_screen {
                    self.execute(ctx, Command::ToggleFullScreen);
                }
            }
            Command::ResizeInspector(width) => settings.inspector_width = width,
            Command::ShowTab(tab) => (settings.tab, settings.inspector_open) = (tab, true),
            Command::ToggleFullScreen => {
                *full_screen = !was_on;
                ctx.send_viewport_cmd(ViewportCommand::Fullscreen(!was_on));
            }
            Command::ToggleHelp => self.help_open = !self.help_open,

            Command::Hover(pixel) => selection.hovered = pixel,
            Command::Pin(pixel) => self.pin(Some(pixel)),
            Command::Pick(pixel) => self.pick(Some(pixel)),
            Command::MovePin(by) => self.pick(self.moved_pin(by)),
            Command::SetPin(pixel) => selection.pinned = pixel,
            Command::DescribePin => self.describe_pin(),
            Command::StepOp(steps) => {
                let pinned = selection.pinned;
                self.pick(self.state.inspection().and_then(|found| found.pixel_after_steps(pinned, steps)));
            }
            Command::ShowGoTo => {
                (settings.tab, settings.inspector_open) = (Tab::Ops, true);
                self.inspector.focus_go_to();
            }
            Command::ToggleSelecting => selection.selecting = !was_on,
            Command::SelectRegion(region) => {
                (selection.region, selection.selecting) = (region, false);
                if region.is_some() {
                    (settings.tab, settings.inspector_open) = (Tab::Breakdown, true);
                }
            }
            Command::Escape => {
                let backed_out = std::mem::take(&mut selection.selecting)
                    || selection.pinned.take().is_some()
                    || selection.region.take().is_some();
                if !backed_out && *full_screen {
                    self.execute(ctx, Command::ToggleFullScreen);
                }
            }
        }
    }

    fn choose(&mut self, ctx: &Context, purpose: Purpose) {
        let near = self.state.session.path().or(self.state.settings.recent.first().map(AsRef::as_ref));
        self.files.choose(ctx, purpose, near);
    }

    fn save(&mut self, ctx: &Context, output: impl FnOnce(&Picture) -> Option<Output>) {
        if let Some(output) = self.state.picture().and_then(output) {
            self.choose(ctx, Purpose::Save(output));
        }
    }

    fn change_desktop(&mut self, ctx: &Context, change: fn() -> Result<Outcome, DesktopError>) {
        let work =
            move |_: &_| change().map(|done| done.to_string()).map_err(|error| sentence(&error.to_string()));
        self.desktop_change.get_or_insert_with(|| Job::spawn(ctx, work));
    }

    fn zoom(&mut self, ctx: &Context, target: ZoomTarget) {
        let selection = &self.state.selection;
        self.canvas.zoom_to(target, selection.hovered.and(ctx.pointer_hover_pos()), selection.pinned);
    }

    fn pin(&mut self, pixel: Option<[u32; 2]>) {
        let Some(pixel) = pixel else { return };
        self.state.selection.pinned = Some(pixel);
        self.canvas.reveal(pixel);
    }

    fn pick(&mut self, pixel: Option<[u32; 2]>) {
        self.pin(pixel);
        self.describe_pin();
    }

    fn describe_pin(&mut self) {
        if self.state.selection.pinned.is_some() && self.state.settings.tab != Tab::Ops {
            self.state.settings.tab = Tab::Pixel;
        }
    }

    /// Without a pin, the first move sets one in the middle of the view.
    fn moved_pin(&self, by: [i32; 2]) -> Option<[u32; 2]> {
        let Some(pinned) = self.state.selection.pinned else { return self.canvas.middle_pixel() };
        let (size, by) = (self.state.picture()?.size(), self.state.look.orientation.to_picture(by));
        Some(from_fn(|axis| pinned[axis].saturating_add_signed(by[axis]).min(size[axis] - 1)))
    }
}
