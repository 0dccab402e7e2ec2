//! From the command line to a window on screen.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use eframe::egui::{IconData, ViewportBuilder};
use eframe::{CreationContext, NativeOptions, Renderer};

use super::App;
use crate::document::Document;
use crate::window::platform::Desktop;
use crate::window::state::settings::{SMALLEST_WINDOW, Settings};

pub const TITLE: &str = "QOI Viewer";
/// Also the name of the desktop entry, by which a dock finds the icon.
const APP_ID: &str = "qoi-viewer";
const ICON: &[u8] = include_bytes!("../../../assets/icon.png");

/// Shows a picture, and where every byte of its QOI encoding goes. Press ? in the window for the keys.
#[derive(Parser)]
#[command(name = APP_ID, version)]
struct Arguments {
    #[arg(value_name = "FILE | FOLDER", help = format!("{} images, or folders of them", crate::document::FORMATS))]
    paths: Vec<PathBuf>,
}

/// What a window starts from.
pub struct Launch {
    pub paths: Vec<PathBuf>,
    /// Without one, nothing is remembered.
    pub settings_file: Option<PathBuf>,
    pub desktop: Desktop,
}

pub fn run() -> ExitCode {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    crate::window::platform::allocator::return_large_blocks();
    let paths = Arguments::parse().paths;
    match show(Launch { paths, settings_file: Settings::default_path(), desktop: Desktop::Native }) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            let message = format!("cannot open a window: {}", failure_cause(&error));
            eprintln!("{APP_ID}: {message}");
            // There is no console to read it in.
            #[cfg(windows)]
            rfd::MessageDialog::new().set_title(TITLE).set_description(message).show();
            ExitCode::FAILURE
        }
    }
}

#[cfg(not(target_os = "macos"))]
fn show(launch: Launch) -> eframe::Result {
    // The app is made first, so that the file is decoded while the window is created.
    let ctx = eframe::egui::Context::default();
    let app = App::new(&ctx, launch);
    let options = options(app.settings());
    let create: eframe::AppCreator<'_> = Box::new(|creation| {
        bring_on_screen(creation);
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
    crate::window::platform::finder::run(
        APP_ID,
        options(&stored.map(|stored| stored.settings).unwrap_or_default()),
        |creation| {
            bring_on_screen(creation);
            App::new(&creation.egui_ctx, launch)
        },
    )
}

fn options(settings: &Settings) -> NativeOptions {
    let mut viewport = ViewportBuilder::default()
        .with_title(TITLE)
        .with_app_id(APP_ID)
        .with_inner_size(settings.window_size)
        .with_min_inner_size(SMALLEST_WINDOW)
        .with_maximized(settings.maximized);
    viewport.position = settings.window_position.map(Into::into);
    if let Ok(icon) = Document::from_bytes(ICON.to_vec()) {
        let (width, height) = (icon.width(), icon.height());
        viewport = viewport.with_icon(IconData { rgba: icon.pixels().to_vec(), width, height });
    }
    // Dithering would alter the pixels that are shown.
    NativeOptions { viewport, renderer: Renderer::Glow, dithering: false, ..NativeOptions::default() }
}

/// The remembered place may be on a monitor that is no longer there.
fn bring_on_screen(creation: &CreationContext<'_>) {
    let Some(window) = creation.winit_window() else { return };
    let Ok(corner) = window.inner_position() else { return };
    let is_visible = window.available_monitors().any(|monitor| {
        let (origin, size) = (monitor.position(), monitor.size().cast::<i32>());
        (0..size.width).contains(&(corner.x - origin.x)) && (0..size.height).contains(&(corner.y - origin.y))
    });
    if let Some(monitor) = window.available_monitors().next().filter(|_| !is_visible) {
        window.set_outer_position(monitor.position());
    }
}

/// winit puts the place in its own source before the cause.
fn failure_cause(error: &eframe::Error) -> String {
    let text = error.to_string();
    let cause = text.split_once(".rs:").and_then(|(_, rest)| rest.split_once(": "));
    cause.map_or(text.as_str(), |(_, cause)| cause).to_owned()
}
