//! Showing a file in the file manager.

use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::time::Duration;
use std::{io, thread};

use super::{address, bus};

/// xdg-open fails quickly, but may stay for as long as the program that it started.
const TIME_TO_FAIL: Duration = Duration::from_secs(3);

/// Shows the file selected or, with a file manager that cannot be told to, opens its folder.
pub fn reveal(path: &Path) -> io::Result<()> {
    path.symlink_metadata()?;
    let path = std::path::absolute(path)?;
    let items = (vec![address::of(&path)], "");
    let shown =
        bus::service("org.freedesktop.FileManager1").and_then(|it| it.call_method("ShowItems", &items));
    shown.map(drop).or_else(|_| open_folder(Command::new("xdg-open"), path.parent().unwrap_or(&path)))
}

fn open_folder(mut opener: Command, folder: &Path) -> io::Result<()> {
    let none = || io::Error::other("this system has no file manager");
    opener.arg(folder).stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
    let mut opener = opener.spawn().map_err(|_| none())?;
    let (sender, ended) = mpsc::channel();
    thread::spawn(move || sender.send(opener.wait()));
    match ended.recv_timeout(TIME_TO_FAIL) {
        Ok(Ok(status)) if !status.success() => Err(none()),
        _ => Ok(()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn missing_file_and_missing_file_manager_are_errors() {
        let folder = tempfile::tempdir().unwrap();
        assert_eq!(reveal(&folder.path().join("gone.qoi")).unwrap_err().kind(), io::ErrorKind::NotFound);
        let opener = |script: &str| {
            let mut shell = Command::new("/bin/sh");
            shell.args(["-c", script, "opener"]);
            open_folder(shell, folder.path()).map_err(|error| error.to_string())
        };
        assert_eq!(opener(r#"test -d "$1""#), Ok(()));
        assert_eq!(opener("exit 3"), Err("this system has no file manager".into()));
        assert!(open_folder(Command::new(folder.path().join("absent")), folder.path()).is_err());
    }
}
