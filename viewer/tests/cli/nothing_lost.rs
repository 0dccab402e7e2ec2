//! Whatever happens during a save, the file is whole: the old one or the new.

use crate::pictures::*;
use crate::sandbox::Sandbox;

const OLD: &[u8] = b"the old file";

/// `a.qoi` is about 200 kB in any format, and `old.qoi` holds [`OLD`].
fn sandbox() -> Sandbox {
    let sandbox = Sandbox::with("a.qoi", as_qoi(&sprite(300, 300)));
    sandbox.write("old.qoi", OLD);
    sandbox
}

#[track_caller]
fn assert_untouched(sandbox: &Sandbox) {
    assert_eq!(sandbox.read("old.qoi"), OLD);
    assert_eq!(sandbox.files_in("."), ["a.qoi", "old.qoi"]);
}

#[test]
fn nothing_is_replaced_without_force() {
    let sandbox = sandbox();
    sandbox.write("old.png", OLD);
    for command in ["convert a.qoi", "thumbnail a.qoi", "stats a.qoi --op-map", "stats a.qoi --cost-map"] {
        sandbox.qoi(&format!("{command} old.png")).exits(1).says("old.png: already exists; use --force");
        assert_eq!(sandbox.read("old.png"), OLD);
    }
}

#[test]
fn a_failed_conversion_leaves_the_old_file_even_with_force() {
    let sandbox = sandbox();
    sandbox.qoi_reading("convert - old.qoi --force", &sandbox.read("a.qoi")[..999]).exits(1);
    assert_untouched(&sandbox);
}

#[test]
fn no_output_is_taken_for_a_pattern() {
    let sandbox = sandbox();
    sandbox.qoi("convert --force a.qoi ol[d].qoi").succeeds_silently();
    assert_eq!(sandbox.read("ol[d].qoi"), sandbox.read("a.qoi"));
    // Windows refuses these names, and other systems make files of them.
    for arguments in ["a.qoi o*.qoi", "a.qoi ol?.qoi", "*.qoi"] {
        sandbox.qoi(&format!("convert --force {arguments}"));
    }
    assert_eq!(sandbox.read("old.qoi"), OLD);
}

#[test]
fn a_file_can_replace_itself() {
    let sandbox = sandbox();
    sandbox.qoi("convert a.qoi a.qoi --force --colorspace linear").succeeds_silently();
    assert_eq!(decoded(&sandbox.read("a.qoi")), sprite(300, 300));
}

#[cfg(unix)]
mod unix {
    use std::fs::{self, Permissions};
    use std::io::Write;
    use std::os::unix::fs::{FileTypeExt, MetadataExt, PermissionsExt, symlink};
    use std::os::unix::process::{CommandExt, ExitStatusExt};

    use super::*;
    use crate::sandbox::{QOI, Run, run};

    fn set_mode(sandbox: &Sandbox, name: &str, mode: u32) {
        fs::set_permissions(sandbox.path(name), Permissions::from_mode(mode)).unwrap();
    }

    fn mode(sandbox: &Sandbox, name: &str) -> u32 {
        sandbox.path(name).metadata().unwrap().mode() & 0o7777
    }

    /// Permissions do not bind root, so root runs the program as nobody.
    fn qoi_unprivileged(sandbox: &Sandbox, arguments: &str) -> Run {
        const NOBODY: u32 = 65534;
        if sandbox.path(".").metadata().unwrap().uid() != 0 {
            return sandbox.qoi(arguments);
        }
        let programs = Sandbox::new();
        set_mode(&programs, ".", 0o755);
        set_mode(sandbox, "a.qoi", 0o644);
        run(sandbox.command(programs.install(QOI, "qoi"), arguments).uid(NOBODY).gid(NOBODY))
    }

    #[test]
    fn a_replaced_file_keeps_its_permissions_and_a_new_one_follows_the_umask() {
        let sandbox = sandbox();
        set_mode(&sandbox, "old.qoi", 0o604);
        run(&mut sandbox.shell("umask 027; qoi convert a.qoi old.qoi -f && qoi convert a.qoi new.qoi"))
            .succeeds();
        assert_eq!(sandbox.read("old.qoi"), sandbox.read("a.qoi"));
        assert_eq!((mode(&sandbox, "old.qoi"), mode(&sandbox, "new.qoi")), (0o604, 0o640));
    }

    #[test]
    fn links_are_written_through_even_to_a_file_that_is_not_there_yet() {
        let sandbox = sandbox();
        fs::create_dir(sandbox.path("links")).unwrap();
        for (target, link) in
            [("../old.qoi", "links/1.qoi"), ("1.qoi", "links/2.qoi"), ("../new.qoi", "links/3.qoi")]
        {
            symlink(target, sandbox.path(link)).unwrap();
        }
        for (link, target) in [("links/2.qoi", "old.qoi"), ("links/3.qoi", "new.qoi")] {
            sandbox.qoi(&format!("convert a.qoi {link} --force")).succeeds_silently();
            assert!(sandbox.path(link).is_symlink());
            assert_eq!(sandbox.read(target), sandbox.read("a.qoi"));
        }
    }

    #[test]
    fn a_named_pipe_is_written_to_and_not_replaced() {
        let sandbox = sandbox();
        let script = "mkfifo pipe && { cat pipe > copy & qoi convert a.qoi pipe --to qoi || kill $!; wait; }";
        run(&mut sandbox.shell(script)).succeeds_silently();
        assert!(sandbox.path("pipe").metadata().unwrap().file_type().is_fifo());
        assert_eq!(sandbox.read("copy"), sandbox.read("a.qoi"));
    }

    #[test]
    fn a_file_that_appears_during_the_conversion_is_kept() {
        let sandbox = sandbox();
        run(&mut sandbox.command("mkfifo", "pipe")).succeeds();
        std::thread::scope(|scope| {
            scope.spawn(|| {
                // This opens once the program reads, which is after it has found the name free.
                let mut pipe = fs::File::options().write(true).open(sandbox.path("pipe")).unwrap();
                sandbox.write("late.qoi", OLD);
                pipe.write_all(&one_of_each_op()).unwrap();
            });
            sandbox.qoi("convert pipe late.qoi").exits(1).says("already exists");
        });
        assert_eq!(sandbox.read("late.qoi"), OLD);
    }

    #[test]
    fn the_longest_file_name_can_be_saved() {
        let sandbox = sandbox();
        let name = format!("{}.qoi", "n".repeat(251));
        sandbox.qoi(&format!("convert a.qoi {name}")).succeeds_silently();
        assert_eq!(sandbox.read(name), sandbox.read("a.qoi"));
    }

    #[test]
    fn a_read_only_folder_leaves_the_old_file() {
        let sandbox = sandbox();
        set_mode(&sandbox, "old.qoi", 0o666);
        set_mode(&sandbox, ".", 0o555);
        let run = qoi_unprivileged(&sandbox, "convert a.qoi old.qoi --force");
        set_mode(&sandbox, ".", 0o755);
        run.exits(1).says("old.qoi: not saved: permission denied; the old file is unchanged");
        assert_untouched(&sandbox);
    }

    #[test]
    fn a_file_that_we_may_not_write_is_not_replaced() {
        // That its group may write it helps neither its owner nor a stranger.
        for mode in [0o444, 0o464] {
            let sandbox = sandbox();
            set_mode(&sandbox, "old.qoi", mode);
            set_mode(&sandbox, ".", 0o777);
            qoi_unprivileged(&sandbox, "convert a.qoi old.qoi --force").exits(1).says("permission denied");
            assert_untouched(&sandbox);
        }
    }

    #[test]
    #[ignore = "needs a temporary folder with extended attributes"]
    fn a_replaced_file_keeps_its_extended_attributes() {
        let sandbox = sandbox();
        xattr::set(sandbox.path("old.qoi"), "user.xdg.tags", b"holiday").unwrap();
        sandbox.qoi("convert a.qoi old.qoi --force").succeeds_silently();
        assert_eq!(xattr::get(sandbox.path("old.qoi"), "user.xdg.tags").unwrap().unwrap(), b"holiday");
    }

    #[test]
    fn a_write_that_fails_half_way_leaves_the_old_file_and_no_new_one() {
        let sandbox = sandbox();
        run(&mut sandbox.shell("ulimit -f 16; qoi convert a.qoi old.qoi -f"))
            .exits(1)
            .says("the old file is unchanged");
        run(&mut sandbox.shell("ulimit -f 16; qoi convert a.qoi new.qoi"))
            .exits(1)
            .says("not saved: file too large");
        assert_untouched(&sandbox);
    }

    #[test]
    fn an_empty_file_that_cannot_be_filled_is_left_empty() {
        let sandbox = sandbox();
        run(&mut sandbox.shell("ulimit -f 16; : > empty.qoi; qoi convert a.qoi empty.qoi -f")).exits(1);
        assert_eq!(sandbox.read("empty.qoi"), b"");
    }

    #[test]
    #[ignore = "needs Linux, and leave to mount a small disk in a namespace"]
    fn a_full_disk_leaves_the_old_file() {
        let sandbox = sandbox();
        sandbox.write(
            "script",
            "mkdir disk && mount -t tmpfs -o size=64k none disk && cp old.qoi disk || exit 9
             qoi convert a.qoi disk/old.qoi --force
             echo status $?; ls -A disk; cat disk/old.qoi",
        );
        let run = run(&mut sandbox.shell("unshare --map-root-user --mount sh script")).succeeds();
        assert_eq!(run.text(), "status 1\nold.qoi\nthe old file");
        run.says("not saved: no space left on device; the old file is unchanged");
    }

    /// Replaces `old.qoi` while strace tampers with a system call.
    fn replace_with_fault(sandbox: &Sandbox, call: &str, fault: &str) -> Run {
        let strace = format!("strace -f -o /dev/null -e trace={call} -e inject={call}:{fault}");
        run(&mut sandbox.shell(&format!("umask 022; exec {strace} qoi convert a.qoi old.qoi --force")))
    }

    #[test]
    #[ignore = "needs strace"]
    fn a_file_system_that_cannot_sync_takes_the_file() {
        for refusal in ["error=EOPNOTSUPP:when=1", "error=EOPNOTSUPP", "error=EINVAL", "error=ENOTTY"] {
            let sandbox = sandbox();
            replace_with_fault(&sandbox, "fsync", refusal).succeeds_silently();
            assert_eq!(sandbox.read("old.qoi"), sandbox.read("a.qoi"));
        }
    }

    #[test]
    #[ignore = "needs strace"]
    fn a_file_system_that_refuses_permissions_takes_the_file_and_exposes_nothing() {
        for (old_mode, new_mode) in [(0o644, 0o644), (0o600, 0o600), (0o660, 0o600)] {
            let sandbox = sandbox();
            set_mode(&sandbox, "old.qoi", old_mode);
            replace_with_fault(&sandbox, "fchmod", "error=EPERM").succeeds_silently();
            assert_eq!(sandbox.read("old.qoi"), sandbox.read("a.qoi"));
            assert_eq!(mode(&sandbox, "old.qoi"), new_mode);
        }
    }

    #[test]
    #[ignore = "needs strace"]
    fn a_failed_sync_leaves_the_old_file() {
        let sandbox = sandbox();
        replace_with_fault(&sandbox, "fsync", "error=EIO")
            .exits(1)
            .says("input/output error; the old file is unchanged");
        assert_untouched(&sandbox);
    }

    #[test]
    #[ignore = "needs strace"]
    fn a_kill_in_mid_save_leaves_the_old_file() {
        let sandbox = sandbox();
        assert_eq!(replace_with_fault(&sandbox, "fsync", "signal=KILL").status.signal(), Some(9));
        assert_eq!(sandbox.read("old.qoi"), OLD);
        assert!(
            sandbox.files_in(".")[0].starts_with(".qoi-"),
            "the kill came while the temporary file existed"
        );
    }

    #[test]
    #[ignore = "needs strace"]
    fn ctrl_c_in_mid_save_leaves_the_old_file_and_nothing_else() {
        use std::time::{Duration, Instant};

        let sandbox = sandbox();
        // With -D the program itself is our child. It is held before the rename until it is gone.
        let strace = "strace -D -o /dev/null -e trace=fsync -e inject=fsync:delay_exit=20s";
        let mut child =
            sandbox.shell(&format!("exec {strace} qoi convert a.qoi old.qoi --force")).spawn().unwrap();
        let deadline = Instant::now() + Duration::from_secs(60);
        while sandbox.files_in(".").len() == 2 {
            assert!(Instant::now() < deadline, "no temporary file appeared");
            std::thread::sleep(Duration::from_millis(2));
        }
        run(&mut sandbox.shell(&format!("kill -INT {}", child.id()))).succeeds();
        assert_eq!(child.wait().unwrap().signal(), Some(2));
        assert_untouched(&sandbox);
    }
}
