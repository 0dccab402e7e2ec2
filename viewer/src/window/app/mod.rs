//! One frame of the window: take in results and keys, draw the panels, carry out their commands.

mod execute;
pub mod launch;

use eframe::egui::{
    self, Align2, CentralPanel, Context, FontId, Frame, Rect, Stroke, StrokeKind, Ui, ViewportCommand,
};

use self::launch::{Launch, TITLE};
use crate::document::text::file_name;
use crate::window::command::Command;
use crate::window::command::menus;
use crate::window::panels::canvas::Canvas;
use crate::window::panels::export::ExportSheet;
use crate::window::panels::files::Files;
use crate::window::panels::inspector::Inspector;
use crate::window::panels::notices::Notices;
use crate::window::panels::status_bar::StatusBar;
use crate::window::panels::{help, menu_bar, welcome};
use crate::window::state::job::{Activity, Job};
use crate::window::state::session::{Session, Shown};
use crate::window::state::settings::Keeper;
use crate::window::state::transfers::{Clipboard, Transfer};
use crate::window::state::{Look, Selection, State};
use crate::window::widgets::Desk;
use crate::window::widgets::theme;
use crate::window::widgets::theme::Palette;

pub struct App {
    state: State,
    canvas: Canvas,
    inspector: Inspector,
    export: ExportSheet,
    status_bar: StatusBar,
    notices: Notices,
    files: Files,
    clipboard: Clipboard,
    keeper: Keeper,
    desktop_change: Option<Job<Result<String, String>>>,
    /// The id of the picture that the last frame showed in full.
    drawn: Option<u64>,
    help_open: bool,
    /// Whether the window closes as soon as its saves are done.
    closing: bool,
    title: String,
}

impl App {
    /// Starts on the files at once. `ctx` need not have a window yet.
    pub fn new(ctx: &Context, launch: Launch) -> Self {
        let mut session = Session::new(ctx);
        session.open(&launch.paths);
        let keeper = Keeper::load(launch.settings_file);
        let settings = keeper.stored().clone();
        theme::install(ctx);
        theme::choose(ctx, settings.theme);
        let (look, selection) = (Look::default(), Selection::default());
        Self {
            state: State { session, settings, look, selection, full_screen: false },
            canvas: Canvas::default(),
            inspector: Inspector::default(),
            export: ExportSheet::default(),
            status_bar: StatusBar::default(),
            notices: Notices::default(),
            files: Files::default(),
            clipboard: Clipboard::new(ctx),
            keeper,
            desktop_change: None,
            drawn: None,
            help_open: false,
            closing: false,
            title: TITLE.to_owned(),
        }
    }

    #[cfg(not(target_os = "macos"))]
    fn settings(&self) -> &crate::window::state::settings::Settings {
        &self.state.settings
    }

    /// Whether any work is under way whose result will change the window.
    pub fn is_busy(&self) -> bool {
        self.activity().is_some() || self.export.is_busy() || self.canvas.awaits_second_click()
    }

    fn activity(&self) -> Option<Activity> {
        self.files
            .activity()
            .or_else(|| self.canvas.activity())
            .or_else(|| self.state.session.activity())
            .or_else(|| self.clipboard.activity())
            .or_else(|| self.inspector.activity())
            .or_else(|| self.desktop_change.as_ref().map(|_| Activity::new("Setting up the desktop")))
    }

    /// The commands that come from outside the panels: keys, drops and pastes.
    fn outside_commands(&mut self, ctx: &Context) -> Vec<Command> {
        let has_sheet = self.files.has_sheet() || self.export.is_open;
        let mut commands = if has_sheet { Vec::new() } else { menus::pressed(ctx) };
        if self.help_open {
            commands.retain(|command| *command == Command::ToggleHelp);
        } else if egui::Popup::is_any_open(ctx) {
            commands.retain(|command| *command != Command::Escape);
        }
        let paths: Vec<_> =
            ctx.input(|input| input.raw.dropped_files.iter().map(|file| file.path().into()).collect());
        #[cfg(target_os = "macos")]
        let paths = [paths, crate::window::platform::finder::opened()].concat();
        commands.extend((!paths.is_empty()).then_some(Command::Open(paths)));
        match self.clipboard.poll() {
            Some(Transfer::Copied(news)) => self.notices.tell(news),
            Some(Transfer::Picture(document)) => {
                self.state.session.adopt("Pasted image", document);
                self.notices.succeed();
            }
            Some(Transfer::Paths(paths)) => commands.push(Command::Open(paths)),
            Some(Transfer::Failed(reason)) => self.notices.fail(reason),
            None => {}
        }
        commands
    }

    fn collect_results(&mut self) {
        let State { session, settings, selection, .. } = &mut self.state;
        if let Some(path) = session.poll(settings.live_reload) {
            settings.remember(&path);
            self.notices.succeed();
        }
        selection.confine(session.picture().map_or([0, 0], |picture| picture.size()));
        if let Some(outcome) = Job::take(&mut self.desktop_change) {
            self.notices.report(outcome);
        }
    }

    fn show_panels(&mut self, ui: &mut Ui) -> Vec<Command> {
        let activity = self.activity();
        let desk = &mut Desk { state: &self.state, commands: Vec::new() };
        if !self.state.full_screen {
            menu_bar::show(ui, desk);
            self.status_bar.show(ui, desk, self.canvas.zoom(), activity);
        }
        self.inspector.show(ui, desk);
        let area = ui.available_rect_before_wrap();
        CentralPanel::default().frame(Frame::new()).show(ui, |ui| {
            match (self.state.session.shown(), self.state.session.opening()) {
                (Shown::Picture(picture), _) => return self.canvas.show(ui, desk, picture),
                (_, Some(path)) => welcome::show_opening(ui, path),
                (Shown::Failure(failure), None) => {
                    welcome::show_failure(ui, desk, &failure.path, &failure.reason)
                }
                (Shown::Nothing, None) => welcome::show(ui, desk),
            }
            self.canvas.clear();
        });
        self.notices.show(ui, desk, area);
        show_drop_target(ui, area);
        self.export.show(ui.ctx(), desk);
        self.help_open = self.help_open && help::show(ui.ctx());
        desk.commands.extend(self.files.show(ui.ctx()));
        std::mem::take(&mut desk.commands)
    }

    /// Keeps the title, the remembered geometry and closing in step with the system's window.
    fn attend_to_window(&mut self, ctx: &Context) {
        let name = match self.state.session.shown() {
            Shown::Picture(picture) => Some(picture.name.clone()),
            Shown::Failure(failure) => Some(file_name(&failure.path)),
            Shown::Nothing => None,
        };
        let title = name.map_or_else(|| TITLE.to_owned(), |name| format!("{name} - {TITLE}"));
        if title != self.title {
            ctx.send_viewport_cmd(ViewportCommand::Title(title.clone()));
            self.title = title;
        }

        let (window, settings) = (ctx.input(|input| input.viewport().clone()), &mut self.state.settings);
        self.state.full_screen = window.fullscreen.unwrap_or(self.state.full_screen);
        if !self.state.full_screen && window.minimized != Some(true) {
            settings.maximized = window.maximized.unwrap_or(settings.maximized);
            if !settings.maximized {
                settings.window_size = ctx.viewport_rect().size().round().into();
                settings.window_position = window.outer_rect.map(|rect| rect.min.into());
            }
        }

        let is_saving = self.files.activity().is_some();
        // A save that went wrong has something to say, so the window stays.
        self.closing &= !self.files.take_setback();
        if window.close_requested() && is_saving {
            ctx.send_viewport_cmd(ViewportCommand::CancelClose);
            self.closing = true;
        } else if self.closing && !is_saving {
            ctx.send_viewport_cmd(ViewportCommand::Close);
        }
    }
}

impl eframe::App for App {
    /// Runs for a hidden window too, which can be closed in the middle of a save.
    fn logic(&mut self, ctx: &Context, _: &mut eframe::Frame) {
        self.files.collect_saves(&mut self.notices);
        self.collect_results();
        self.attend_to_window(ctx);
    }

    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        let ctx = &ui.ctx().clone();
        // Keys go first, so that a step to a decoded neighbour shows in this very frame.
        let commands = self.outside_commands(ctx);
        self.execute_all(ctx, commands);
        self.collect_results();
        let commands = self.show_panels(ui);
        self.execute_all(ctx, commands);

        // This frame is yet to be painted, so other work waits for the next.
        let drawn = self.state.picture().map(|picture| picture.id).filter(|_| self.canvas.is_drawn());
        if std::mem::replace(&mut self.drawn, drawn) != drawn {
            ctx.request_repaint();
        } else if drawn.is_some() {
            self.state.session.use_spare_time();
        }
        self.status_bar.time(ui, self.activity().is_some());
        if let Some(reason) = self.keeper.keep(ctx, &self.state.settings) {
            self.notices.fail(reason);
            ctx.request_repaint();
        }
    }

    fn on_exit(&mut self, _: Option<&eframe::glow::Context>) {
        self.keeper.finish(&self.state.settings);
    }

    fn clear_color(&self, visuals: &egui::Visuals) -> [f32; 4] {
        Palette::for_visuals(visuals).canvas.to_normalized_gamma_f32()
    }
}

fn show_drop_target(ui: &Ui, area: Rect) {
    if ui.input(|input| !input.raw.hovered_files.is_empty()) {
        let (painter, palette) = (ui.painter_at(area), Palette::of(ui));
        let (veil, edge) = (palette.canvas.gamma_multiply(0.9), Stroke::new(2.0, palette.accent));
        painter.rect(area.shrink(8.0), 8.0, veil, edge, StrokeKind::Inside);
        painter.text(
            area.center(),
            Align2::CENTER_CENTER,
            "Drop to open",
            FontId::proportional(22.0),
            palette.strong,
        );
    }
}
