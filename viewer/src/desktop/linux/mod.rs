//! The freedesktop.org way: a MIME type, a desktop entry, an icon, a thumbnailer and a default handler.

mod entry;
mod mimeapps;

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::SystemTime;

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
    let thumbnailer = match find_program("qoi") {
        Some(qoi) => Some(entry::with_program(include_str!("qoi-viewer.thumbnailer"), path_text(&qoi)?)),
        None => None,
    };
    let new_defaults = mimeapps::with_viewer_first(&read_if_present(&defaults)?);

    write(&data.join(MIME_TYPE), include_bytes!("qoi-viewer.xml"))?;
    write(&data.join(ICON), include_bytes!("../../../assets/icon.png"))?;
    write(&data.join(DESKTOP_ENTRY), desktop_entry.as_bytes())?;
    let mut notes = Vec::new();
    match thumbnailer {
        Some(thumbnailer) => write(&data.join(THUMBNAILER), thumbnailer.as_bytes())?,
        None => notes.push("There will be no thumbnails, as the qoi program was not found".into()),
    }
    write(&defaults, new_defaults.as_bytes())?;
    notes.extend(refresh_caches(&data));
    Ok(notes)
}

pub fn uninstall() -> Result<Vec<String>, DesktopError> {
    let (data, defaults) = locations()?;
    let old_defaults = read_if_present(&defaults)?;
    match mimeapps::without_viewer(&old_defaults) {
        same if same == old_defaults => {}
        // A link belongs to the person's own arrangement of their settings.
        empty if empty.is_empty() && !defaults.is_symlink() => remove(&defaults)?,
        rest => write(&defaults, rest.as_bytes())?,
    }
    for file in [MIME_TYPE, DESKTOP_ENTRY, ICON, THUMBNAILER] {
        remove(&data.join(file))?;
    }
    Ok(refresh_caches(&data).into_iter().collect())
}

/// The user's data folder, and their list of default applications.
fn locations() -> Result<(PathBuf, PathBuf), DesktopError> {
    let (data, config) = dirs::data_dir().zip(dirs::config_dir()).ok_or(DesktopError::NoHome)?;
    Ok((data, config.join("mimeapps.list")))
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

fn read_if_present(path: &Path) -> Result<String, DesktopError> {
    match fs::read_to_string(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(String::new()),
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
