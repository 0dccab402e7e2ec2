//! What people expect of any command line.

use crate::pictures::*;
use crate::sandbox::{QOI, Sandbox, run};

#[test]
fn version_and_help_go_to_standard_output() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.qoi("--version").succeeds().text(), concat!("qoi ", env!("CARGO_PKG_VERSION"), "\n"));
    for command in ["", "convert", "stats", "check", "compare", "thumbnail", "desktop", "completions"] {
        sandbox
            .qoi(&format!("{command} --help"))
            .succeeds_silently()
            .prints("Example")
            .prints(&format!("\n  qoi {command}"));
    }
}

#[test]
fn a_missing_or_unknown_command_is_wrong_usage() {
    for arguments in ["", "conver", "desktop", "stats"] {
        assert!(Sandbox::new().qoi(arguments).exits(2).says("Usage: qoi").stdout.is_empty());
    }
}

#[test]
fn a_name_that_is_taken_for_a_flag_cannot_steer_the_terminal() {
    let sandbox = Sandbox::new();
    let mut command = sandbox.command(QOI, "stats --\x1b[2J.qoi");
    let run = run(command.env_remove("NO_COLOR").env("CLICOLOR_FORCE", "1")).exits(2);
    assert!(!run.says(r"--\u{1b}[2J.qoi").stderr.contains("\x1b[2J"));
}

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        Sandbox::new().qoi(&format!("completions {shell}")).succeeds_silently().prints("cost-map");
    }
}

#[test]
fn a_dash_is_standard_input_or_output() {
    let (sandbox, qoi) = (Sandbox::new(), as_qoi(&sprite(200, 200)));
    let png = sandbox.qoi_reading("convert - - --to png", &qoi).succeeds_silently().stdout;
    assert_eq!(sandbox.qoi_reading("convert - - --to qoi", &png).succeeds_silently().stdout, qoi);
    sandbox.qoi_reading("check -", &qoi).succeeds().prints("<stdin>: ok");
    assert_eq!(
        sandbox.qoi_reading("stats --json -", &qoi).succeeds().json_lines()[0]["file_bytes"],
        qoi.len()
    );
    assert!(sandbox.files_in(".").is_empty());
}

fn into_closed_pipe(sandbox: &Sandbox, arguments: &str) -> crate::sandbox::Run {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    run(sandbox.command(QOI, arguments).stdout(writer))
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let sandbox = Sandbox::with("a.qoi", one_of_each_op());
    for arguments in [
        "convert a.qoi - -t png",
        "stats a.qoi",
        "stats --csv a.qoi",
        "check a.qoi",
        "compare a.qoi",
        "completions zsh",
        "-h",
    ] {
        into_closed_pipe(&sandbox, arguments).succeeds_silently();
    }
}

#[test]
fn a_closed_pipe_does_not_turn_a_failing_check_into_a_pass() {
    into_closed_pipe(&Sandbox::with("a.qoi", one_of_each_op()), "check a.qoi missing.qoi").exits(1);
}

#[test]
fn output_that_is_not_a_terminal_has_no_colour_and_no_progress_bar() {
    let run = Sandbox::with("a.qoi", one_of_each_op()).qoi("convert a.qoi missing.qoi out").exits(1);
    assert!(!run.stderr.contains(['\x1b', '\r']), "{:?}", run.stderr);
}

#[cfg(target_os = "linux")]
mod linux {
    use std::ffi::OsStr;
    use std::os::unix::ffi::OsStrExt;

    use super::*;

    #[test]
    fn a_name_need_not_be_utf_8() {
        let sandbox = Sandbox::new();
        sandbox.write(OsStr::from_bytes(b"in/caf\xe9.qoi"), one_of_each_op());
        sandbox.qoi("convert in out --to png").succeeds();
        assert!(sandbox.path(OsStr::from_bytes(b"out/caf\xe9.png")).exists());
        sandbox.qoi("check in").succeeds().prints(r"caf\xe9.qoi: ok");
    }

    #[test]
    fn a_failed_write_to_standard_output_is_reported() {
        let sandbox = Sandbox::with("a.qoi", one_of_each_op());
        run(&mut sandbox.shell("qoi stats a.qoi > /dev/full"))
            .exits(1)
            .says("standard output: no space left");
    }

    fn on_terminal(sandbox: &Sandbox, script: &str) -> String {
        let mut command = sandbox.shell(r#"script --quiet --command "$SCRIPT" /dev/null"#);
        command.env("SCRIPT", script).env("SHELL", "/bin/sh").env("TERM", "xterm");
        run(command.env_remove("NO_COLOR").env_remove("CLICOLOR")).succeeds().text().to_owned()
    }

    #[test]
    #[ignore = "needs script(1), for a terminal"]
    fn a_terminal_gets_colour_unless_no_color_is_set() {
        for command in ["qoi check missing.qoi", "qoi --help"] {
            assert!(on_terminal(&Sandbox::new(), command).contains("\x1b["));
            assert!(!on_terminal(&Sandbox::new(), &format!("NO_COLOR=1 {command}")).contains('\x1b'));
        }
    }

    #[test]
    #[ignore = "needs script(1), for a terminal"]
    fn a_terminal_gets_a_progress_bar_but_no_image_bytes() {
        let sandbox = Sandbox::with("a.qoi", one_of_each_op());
        assert!(on_terminal(&sandbox, "qoi convert a.qoi out/").contains("0/1 files"));
        assert!(on_terminal(&sandbox, "qoi convert a.qoi - --to png").contains("would garble the terminal"));
    }
}
