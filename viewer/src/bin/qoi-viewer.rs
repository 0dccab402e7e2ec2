//! The window program.

// Windows would otherwise open a console behind the window.
#![cfg_attr(windows, windows_subsystem = "windows")]

fn main() -> std::process::ExitCode {
    qoi_viewer::window::run()
}
