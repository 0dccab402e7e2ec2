//! What each command does.

use std::array::from_fn;
use std::path::Path;

use eframe::egui::{Context, ViewportCommand};

use super::App;
use crate::desktop;
use crate::document::Document;
use crate::window::command::{Command, menus};
use crate::window::panels::canvas::ZoomTarget;
use crate::window::panels::files::Purpose;
use crate::window::panels::rename::RenameSheet;
use crate::window::state::output::Output;
use crate::window::state::region::{point_of, position_of};
use crate::window::state::session::Picture;
use crate::window::state::settings::Tab;
use crate::window::state::variant::Variant;
use crate::window::state::{Channel, Overlay, Side, State};
use crate::window::widgets::theme;

const SAMPLE_NAME: &str = "sunset.qoi";
const SAMPLE: &[u8] = include_bytes!("../../../assets/samples/sunset.qoi");

impl App {
    pub(super) fn execute_all(&mut self, ctx: &Context, commands: Vec<Command>) {
        for command in commands {
            if command.is_enabled(&self.state) {
                if !matches!(command, Command::Hover(_) | Command::PointAt(_) | Command::ResizeInspector(_)) {
                    self.notices.acknowledge();
                }
                // What is saved, renamed or removed must be the frame that the person saw.
                if matches!(
                    command,
                    Command::SaveAs | Command::ShowExport | Command::ShowRename | Command::Trash
                ) {
                    self.state.session.set_playing(false);
                }
                self.execute(ctx, command);
                ctx.request_repaint();
            }
        }
    }

    fn execute(&mut self, ctx: &Context, command: Command) {
        let was_on = command.is_on(&self.state) == Some(true);
        let in_hand = self.state.file_in_hand().map(Path::to_owned);
        let State { session, comparison, grid, settings, look, selection, full_screen, .. } = &mut self.state;
        match command {
            Command::ChooseFiles => self.choose(ctx, Purpose::Open),
            Command::ChooseFolder => self.choose(ctx, Purpose::OpenFolder),
            Command::TypePath => self.files.type_path(session.path()),
            Command::Open(paths) => {
                grid.is_open = false;
                session.open(&paths);
            }
            Command::OpenSample => match Document::from_bytes(SAMPLE.to_vec()) {
                Ok(document) => {
                    grid.is_open = false;
                    session.adopt(SAMPLE_NAME, document);
                }
                Err(error) => self.notices.fail(format!("{SAMPLE_NAME}: {error}")),
            },
            Command::ClearRecent => settings.recent.clear(),
            Command::Reload => {
                session.reload();
                comparison.chosen.iter_mut().for_each(|chosen| chosen.reload(ctx));
            }
            Command::ToggleLiveReload => settings.live_reload = !was_on,
            Command::Step(step) => session.step(step),
            Command::StepAmongFiles(step) => session.step_among_files(step),
            Command::TogglePlaying => session.set_playing(!was_on),
            Command::SetRate(rate) => look.rate = rate,
            Command::ChangeRate(step) => {
                self.execute_all(ctx, menus::rate_beside(self.state.look.rate, step).into_iter().collect())
            }

            Command::ToggleGrid => {
                session.set_playing(false);
                (grid.is_open, grid.cursor) = (!was_on, session.path().map(Path::to_owned));
            }
            Command::SortBy(order) => (grid.order, grid.cursor) = (order, None),
            Command::PointAt(path) => grid.cursor = path,
            Command::ShowFile(path) => {
                grid.is_open = false;
                session.show_file(&path);
            }

            Command::ShowRename => self.rename = in_hand.as_deref().map(RenameSheet::new),
            Command::Rename { from, to } => self.rename(ctx, from, to),
            Command::Trash => in_hand.into_iter().for_each(|path| self.trash(ctx, path)),
            Command::UndoTrash => self.undo_trash(ctx),
            Command::Reveal => in_hand.into_iter().for_each(|path| self.reveal(ctx, path)),
            Command::CopyPath => match in_hand.as_deref().and_then(Path::to_str) {
                Some(path) => self.clipboard.copy_text(ctx, "the path", path.to_owned()),
                None => self.notices.fail("Cannot copy the path: it is not valid text."),
            },

            Command::ChooseReference => self.choose(ctx, Purpose::Reference),
            Command::SetReference(path) => {
                comparison.choose(ctx, path.as_deref());
                if path.is_some() {
                    (settings.tab, settings.inspector_open) = (Tab::Diff, true);
                } else {
                    look.side = Side::Picture;
                }
            }
            Command::ToggleSide(side) => look.side = if was_on { Side::Picture } else { side },
            Command::NextDifference => self.pick(self.next_difference()),
            Command::ShowAsMeant => drop(self.show_as_meant(ctx)),
            Command::LeaveVariant => drop(self.state.leave_variant()),

            Command::SaveAs => self.save(ctx, |picture| Some(Output::image(picture, None))),
            Command::ShowExport => match self.state.variant.as_ref().and_then(Variant::preview) {
                // The export is made from the original, with the settings that were previewed.
                Some(_) => self.export.is_open = self.state.leave_variant().is_some(),
                None => self.export.open(),
            },
            Command::Export(settings, region) => {
                self.save(ctx, |picture| Some(Output::image(&picture.part(region), Some(settings))))
            }
            Command::SaveReport(kind) => self.save(ctx, |picture| Output::report(picture, kind)),
            Command::InstallDesktop => self.change_desktop(ctx, desktop::install),
            Command::UninstallDesktop => self.change_desktop(ctx, desktop::uninstall),
            Command::Quit => ctx.send_viewport_cmd(ViewportCommand::Close),

            Command::CopyImage => {
                if let Some(picture) = self.state.picture() {
                    self.clipboard.copy(ctx, picture.part(self.state.selection.region).document);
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
            Command::ToggleProfile => look.applies_profile = !was_on,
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
                    || selection.region.take().is_some()
                    || self.state.leave_variant().is_some();
                if !backed_out && self.state.full_screen {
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

    /// The next pixel after the pin that is unlike the reference's, or else the first.
    fn next_difference(&self) -> Option<[u32; 2]> {
        let (pixels, width) = (self.state.differing_pixels()?, self.state.picture()?.document.width());
        let next =
            self.state.selection.pinned.and_then(|pinned| pixels.next_after(position_of(pinned, width)));
        Some(point_of(next.or(pixels.first())?, width))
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
