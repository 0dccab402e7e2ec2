//! The system's file dialogs, and telling "cancelled" from "there is none".

use std::cell::Cell;
use std::path::{Path, PathBuf};

use log::{Level, LevelFilter, Log, Metadata, Record};
use rfd::FileDialog;

use crate::document::EXTENSIONS;

/// What a dialog asks for.
pub enum Wanted {
    Files,
    Folder,
    NewFile { name: String, extensions: Vec<&'static str> },
}

pub enum Choice {
    Paths(Vec<PathBuf>),
    Cancelled,
    NoDialog,
}

thread_local! {
    static FAILED: Cell<bool> = const { Cell::new(false) };
}

/// Where no dialog can be shown, rfd answers as if it were cancelled, and tells only the log.
struct FailureListener;

impl Log for FailureListener {
    fn enabled(&self, metadata: &Metadata<'_>) -> bool {
        metadata.target().starts_with("rfd") && metadata.level() <= Level::Warn
    }

    fn log(&self, record: &Record<'_>) {
        // The last word counts: an error from the portal is followed by a warning that zenity is next.
        if self.enabled(record.metadata()) {
            FAILED.set(record.level() == Level::Error);
        }
    }

    fn flush(&self) {}
}

/// Shows the dialog and waits for its answer.
pub fn ask(title: &str, wanted: Wanted, folder: Option<&Path>) -> Choice {
    if log::set_logger(&FailureListener).is_ok() {
        log::set_max_level(LevelFilter::Warn);
    }
    let mut dialog = FileDialog::new().set_title(title);
    if let Some(folder) = folder.filter(|folder| folder.is_dir()) {
        dialog = dialog.set_directory(folder);
        // zenity starts in a folder only if it is given as the name. The portal ignores this.
        if let Some(name) = folder.to_str().filter(|_| cfg!(target_os = "linux")) {
            dialog = dialog.set_file_name(format!("{name}/"));
        }
    }
    FAILED.set(false);
    let paths = match wanted {
        Wanted::Files => {
            // Patterns are case-sensitive on Linux, and cameras write ".JPG".
            let both_cases =
                EXTENSIONS.iter().flat_map(|&extension| [extension.to_owned(), extension.to_uppercase()]);
            dialog = dialog.add_filter("Images", &both_cases.collect::<Vec<_>>());
            dialog.add_filter("All files", &["*"]).pick_files()
        }
        Wanted::Folder => dialog.pick_folder().map(|path| vec![path]),
        Wanted::NewFile { name, extensions } => {
            for extension in extensions {
                dialog = dialog.add_filter(extension.to_uppercase(), &[extension]);
            }
            dialog.set_file_name(name).save_file().map(|path| vec![path])
        }
    };
    match paths.filter(|paths| !paths.is_empty()) {
        Some(paths) => Choice::Paths(paths),
        None if FAILED.get() => Choice::NoDialog,
        None => Choice::Cancelled,
    }
}
