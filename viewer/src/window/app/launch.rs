//! From the command line to a window on screen.

use std::path::PathBuf;
use std::process::ExitCode;

use eframe::egui::{IconData, ViewportBuilder};
use eframe::{CreationContext, NativeOptions, Renderer};
use winit::error::EventLoopError;
use winit::window::Window;

use super::App;
use crate::arguments::Viewer;
use crate::document::Document;
use crate::document::text::sentence;
use crate::window::platform::placement::Placement;
use crate::window::platform::{self, Desktop};
use crate::window::state::settings::{SMALLEST_WINDOW, Settings};

pub const TITLE: &str = "QOI Viewer";
/// Also the name of the desktop entry, by which a dock finds the icon.
const APP_ID: &str = "qoi-viewer";
const ICON: &[u8] = include_bytes!("../../../assets/icon.png");

/// What a window starts from.
pub struct Launch {
    pub paths: Vec<PathBuf>,
    pub reference: Option<PathBuf>,
    /// Without one, nothing is remembered.
    pub settings_file: Option<PathBuf>,
    pub desktop: Desktop,
}

pub fn run() -> ExitCode {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    platform::allocator::return_large_blocks();
    let Viewer { paths, reference } = Viewer::of_this_process();
    match show(Launch { paths, reference, settings_file: Settings::default_path(), desktop: Desktop::Native })
    {
        Ok(()) => ExitCode::SUCCESS,
        Err(eframe::Error::WinitEventLoop(EventLoopError::ExitFailure(_))) => {
            eprintln!("{APP_ID}: the connection to the display was lost");
            ExitCode::FAILURE
        }
        Err(error) => {
            let cause = failure_cause(&error);
            eprintln!("{APP_ID}: cannot open a window: {cause}");
            platform::alert(&format!("{TITLE} cannot open a window"), &sentence(&cause));
            ExitCode::FAILURE
        }
    }
}

#[cfg(not(target_os = "macos"))]
fn show(launch: Launch) -> eframe::Result {
    // The app is made first, so that the file is decoded while the window is created.
    let (ctx, desktop) = (eframe::egui::Context::default(), launch.desktop);
    let mut app = App::new(&ctx, launch);
    platform::follow_theme(&ctx);
    let (options, placement) = options(app.settings());
    let create: eframe::AppCreator<'_> = Box::new(move |creation| {
        connect(&mut app, creation, desktop, placement);
        Ok(Box::new(app))
    });
    eframe::run_native_ext(APP_ID, options, Some(ctx), create)
}

#[cfg(target_os = "macos")]
fn show(launch: Launch) -> eframe::Result {
    let stored = launch
        .settings_file
        .as_deref()
        .and_then(|path| crate::window::state::settings::file::read(path).ok());
    let (options, placement) = options(&stored.map(|stored| stored.settings).unwrap_or_default());
    platform::finder::run(APP_ID, options, |creation| {
        let desktop = launch.desktop;
        let mut app = App::new(&creation.egui_ctx, launch);
        platform::follow_theme(&creation.egui_ctx);
        connect(&mut app, creation, desktop, placement);
        app
    })
}

/// With this window's slot among the others that are open.
fn options(settings: &Settings) -> (NativeOptions, Option<Placement>) {
    let mut viewport = ViewportBuilder::default()
        .with_title(TITLE)
        .with_app_id(APP_ID)
        .with_inner_size(settings.window_size)
        .with_min_inner_size(SMALLEST_WINDOW)
        .with_maximized(settings.maximized);
    let mut placement = Placement::default_folder().and_then(|folder| Placement::claim(&folder));
    let corner = settings.window_position.map(Into::into);
    viewport.position = corner.map(|corner| placement.as_mut().map_or(corner, |it| it.take_corner(corner)));
    if let Ok(icon) = Document::from_bytes(ICON.to_vec()) {
        let (width, height) = (icon.width(), icon.height());
        viewport = viewport.with_icon(IconData { rgba: icon.pixels().to_vec(), width, height });
    }
    let options = NativeOptions {
        viewport,
        renderer: Renderer::Glow,
        // Dithering would alter the pixels that are shown.
        dithering: false,
        clipboard_shortcuts: false,
        ..NativeOptions::default()
    };
    (options, placement)
}

/// Gives the app what takes a real window.
fn connect(app: &mut App, creation: &CreationContext<'_>, desktop: Desktop, placement: Option<Placement>) {
    let (ctx, Some(window)) = (&creation.egui_ctx, creation.winit_window()) else { return };
    bring_on_screen(window);
    if let Some(placement) = placement {
        ctx.add_plugin(placement);
    }
    if desktop == Desktop::Native {
        app.files.connect(window);
        app.clipboard.connect(ctx, platform::connect_clipboard(ctx, window));
    }
}

/// The remembered place may be on a monitor that is no longer there.
fn bring_on_screen(window: &Window) {
    let Ok(corner) = window.inner_position() else { return };
    let is_visible = window.available_monitors().any(|monitor| {
        let (origin, size) = (monitor.position(), monitor.size().cast::<i32>());
        (0..size.width).contains(&(corner.x - origin.x)) && (0..size.height).contains(&(corner.y - origin.y))
    });
    if let Some(monitor) = window.available_monitors().next().filter(|_| !is_visible) {
        window.set_outer_position(monitor.position());
    }
}

fn failure_cause(error: &eframe::Error) -> String {
    use eframe::Error::{Glutin, NoGlutinConfigs, OpenGL};

    if matches!(error, Glutin(_) | NoGlutinConfigs(..) | OpenGL(_)) {
        return "the viewer needs OpenGL 2.0 or OpenGL ES 2.0, which this display does not offer. \
                Install or update the graphics driver. The qoi command works without it"
            .to_owned();
    }
    // winit puts the place in its own source before the cause.
    let text = error.to_string();
    let cause = text.split_once(".rs:").and_then(|(_, rest)| rest.split_once(": "));
    cause.map_or(text.as_str(), |(_, cause)| cause).to_owned()
}
