//! Compares this codec with others. `docs/performance.md` explains the tables.
//!
//! ```text
//! cargo bench -p qoi-codec --features rayon --bench codecs -- FOLDER [OPTION]...
//!
//! --hard          also made-up images that are hard on a block codec; without FOLDER, only those
//! --large         also threads, and 10 to 100 megapixels, on tiles of FOLDER's RGB pictures
//! --page-faults   leave the allocator as it is, as --large does, so that page faults are timed too
//! --only=A,B      only the codecs whose name contains A or B
//! ```

mod contestants;
mod hard;
mod large;
mod layouts;
mod memory;
#[path = "../../tests/codec/picture.rs"]
mod picture;
#[cfg(not(target_family = "wasm"))]
#[path = "../../tests/codec/qoi_h.rs"]
mod qoi_h;
mod race;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use picture::Picture;
use race::Class;

fn main() -> ExitCode {
    // `cargo test --all-targets` runs benchmarks too, with no argument.
    if std::env::args().len() == 1 {
        return ExitCode::SUCCESS;
    }
    let (mut folder, mut only) = (None, None);
    let (mut hard, mut large, mut page_faults) = (false, false, false);
    for argument in std::env::args().skip(1) {
        match argument.as_str() {
            "--bench" => {}
            "--hard" => hard = true,
            "--large" => large = true,
            "--page-faults" => page_faults = true,
            _ if argument.starts_with("--only=") => only = Some(argument["--only=".len()..].to_owned()),
            _ if argument.starts_with('-') || folder.is_some() => return usage(),
            // Cargo runs a benchmark in its package's folder, not where the command was typed.
            _ => {
                folder = Some(std::env::var_os("PWD").map_or_else(PathBuf::new, PathBuf::from).join(argument))
            }
        }
    }
    let classes = folder.as_deref().map_or_else(Vec::new, read_classes);
    hard |= folder.is_none();
    if classes.is_empty() && (large || folder.is_some()) {
        return usage();
    }

    if large {
        large::report_memory(&classes);
        large::report_speed(&classes);
    }
    if !page_faults {
        memory::keep_freed_pages();
    }
    let mut contestants = contestants::all();
    if let Some(only) = only {
        contestants.retain(|contestant| only.split(',').any(|part| contestant.name.contains(part)));
    }
    if !classes.is_empty() {
        race::report(&contestants, &classes);
        layouts::report(&classes);
    }
    if hard {
        contestants.retain(|contestant| contestant.writes_qoi);
        race::report(&contestants, &hard::classes());
    }
    ExitCode::SUCCESS
}

fn usage() -> ExitCode {
    eprintln!(
        "usage: codecs FOLDER [--hard] [--large] [--page-faults] [--only=A,B], where FOLDER holds PNG files"
    );
    ExitCode::from(2)
}

/// Makes a class of each folder that holds PNG files.
fn read_classes(folder: &Path) -> Vec<Class> {
    let mut pictures = BTreeMap::<String, Vec<Picture>>::new();
    for path in picture::png_files(folder) {
        let class = path.parent().and_then(Path::file_name).unwrap_or_default().to_string_lossy();
        pictures.entry(class.into_owned()).or_default().push(Picture::read_png(&path));
    }
    pictures.into_iter().map(|(name, pictures)| Class::new(&name, pictures)).collect()
}
