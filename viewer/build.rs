//! Gives the programs for Windows their icon and version.

use std::path::Path;
use std::{env, fs, io};

const ICON: &str = "assets/icon.png";

fn main() {
    println!("cargo::rerun-if-changed={ICON}");
    if env::var_os("CARGO_CFG_WINDOWS").is_some()
        && let Err(error) = add_resources()
    {
        // The programs work without them, and the resource compiler is not part of Rust.
        println!("cargo::warning=the programs will have no icon or version: {error}");
    }
}

fn add_resources() -> io::Result<()> {
    let icon = Path::new(&env::var_os("OUT_DIR").expect("Cargo sets it")).join("icon.ico");
    fs::write(&icon, as_ico(&fs::read(ICON)?))?;
    winresource::WindowsResource::new()
        .set_icon(&icon.to_string_lossy())
        .set("ProductName", "QOI Viewer")
        .set("FileDescription", "QOI Viewer")
        .compile()
}

/// An icon file may hold a PNG as it is. Sides of 0 stand for 256 pixels.
fn as_ico(png: &[u8]) -> Vec<u8> {
    const ONE_ICON: [u8; 6] = [0, 0, 1, 0, 1, 0];
    const LARGEST_RGBA: [u8; 8] = [0, 0, 0, 0, 1, 0, 32, 0];
    const PNG_OFFSET: u32 = 22;
    [&ONE_ICON[..], &LARGEST_RGBA, &(png.len() as u32).to_le_bytes(), &PNG_OFFSET.to_le_bytes(), png].concat()
}
