//! `qoi desktop` on Linux, in a temporary home, from a folder with an awkward name.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::pictures::*;
use crate::sandbox::{QOI, Run, Sandbox, run};

const DEFAULTS: &str = "my home/.config/mimeapps.list";
const DATA: &str = "my home/.local/share";
const OTHER_DEFAULTS: &str =
    "# mine\n[Default Applications]\ntext/plain=vim.desktop;\nimage/qoi=gimp.desktop\n";

struct Home {
    sandbox: Sandbox,
    programs: &'static str,
}

impl Home {
    fn new(programs: &'static str, viewer: &str) -> Self {
        let sandbox = Sandbox::with("my pictures/a b.qoi", as_qoi(&sprite(64, 48)));
        sandbox.install(QOI, &format!("{programs}/qoi"));
        sandbox.install(viewer, &format!("{programs}/qoi-viewer"));
        Self { sandbox, programs }
    }

    /// With `echo` for a viewer, which shows what it would have been given.
    fn without_window(programs: &'static str) -> Self {
        Self::new(programs, "/bin/echo")
    }

    fn command(&self, program: impl AsRef<Path>, arguments: &str) -> Command {
        let mut command = self.sandbox.command(program, arguments);
        command.env_clear().env("PATH", "/usr/bin:/bin").env("HOME", self.sandbox.path("my home"));
        command
    }

    fn qoi(&self, arguments: &str) -> Run {
        run(&mut self.command(self.sandbox.path(self.programs).join("qoi"), arguments))
    }

    fn on_picture(&self, program: &str, arguments: &str) -> Command {
        let mut command = self.command(program, arguments);
        command.arg("my pictures/a b.qoi");
        command
    }

    fn our_files(&self) -> Vec<String> {
        self.sandbox.files_in(DATA).into_iter().filter(|name| name.contains("qoi")).collect()
    }
}

#[test]
fn uninstall_takes_back_what_install_did_and_nothing_else() {
    let home = Home::without_window("My Tools");
    home.sandbox.write(DEFAULTS, OTHER_DEFAULTS);
    home.sandbox.write(format!("{DATA}/applications/other.desktop"), "[Desktop Entry]\n");
    for _ in 0..2 {
        home.qoi("desktop install").succeeds().says("My Tools/qoi-viewer");
    }
    assert_eq!(home.our_files().iter().filter(|name| name.contains("qoi-viewer")).count(), 4);
    let defaults = String::from_utf8(home.sandbox.read(DEFAULTS)).unwrap();
    assert!(defaults.contains("\nimage/qoi=qoi-viewer.desktop;gimp.desktop\n"), "{defaults}");

    for _ in 0..2 {
        home.qoi("desktop uninstall").succeeds();
    }
    assert_eq!(home.our_files(), [""; 0]);
    assert_eq!(home.sandbox.read(DEFAULTS), OTHER_DEFAULTS.as_bytes());
    assert!(home.sandbox.path(DATA).join("applications/other.desktop").exists());
}

#[test]
fn the_xdg_variables_say_where_things_go() {
    let home = Home::without_window("bin");
    let mut install = home.command(home.sandbox.path("bin/qoi"), "desktop install");
    run(install
        .env("XDG_DATA_HOME", home.sandbox.path("data"))
        .env("XDG_CONFIG_HOME", home.sandbox.path("config")))
    .succeeds();
    assert!(home.sandbox.path("data/applications/qoi-viewer.desktop").exists());
    assert!(home.sandbox.path("config/mimeapps.list").exists());
    assert!(!home.sandbox.path("my home").exists());
}

#[test]
fn a_list_of_defaults_that_the_desktop_ignores_stops_the_install() {
    let home = Home::without_window("bin");
    home.sandbox.write(DEFAULTS, format!("\u{feff}{OTHER_DEFAULTS}"));
    home.qoi("desktop install")
        .exits(1)
        .says("mimeapps.list: the desktop cannot read this file: it starts with");
    assert_eq!(home.sandbox.files_in("my home"), [".config/mimeapps.list"]);
}

#[test]
fn what_the_running_desktop_still_needs_is_said() {
    let home = Home::without_window("bin");
    home.sandbox.write("my home/.config/gnome-mimeapps.list", OTHER_DEFAULTS);
    let install_under = |desktop| {
        let mut install = home.command(home.sandbox.path("bin/qoi"), "desktop install");
        run(install.env("XDG_CURRENT_DESKTOP", desktop)).succeeds()
    };
    install_under("ubuntu:GNOME")
        .says("gnome-mimeapps.list, which names another")
        .says("thumbnails in GNOME");
    assert!(!install_under("KDE").stderr.to_lowercase().contains("gnome"));
}

#[test]
fn without_the_viewer_nothing_is_installed() {
    let home = Home::without_window("bin");
    fs::remove_file(home.sandbox.path("bin/qoi-viewer")).unwrap();
    let mut install = home.command(home.sandbox.path("bin/qoi"), "desktop install");
    run(install.env("PATH", "")).exits(1).says("qoi-viewer is neither beside this program nor on the PATH");
    assert!(!home.sandbox.path("my home").exists());
}

#[test]
#[ignore = "needs desktop-file-utils, xdg-utils, shared-mime-info and gio"]
fn the_desktop_hands_qoi_files_to_the_viewer_wherever_it_is() {
    for programs in ["bin", "My Tools", r#"it's 100% "odd" $HOME \ é"#, "a=b c"] {
        let home = Home::without_window(programs);
        home.qoi("desktop install").succeeds();
        let entry = home.sandbox.path(DATA).join("applications/qoi-viewer.desktop");
        assert_eq!(run(home.command("desktop-file-validate", "").arg(entry)).succeeds_silently().text(), "");
        run(&mut home.on_picture("gio", "info -a standard::content-type")).prints("content-type: image/qoi");
        run(&mut home.on_picture("gio", "open")).succeeds().prints("/my pictures/a b.qoi\n");
    }
}

#[test]
#[ignore = "needs xdg-utils and shared-mime-info"]
fn xdg_mime_names_the_viewer_only_while_it_is_installed() {
    let home = Home::without_window("My Tools");
    let default_for =
        |mime_type| run(home.command("xdg-mime", "query default").arg(mime_type)).text().to_owned();
    home.qoi("desktop install").succeeds();
    assert_eq!(["image/qoi", "image/x-qoi"].map(default_for), ["qoi-viewer.desktop\n"; 2]);
    assert_ne!(default_for("image/png"), "qoi-viewer.desktop\n");
    home.qoi("desktop uninstall").succeeds();
    assert_ne!(default_for("image/qoi"), "qoi-viewer.desktop\n");
    assert!(!home.sandbox.path(DEFAULTS).exists());
}

#[test]
#[ignore = "needs desktop-file-utils, shared-mime-info and gio"]
fn other_formats_are_offered_the_viewer_and_keep_their_program() {
    let home = Home::without_window("bin");
    // The system's own programs, none of which anyone chose as a default.
    let types = "image/png;image/jpeg;image/webp;image/bmp;image/gif;image/x-tga;image/tiff;\
                 image/vnd.microsoft.icon;image/x-portable-pixmap;image/x-portable-arbitrarymap";
    let entry =
        format!("[Desktop Entry]\nType=Application\nName=Z\nExec=echo %f\nMimeType={types};text/plain;\n");
    home.sandbox.write("system/applications/z.desktop", entry);
    std::os::unix::fs::symlink("/usr/share/mime", home.sandbox.path("system/mime")).unwrap();
    run(&mut home.command("update-desktop-database", "system/applications")).succeeds();
    home.qoi("desktop install").succeeds();

    let gio = |arguments: String| {
        run(home.command("gio", &arguments).env("XDG_DATA_DIRS", home.sandbox.path("system"))).succeeds()
    };
    for mime_type in types.split(';') {
        gio(format!("mime {mime_type}")).prints(": z.desktop\n").prints("\tqoi-viewer.desktop\n");
    }
    let thumbnailer = fs::read_to_string(home.sandbox.path(DATA).join("thumbnailers/qoi-viewer.thumbnailer"));
    for name in ["a.qoi.gz", "a.qoi.zst", "a.qoi.lz4", "a.gcode", "a.bgcode"] {
        home.sandbox.write(name, "content");
        let info = gio(format!("info -a standard::content-type {name}"));
        let mime_type = info.text().split_whitespace().last().unwrap();
        assert!(thumbnailer.as_ref().unwrap().contains(&format!(";{mime_type};")), "{name} is {mime_type}");
        let programs = gio(format!("mime {mime_type}"));
        assert_eq!(programs.text().contains(": qoi-viewer.desktop"), name.contains("qoi"), "{name}");
    }
}

#[test]
fn failures_to_make_a_thumbnail_of_our_files_are_forgotten() {
    const FAILURES: &str = "my home/.cache/thumbnails/fail/gnome-thumbnail-factory";
    let home = Home::without_window("bin");
    for action in ["install", "uninstall"] {
        for name in ["a.qoi", "b.QOI.zst", "c.bgcode", "d.qoi.mp4"] {
            let mut record = Vec::new();
            let mut encoder = png::Encoder::new(&mut record, 1, 1);
            encoder.add_text_chunk("Thumb::URI".into(), format!("file:///pictures/{name}")).unwrap();
            encoder.write_header().unwrap().write_image_data(&[0]).unwrap();
            home.sandbox.write(format!("{FAILURES}/{name}.png"), record);
        }
        home.qoi(&format!("desktop {action}")).succeeds();
        assert_eq!(home.sandbox.files_in(FAILURES), ["d.qoi.mp4.png"]);
    }
}

#[test]
fn the_installed_thumbnailer_command_makes_a_thumbnail() {
    let home = Home::without_window("My Tools");
    home.qoi("desktop install").succeeds();
    let entry =
        fs::read_to_string(home.sandbox.path(DATA).join("thumbnailers/qoi-viewer.thumbnailer")).unwrap();
    let command = entry.lines().find_map(|line| line.strip_prefix("Exec=")).unwrap();
    // File managers create the output file beforehand.
    home.sandbox.write("thumbnail", "");
    let command =
        command.replace("%s", "32").replace("%i", "'my pictures/a b.qoi'").replace("%o", "thumbnail");
    run(home.command("sh", "-c").arg(command)).succeeds_silently();
    assert_eq!(decoded(&home.sandbox.read("thumbnail")).dimensions(), (32, 24));
}

#[cfg(feature = "gui")]
#[test]
#[ignore = "needs a real window: xvfb, xdotool, gio and shared-mime-info"]
fn gio_open_brings_up_the_window() {
    use std::io::{BufRead, BufReader};
    use std::process::{Child, Stdio};

    /// The viewer ends when its display does.
    struct Display(Child);
    impl Drop for Display {
        fn drop(&mut self) {
            // Asked politely, Xvfb removes its socket.
            let _ = Command::new("sh").args(["-c", &format!("kill {}", self.0.id())]).status();
            let _ = self.0.wait();
        }
    }

    let home = Home::new("My Tools", env!("CARGO_BIN_EXE_qoi-viewer"));
    home.qoi("desktop install").succeeds();
    let mut xvfb = home.command("Xvfb", "-displayfd 1 -noreset -nolisten tcp -screen 0 1280x720x24");
    let mut display = Display(xvfb.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().expect("Xvfb"));
    let number = BufReader::new(display.0.stdout.as_mut().unwrap()).lines().next().unwrap().unwrap();
    let name = format!(":{number}");

    let mut open = home.on_picture("gio", "open");
    assert!(
        open.env("DISPLAY", &name).stdout(Stdio::null()).stderr(Stdio::null()).status().unwrap().success()
    );
    let window_with = |property: &str, pattern: &str| {
        let mut search = home.command("timeout", "120 xdotool search --sync --onlyvisible");
        run(search.args([property, pattern]).env("DISPLAY", &name)).succeeds().stdout
    };
    // The class is how the desktop finds the entry, and with it the icon.
    assert_eq!(window_with("--name", r"a b\.qoi"), window_with("--class", "^qoi-viewer$"));
}
