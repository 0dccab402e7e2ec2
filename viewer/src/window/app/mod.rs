//! One frame of the window: take in results and keys, draw the panels, carry out their commands.

mod errands;
mod execute;
mod input;
pub mod launch;

use std::time::{Duration, Instant};

use eframe::egui::{self, CentralPanel, Context, Frame, Ui, ViewportCommand};

use self::errands::Errand;
use self::launch::{Launch, TITLE};
use crate::document::text::file_name;
use crate::window::command::Command;
use crate::window::panels::canvas::Canvas;
use crate::window::panels::export::ExportSheet;
use crate::window::panels::files::Files;
use crate::window::panels::grid::GridPanel;
use crate::window::panels::inspector::Inspector;
use crate::window::panels::notices::Notices;
use crate::window::panels::rename::RenameSheet;
use crate::window::panels::status_bar::StatusBar;
use crate::window::panels::{help, menu_bar, welcome};
use crate::window::state::State;
use crate::window::state::job::Activity;
use crate::window::state::session::{Session, Shown};
use crate::window::state::settings::{Keeper, Tab};
use crate::window::state::transfers::Clipboard;
use crate::window::widgets::Desk;
use crate::window::widgets::theme;
use crate::window::widgets::theme::Palette;

pub struct App {
    state: State,
    canvas: Canvas,
    grid: GridPanel,
    inspector: Inspector,
    rename: Option<RenameSheet>,
    export: ExportSheet,
    status_bar: StatusBar,
    notices: Notices,
    files: Files,
    clipboard: Clipboard,
    keeper: Keeper,
    errands: Vec<Errand>,
    /// When the flipbook shows its next frame.
    frame_due: Instant,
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
        let mut state = State::new(session, settings);
        if launch.reference.is_some() {
            state.comparison.choose(ctx, launch.reference.as_deref());
            (state.settings.tab, state.settings.inspector_open) = (Tab::Diff, true);
        }
        Self {
            state,
            canvas: Canvas::default(),
            grid: GridPanel::default(),
            inspector: Inspector::default(),
            rename: None,
            export: ExportSheet::default(),
            status_bar: StatusBar::default(),
            notices: Notices::default(),
            files: Files::default(),
            clipboard: Clipboard::new(ctx),
            keeper,
            errands: Vec::new(),
            frame_due: Instant::now(),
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
            .or_else(|| self.state.picture().filter(|_| !self.state.session.is_playing())?.activity())
            .or_else(|| self.state.comparison.activity())
            .or_else(|| self.grid.activity())
            .or_else(|| self.clipboard.activity())
            .or_else(|| self.inspector.activity())
            .or_else(|| self.errands.first().map(|errand| Activity::new(errand.label)))
    }

    fn collect_results(&mut self, ctx: &Context) {
        self.collect_errands();
        if self.state.poll(ctx) {
            self.notices.succeed();
        }
    }

    /// Steps on once the frame on screen is complete and has had its time. A late one drops no frame.
    fn play(&mut self, ctx: &Context) {
        /// A display's refresh comes a little early or late, and waiting for the next would halve the rate.
        const LEEWAY: Duration = Duration::from_millis(3);
        let (state, now) = (&mut self.state, Instant::now());
        let is_complete = state.picture().is_none_or(|picture| {
            self.drawn == Some(picture.id)
                && !state.comparison.is_comparing()
                && (state.skips_analysis() || !picture.is_being_analysed())
        });
        // When egui repeats a pass, what the first one drew has not been on screen.
        let is_ready = is_complete && ctx.current_pass_index() == 0;
        if !state.session.is_playing() || state.session.opening().is_some() || !is_ready {
            return;
        }
        match self.frame_due.checked_duration_since(now + LEEWAY) {
            Some(wait) => ctx.request_repaint_after(wait + LEEWAY),
            None => {
                self.frame_due = now.max(self.frame_due + Duration::from_secs(1) / state.look.rate.into());
                state.session.advance();
                ctx.request_repaint();
            }
        }
    }

    fn show_panels(&mut self, ui: &mut Ui, grid_has_keys: bool) -> Vec<Command> {
        let activity = self.activity();
        let desk = &mut Desk { state: &self.state, commands: Vec::new() };
        if !self.state.full_screen {
            menu_bar::show(ui, desk);
            self.status_bar.show(ui, desk, self.canvas.zoom(), activity);
        }
        self.inspector.show(ui, desk);
        let (area, session) = (ui.available_rect_before_wrap(), &self.state.session);
        CentralPanel::default().frame(Frame::new()).show(ui, |ui| {
            if !self.state.grid.is_open {
                self.grid.clear();
            }
            match (self.state.picture(), session.file().shown(), session.opening()) {
                (Some(picture), ..) => return self.canvas.show(ui, desk, picture),
                _ if self.state.grid.is_open => self.grid.show(ui, desk, grid_has_keys),
                (_, _, Some(path)) => welcome::show_opening(ui, path),
                (_, Shown::Failure(failure), _) => {
                    welcome::show_failure(ui, desk, &failure.path, &failure.reason)
                }
                _ => welcome::show(ui, desk),
            }
            self.canvas.clear();
        });
        self.notices.show(ui, desk, area);
        self.show_drop_target(ui, area);
        let preview = self.export.show(ui.ctx(), desk);
        self.help_open = self.help_open && help::show(ui.ctx());
        desk.commands.extend(RenameSheet::show(&mut self.rename, ui.ctx()));
        desk.commands.extend(self.files.show(ui.ctx()));
        let commands = std::mem::take(&mut desk.commands);
        if let Some(preview) = preview {
            self.state.preview(preview.result, preview.original);
        }
        commands
    }

    /// Starts the work that must not compete with getting the picture on screen.
    fn use_spare_time(&mut self, ctx: &Context) {
        // This frame is yet to be painted, so other work waits for the next.
        let drawn = self.state.picture().map(|picture| picture.id).filter(|_| self.canvas.is_drawn());
        let is_new = std::mem::replace(&mut self.drawn, drawn) != drawn;
        if is_new {
            ctx.request_repaint();
        }
        let has_time = !is_new && drawn.is_some();
        if has_time && !self.state.skips_analysis() {
            match &mut self.state.variant {
                Some(variant) => variant.picture.analyse(ctx),
                None => self.state.session.analyse(),
            }
        }
        if has_time || self.state.session.is_playing() {
            self.state.session.prefetch();
        }
    }

    /// Keeps the title, the remembered geometry and closing in step with the system's window.
    fn attend_to_window(&mut self, ctx: &Context) {
        let name = match self.state.session.file().shown() {
            _ if self.state.grid.is_open => self.state.session.playlist().folder().map(file_name),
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
        self.collect_results(ctx);
        self.attend_to_window(ctx);
    }

    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        let ctx = &ui.ctx().clone();
        // Keys go first, so that a step to a decoded neighbour shows in this very frame.
        let grid_has_keys = self.state.grid.is_open && !self.has_sheet() && !self.help_open;
        let commands = self.outside_commands(ctx);
        self.execute_all(ctx, commands);
        self.play(ctx);
        self.collect_results(ctx);
        let commands = self.show_panels(ui, grid_has_keys);
        self.execute_all(ctx, commands);
        self.use_spare_time(ctx);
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
