//! The freedesktop.org way: a MIME type, a desktop entry, an icon, a thumbnailer and a default handler.

mod entry;
mod failed_thumbnails;
mod mimeapps;

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::SystemTime;
use std::{env, io};

use etcetera::base_strategy::{BaseStrategy, Xdg};

use super::{DesktopError, find_program, path_text};
use crate::document::save::{Existing, save};
use crate::document::text::{io_cause, plain_name};

// Where each file goes in the user's data folder.
const MIME_TYPE: &str = "mime/packages/qoi-viewer.xml";
const DESKTOP_ENTRY: &str = "applications/qoi-viewer.desktop";
const ICON: &str = "icons/hicolor/256x256/apps/qoi-viewer.png";
const THUMBNAILER: &str = "thumbnailers/qoi-viewer.thumbnailer";

pub fn install(viewer: &Path) -> Result<Vec<String>, DesktopError> {
    let (data, defaults) = locations()?;
    // Whatever can be refused is worked out before anything is written.
    let desktop_entry = entry::with_program(include_str!("qoi-viewer.desktop"), path_text(viewer)?);
    let qoi = find_program("qoi");
    let thumbnailer = match &qoi {
        Some(qoi) => Some(entry::with_program(include_str!("qoi-viewer.thumbnailer"), path_text(qoi)?)),
        None => None,
    };
    let new_defaults = mimeapps::with_viewer_first(&read_if_present(&defaults)?)
        .map_err(|flaw| failure(&defaults, format!("the desktop cannot read this file: {flaw}")))?;

    write(&data.join(MIME_TYPE), include_bytes!("qoi-viewer.xml"))?;
    write(&data.join(ICON), include_bytes!("../../../assets/icon.png"))?;
    write(&data.join(DESKTOP_ENTRY), desktop_entry.as_bytes())?;
    if let Some(thumbnailer) = thumbnailer {
        write(&data.join(THUMBNAILER), thumbnailer.as_bytes())?;
    }
    write(&defaults, &new_defaults)?;
    forget_failed_thumbnails();
    let notes = [refresh_caches(&data), overriding_default(&defaults), thumbnail_obstacle(qoi.as_deref())];
    Ok(notes.into_iter().flatten().collect())
}

pub fn uninstall() -> Result<Vec<String>, DesktopError> {
    let (data, defaults) = locations()?;
    let old_defaults = read_if_present(&defaults)?;
    match mimeapps::without_viewer(&old_defaults) {
        same if same == old_defaults => {}
        // A link belongs to the person's own arrangement of their settings.
        empty if empty.is_empty() && !defaults.is_symlink() => remove(&defaults)?,
        rest => write(&defaults, &rest)?,
    }
    for file in [MIME_TYPE, DESKTOP_ENTRY, ICON, THUMBNAILER] {
        remove(&data.join(file))?;
    }
    // A package's thumbnailer may take over, and succeed where this one could not.
    forget_failed_thumbnails();
    Ok(refresh_caches(&data).into_iter().collect())
}

/// The user's data folder, and their list of default applications.
fn locations() -> Result<(PathBuf, PathBuf), DesktopError> {
    let folders = Xdg::new().map_err(|_| DesktopError::NoHome)?;
    Ok((folders.data_dir(), folders.config_dir().join("mimeapps.list")))
}

fn forget_failed_thumbnails() {
    if let Ok(folders) = Xdg::new() {
        failed_thumbnails::forget(&folders.cache_dir());
    }
}

/// Has the desktop notice the change. Gives a note if it will not.
fn refresh_caches(data: &Path) -> Option<String> {
    let run =
        |tool, folder: &Path| Command::new(tool).arg(folder).output().is_ok_and(|run| run.status.success());
    // An icon cache that is older than its folder is ignored.
    let _ = File::open(data.join("icons/hicolor")).and_then(|folder| folder.set_modified(SystemTime::now()));
    // This cache only feeds "Open with" menus; the default handler works without it.
    run("update-desktop-database", &data.join("applications"));
    let mime = data.join("mime");
    (mime.join("packages").is_dir() && !run("update-mime-database", &mime)).then(|| {
        format!("To finish, install shared-mime-info and run update-mime-database on {}", plain_name(&mime))
    })
}

/// A desktop's own list, such as `gnome-mimeapps.list`, goes before the one that all desktops share.
fn overriding_default(defaults: &Path) -> Option<String> {
    let mut lists =
        desktops().into_iter().map(|name| defaults.with_file_name(format!("{name}-mimeapps.list")));
    let list = lists.find(|list| fs::read(list).is_ok_and(|text| mimeapps::prefers_another(&text)))?;
    Some(format!(
        "To finish, remove the line for QOI from {}, which names another program",
        plain_name(&list)
    ))
}

fn thumbnail_obstacle(qoi: Option<&Path>) -> Option<String> {
    let Some(qoi) = qoi else {
        return Some("There will be no thumbnails, as the qoi program was not found".into());
    };
    // It runs thumbnailers in a sandbox without the home folder.
    (desktops().contains(&"gnome".into()) && !qoi.starts_with("/usr")).then(|| {
        "For thumbnails in GNOME, use the .deb, or copy both programs to /usr/local/bin and install from there".into()
    })
}

/// The names of the running desktop, in lower case.
fn desktops() -> Vec<String> {
    env::var("XDG_CURRENT_DESKTOP").iter().flat_map(|names| names.split(':')).map(str::to_lowercase).collect()
}

fn read_if_present(path: &Path) -> Result<Vec<u8>, DesktopError> {
    match fs::read(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(Vec::new()),
        result => result.map_err(|error| failure(path, io_cause(&error))),
    }
}

fn write(path: &Path, bytes: &[u8]) -> Result<(), DesktopError> {
    if let Some(folder) = path.parent() {
        fs::create_dir_all(folder).map_err(|error| failure(folder, io_cause(&error)))?;
    }
    save(path, bytes, Existing::Replace).map_err(|error| failure(path, error.to_string()))
}

fn remove(path: &Path) -> Result<(), DesktopError> {
    match fs::remove_file(path) {
        Err(error) if error.kind() != io::ErrorKind::NotFound => Err(failure(path, io_cause(&error))),
        _ => Ok(()),
    }
}

fn failure(path: &Path, cause: String) -> DesktopError {
    DesktopError::File { path: path.to_owned(), cause }
}
