//! zenity's file dialog, for desktops without a portal.

use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, ErrorKind, Read, Seek};
use std::os::unix::ffi::OsStrExt;
use std::process::{Command, ExitStatus, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Duration;

use super::x11;
use crate::document::text::{io_cause, plain};
use crate::window::platform::dialog::{Choice, Filter, Prompt, Toolkit, Wanted};

/// How often an open dialog is checked for being withdrawn.
pub const GLANCE: Duration = Duration::from_millis(50);

/// Patterns are case-sensitive, and cameras write ".JPG".
pub fn patterns(filter: &Filter) -> impl Iterator<Item = String> {
    filter.extensions.iter().flat_map(|extension| match extension.as_str() {
        "*" => vec![extension.clone()],
        _ => vec![format!("*.{extension}"), format!("*.{}", extension.to_uppercase())],
    })
}

pub fn ask(prompt: &Prompt, x11_parent: Option<u32>, withdrawn: &AtomicBool) -> Choice {
    let mut zenity = command(prompt);
    if x11_parent.is_some() {
        zenity.env("GDK_BACKEND", "x11");
    }
    run(zenity, x11_parent, withdrawn).unwrap_or_else(|error| Choice::Failed(io_cause(&error)))
}

fn command(prompt: &Prompt) -> Command {
    let mut zenity = Command::new("zenity");
    zenity.args(["--file-selection", "--title", prompt.title]);
    let (arguments, name): (&[&str], _) = match &prompt.wanted {
        Wanted::Files => (&["--multiple", "--separator=\n"], ""),
        Wanted::Folder => (&["--directory"], ""),
        Wanted::NewFile { name, .. } => (&["--save", "--confirm-overwrite"], name.as_str()),
    };
    zenity.args(arguments).arg("--filename").arg(prompt.folder.clone().unwrap_or_default().join(name));
    for filter in prompt.wanted.filters(Toolkit::Zenity) {
        let patterns: Vec<_> = patterns(&filter).collect();
        zenity.arg(format!("--file-filter={} | {}", filter.name, patterns.join(" ")));
    }
    if let Some(folder) = &prompt.folder {
        zenity.current_dir(folder);
    }
    #[cfg(any(target_os = "linux", target_os = "freebsd"))]
    end_with_this_thread(&mut zenity);
    zenity
}

/// So that the dialog goes when the viewer does, even if that is killed.
#[cfg(any(target_os = "linux", target_os = "freebsd"))]
#[allow(unsafe_code)]
fn end_with_this_thread(command: &mut Command) {
    use std::os::unix::process::CommandExt;

    use rustix::process::{Signal, set_parent_process_death_signal};

    // SAFETY: the closure makes one system call, and neither allocates nor locks.
    unsafe { command.pre_exec(|| Ok(set_parent_process_death_signal(Some(Signal::TERM))?)) };
}

fn run(mut zenity: Command, mut x11_parent: Option<u32>, withdrawn: &AtomicBool) -> io::Result<Choice> {
    // Files, as a pipe that nobody reads fills up, and a service that GTK starts would hold one open.
    let (answer, complaints) = (tempfile::tempfile()?, tempfile::tempfile()?);
    zenity.stdin(Stdio::null()).stdout(answer.try_clone()?).stderr(complaints.try_clone()?);
    let mut dialog = match zenity.spawn() {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(Choice::NoDialog),
        other => other?,
    };
    while !withdrawn.load(Ordering::Relaxed) {
        if let Some(status) = dialog.try_wait()? {
            return Ok(choice(status, &contents(answer)?, &contents(complaints)?));
        }
        // zenity has `--attach`, but its file dialog ignores that.
        x11_parent.take_if(|&mut parent| x11::adopt_window_of(dialog.id(), parent).unwrap_or(true));
        thread::sleep(GLANCE);
    }
    dialog.kill()?;
    dialog.wait().map(|_| Choice::Cancelled)
}

fn contents(mut file: File) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.read_to_end(&mut bytes).map(|_| bytes)
}

fn choice(status: ExitStatus, answer: &[u8], complaints: &[u8]) -> Choice {
    let lines = |text| <[u8]>::split(text, |&byte| byte == b'\n').filter(|line| !line.is_empty());
    let paths: Vec<_> = lines(answer).map(|line| OsStr::from_bytes(line).into()).collect();
    // GTK puts "(zenity:123): Gtk-WARNING **: 12:00:00.000: " before a cause.
    let cause = lines(complaints).next_back().map(plain).map(|line| {
        let after_time = line.split_once("**: ").and_then(|(_, rest)| rest.split_once(": "));
        after_time.map_or(line.as_str(), |(_, cause)| cause).to_owned()
    });
    match (status.code(), cause) {
        (Some(0), _) if !paths.is_empty() => Choice::Paths(paths, None),
        (Some(0), _) | (Some(1), None) => Choice::Cancelled,
        // A dialog that works prints warnings too.
        (Some(1), Some(cause)) => Choice::ClosedOrFailed(cause),
        (_, cause) => Choice::Failed(cause.unwrap_or_else(|| format!("zenity ended with {status}"))),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn answer(script: &str, withdrawn: bool) -> Choice {
        let mut stand_in = Command::new("/bin/sh");
        stand_in.args(["-c", script]);
        run(stand_in, None, &AtomicBool::new(withdrawn)).unwrap()
    }

    #[test]
    fn failure_is_not_taken_for_cancel() {
        let warning = "echo '(zenity:7): Gtk-WARNING **: 12:00:00.000: cannot open display: :9' >&2";
        let cause = || "cannot open display: :9".to_owned();
        assert_eq!(answer("exit 1", false), Choice::Cancelled);
        assert_eq!(answer(&format!("{warning}; exit 1"), false), Choice::ClosedOrFailed(cause()));
        assert_eq!(answer(&format!("{warning}; exit 255"), false), Choice::Failed(cause()));
        assert!(matches!(answer("kill -9 $$", false), Choice::Failed(cause) if cause.contains("SIGKILL")));
        let both = Choice::Paths(vec!["/a b".into(), "/c".into()], None);
        assert_eq!(answer(&format!("{warning}; echo '/a b'; echo /c"), false), both);
    }

    #[test]
    fn withdrawn_dialog_is_closed() {
        assert_eq!(answer("while :; do :; done", true), Choice::Cancelled);
    }
}
