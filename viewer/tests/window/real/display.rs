//! An X server of the test's own, with programs on it, a keyboard, and a view of the screen.

use std::ffi::OsStr;
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};
use std::{fs, thread};

use image::{RgbImage, RgbaImage};

use crate::driver::PATIENCE;
use crate::pictures::Folder;

/// The dots of the dark theme's notices.
pub const GOOD: [u8; 3] = [0x5f, 0xd0, 0x96];
pub const WARNING: [u8; 3] = [0xf2, 0xbd, 0x5c];
pub const ERROR: [u8; 3] = [0xff, 0x8f, 0x85];

pub struct Display {
    server: Child,
    name: String,
    /// The home of every program on the display, so that none meets the person's settings.
    pub home: Folder,
    viewers: Vec<Child>,
}

impl Display {
    pub fn start() -> Self {
        let home = Folder::new();
        let mut xvfb = Command::new("Xvfb");
        xvfb.args("-displayfd 1 -noreset -nocursor -nolisten tcp -screen 0 1280x800x24 -fbdir".split(' '));
        let mut server =
            xvfb.arg(home.root()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().expect("Xvfb");
        let number =
            BufReader::new(server.stdout.as_mut().unwrap()).lines().next().expect("a display").unwrap();
        let display = Self { server, name: format!(":{number}"), home, viewers: Vec::new() };
        // In the middle, the pointer would outline a pixel of the picture.
        display.xdotool(&["mousemove", "0", "799"]).unwrap();
        display
    }

    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.env_clear().env("PATH", std::env::var_os("PATH").unwrap()).current_dir(self.home.root());
        command.env("DISPLAY", &self.name).env("HOME", self.home.root()).env("WINIT_X11_SCALE_FACTOR", "1");
        // Unless a test starts a bus there, there is no portal, so dialogs are zenity's, on this display.
        command.env("DBUS_SESSION_BUS_ADDRESS", self.bus_address());
        command
    }

    pub fn bus_address(&self) -> String {
        format!("unix:path={}", self.home.path("bus").display())
    }

    pub fn viewer_command(&self, file: impl AsRef<OsStr>) -> Command {
        let mut command = self.command(env!("CARGO_BIN_EXE_qoi-viewer"));
        command.arg(file);
        command
    }

    pub fn launch(&mut self, mut viewer: Command) {
        self.viewers.push(viewer.spawn().unwrap());
    }

    /// The one that was launched last.
    pub fn viewer(&mut self) -> &mut Child {
        self.viewers.last_mut().unwrap()
    }

    pub fn quit(&mut self) -> ExitStatus {
        self.focus("QOI Viewer$");
        self.keys("ctrl+q");
        let viewer = self.viewer();
        wait_for("the viewer to end", || viewer.try_wait().unwrap())
    }

    /// What xdotool printed, if it succeeded.
    pub fn xdotool(&self, arguments: &[&str]) -> Option<String> {
        let output = self.command("xdotool").args(arguments).output().expect("xdotool");
        output.status.success().then(|| String::from_utf8(output.stdout).unwrap().trim().to_owned())
    }

    /// Waits for a window whose title matches, and returns its id. With no window manager, nothing else
    /// would give it the keyboard.
    #[track_caller]
    pub fn focus(&self, title: &str) -> String {
        wait_for(title, || {
            let window = self.xdotool(&["search", "--onlyvisible", "--limit", "1", "--name", title])?;
            self.xdotool(&["windowfocus", "--sync", &window]).map(|_| window)
        })
    }

    pub fn keys(&self, keys: &str) {
        self.xdotool(&["key"].into_iter().chain(keys.split(' ')).collect::<Vec<_>>()).unwrap();
    }

    pub fn click(&self, x: u32, y: u32) {
        self.xdotool(&[
            "mousemove",
            &x.to_string(),
            &y.to_string(),
            "sleep",
            "0.3",
            "click",
            "1",
            "sleep",
            "0.3",
        ])
        .unwrap();
    }

    /// Types over the text of the focused field, and presses Return.
    pub fn enter(&self, text: &str) {
        self.keys("ctrl+a");
        self.xdotool(&["type", text]).unwrap();
        self.keys("Return");
    }

    /// Types a path into zenity's dialog. GTK drops keys that come before it is ready, so this goes on
    /// until the dialog has closed.
    #[track_caller]
    pub fn answer_dialog(&self, title: &str, path: &str) {
        let dialog = self.focus(title);
        let is_open = || self.xdotool(&["getwindowname", &dialog]).is_some();
        wait_for("the dialog to close", || {
            self.xdotool(&["key", "ctrl+l", "ctrl+a"]);
            self.xdotool(&["type", path]);
            self.xdotool(&["sleep", "0.5", "key", "Return", "sleep", "2"]);
            (!is_open()).then_some(())
        });
    }

    /// Xvfb keeps the screen in an XWD file: a header of big-endian words, a colour table, then BGRX rows.
    pub fn screen(&self) -> RgbImage {
        let bytes = fs::read(self.home.path("Xvfb_screen0")).unwrap();
        let word = |index: usize| u32::from_be_bytes(bytes.as_chunks().0[index]);
        let (width, height, row_bytes, start) = (word(4), word(5), word(12), word(0) + 12 * word(19));
        assert_eq!(row_bytes, 4 * width);
        // Indexed by hand, as this runs unoptimised, and often.
        let (mut rgb, mut from, mut to) = (vec![0; (3 * width * height) as usize], start as usize, 0);
        let (pixels, bytes) = (rgb.as_mut_slice(), bytes.as_slice());
        while to < pixels.len() {
            (pixels[to], pixels[to + 1], pixels[to + 2]) = (bytes[from + 2], bytes[from + 1], bytes[from]);
            (from, to) = (from + 4, to + 3);
        }
        RgbImage::from_raw(width, height, rgb).unwrap()
    }

    /// Where every opaque pixel of `picture` is on screen, exactly and at its own size.
    pub fn find(&self, picture: &RgbaImage) -> Option<(u32, u32)> {
        let screen = self.screen();
        let opaque: Vec<_> = picture.enumerate_pixels().filter(|(.., pixel)| pixel[3] == 255).collect();
        assert!(opaque.len() > 1000);
        let (across, down) = (screen.width() - picture.width(), screen.height() - picture.height());
        let mut corners = (0..=down).flat_map(|top| (0..=across).map(move |left| (left, top)));
        corners.find(|(left, top)| {
            opaque.iter().all(|(x, y, pixel)| screen[(left + x, top + y)].0 == pixel.0[..3])
        })
    }

    /// Whether a notice with a dot of this colour is at the foot of the canvas, with the inspector open.
    pub fn has_notice(&self, color: [u8; 3]) -> bool {
        let screen = self.screen();
        (500..690).any(|y| (0..860).any(|x| screen[(x, y)].0 == color))
    }

    /// The screen, once the viewer has done nothing for a second.
    pub fn screen_at_rest(&mut self) -> RgbImage {
        let threads = format!("/proc/{}/task", self.viewer().id());
        let is_running = |thread: fs::DirEntry| {
            fs::read_to_string(thread.path().join("stat")).is_ok_and(|stat| !stat.contains(") S "))
        };
        let (mut screen, mut calm_looks) = (self.screen(), 0);
        wait_for("the window to rest", || {
            let is_busy = fs::read_dir(&threads).unwrap().flatten().any(is_running);
            let before = std::mem::replace(&mut screen, self.screen());
            calm_looks = if is_busy || before != screen { 0 } else { calm_looks + 1 };
            (calm_looks == 8).then_some(before)
        })
    }

    #[track_caller]
    pub fn wait_for_picture(&self, picture: &RgbaImage) -> (u32, u32) {
        wait_for("the picture on screen", || self.find(picture))
    }
}

impl Drop for Display {
    fn drop(&mut self) {
        for viewer in &mut self.viewers {
            let _ = viewer.kill();
            let _ = viewer.wait();
        }
        // Asked politely, Xvfb removes its socket. Dialogs end with it.
        let _ = Command::new("sh").args(["-c", &format!("kill {}", self.server.id())]).status();
        let _ = self.server.wait();
    }
}

#[track_caller]
pub fn wait_for<T>(what: &str, mut look: impl FnMut() -> Option<T>) -> T {
    let start = Instant::now();
    loop {
        if let Some(found) = look() {
            return found;
        }
        assert!(start.elapsed() < PATIENCE, "waited in vain for {what}");
        thread::sleep(Duration::from_millis(100));
    }
}
