//! Making a double-click on a QOI file open the viewer, for the current user.

#[cfg(all(unix, not(target_os = "macos")))]
mod linux;
#[cfg(any(windows, test))]
mod windows;

use std::path::{Path, PathBuf};
use std::{env, fmt, io};

use crate::document::text::{io_cause, plain_name};

#[cfg(all(unix, not(target_os = "macos")))]
use linux as system;
#[cfg(windows)]
use windows::current_user as system;

/// Registers the viewer as the program for QOI files. Doing it again only updates the paths.
pub fn install() -> Result<Outcome, DesktopError> {
    let viewer = find_program("qoi-viewer").ok_or(DesktopError::NoViewer)?;
    let notes = system::install(&viewer)?;
    Ok(Outcome { summary: format!("QOI files now open with {}", plain_name(&viewer)), notes })
}

/// Undoes [`install`], and gives QOI files back to the program that had them.
pub fn uninstall() -> Result<Outcome, DesktopError> {
    let notes = system::uninstall()?;
    Ok(Outcome { summary: "QOI Viewer is no longer registered for QOI files".into(), notes })
}

/// What was done, and on further lines anything that is left to the person.
#[derive(Debug)]
pub struct Outcome {
    summary: String,
    notes: Vec<String>,
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.summary)?;
        self.notes.iter().try_for_each(|note| write!(f, "\n{note}"))
    }
}

#[derive(Debug, thiserror::Error)]
pub enum DesktopError {
    #[error("qoi-viewer is neither beside this program nor on the PATH; install it first")]
    NoViewer,
    #[error("the home folder is not known; set HOME")]
    NoHome,
    #[error("{}: a program cannot be registered under this path; move it", plain_name(.0))]
    UnusablePath(PathBuf),
    #[error("{}: {cause}", plain_name(path))]
    File { path: PathBuf, cause: String },
    #[error("the registry could not be changed: {}", io_cause(.0))]
    Registry(io::Error),
    #[error(
        "macOS takes file types from an app bundle: assets/desktop/macos/bundle.sh in the source makes one"
    )]
    NeedsBundle,
}

/// One of our two programs: the one installed with the running program, or else the first on the PATH.
fn find_program(name: &str) -> Option<PathBuf> {
    let own_folder = env::current_exe().ok().as_deref().and_then(Path::parent).map(Path::to_owned);
    let path = env::var_os("PATH").unwrap_or_default();
    own_folder
        .into_iter()
        .chain(env::split_paths(&path).filter(|folder| folder.is_absolute()))
        .map(|folder| folder.join(format!("{name}{}", env::consts::EXE_SUFFIX)))
        .find(|program| program.is_file())
}

/// A program's path as the text that desktop entries and the registry hold.
#[cfg(not(target_os = "macos"))]
fn path_text(program: &Path) -> Result<&str, DesktopError> {
    let text = program.to_str().filter(|text| !text.contains(char::is_control));
    text.ok_or_else(|| DesktopError::UnusablePath(program.to_owned()))
}

#[cfg(target_os = "macos")]
mod system {
    use super::{DesktopError, Path};

    pub fn install(_viewer: &Path) -> Result<Vec<String>, DesktopError> {
        Err(DesktopError::NeedsBundle)
    }

    pub fn uninstall() -> Result<Vec<String>, DesktopError> {
        Err(DesktopError::NeedsBundle)
    }
}
