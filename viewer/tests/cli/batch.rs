//! `qoi convert` into a folder.

use crate::pictures::*;
use crate::sandbox::Sandbox;

fn with_pngs(names: &[&str]) -> Sandbox {
    let sandbox = Sandbox::new();
    for (name, width) in names.iter().zip(1..) {
        sandbox.write(name, as_png(&sprite(width, 8)));
    }
    sandbox
}

#[test]
fn a_tree_keeps_its_structure_and_other_files_are_counted() {
    let sandbox = with_pngs(&["art/a.png", "art/ui/b.v2.PNG", "art/ui/deep/c.png"]);
    sandbox.write("art/notes.txt", "not a picture");
    sandbox.write("art/._a.png", "what macOS knows about a.png");
    sandbox.qoi("convert art out").succeeds().says("Converted 3 files (").says("skipped 2 other files");
    let outputs = sandbox.files_in("out");
    assert_eq!(outputs, ["a.qoi", "ui/b.v2.qoi", "ui/deep/c.qoi"]);
    for (name, width) in outputs.iter().zip(1..) {
        assert_eq!(decoded(&sandbox.read(format!("out/{name}"))), sprite(width, 8));
    }
}

#[test]
fn each_of_many_files_gets_its_own_pixels_on_any_number_of_jobs() {
    let names: Vec<String> = (1..=60).map(|width| format!("in/{width}.png")).collect();
    let sandbox = with_pngs(&names.iter().map(String::as_str).collect::<Vec<_>>());
    for jobs in [1, 7] {
        sandbox.qoi(&format!("convert {} out{jobs} --to webp --jobs {jobs}", names.join(" "))).succeeds();
        for width in 1..=60 {
            assert_eq!(decoded(&sandbox.read(format!("out{jobs}/{width}.webp"))), sprite(width, 8));
        }
    }
}

#[test]
fn one_file_goes_into_a_folder_that_exists_or_ends_in_a_slash() {
    let sandbox = with_pngs(&["a.png", "frame.001"]);
    sandbox.qoi("convert a.png out/").succeeds();
    sandbox.qoi("convert frame.001 out").succeeds();
    assert_eq!(sandbox.files_in("out"), ["a.qoi", "frame.001.qoi"]);
}

#[test]
fn a_bad_file_sets_the_status_but_does_not_stop_the_rest() {
    let sandbox = with_pngs(&["in/a.png", "in/c.png"]);
    sandbox.write("in/b.png", &as_png(&sprite(30, 30))[..100]);
    let run = sandbox.qoi("convert in gone.png out --jobs 1").exits(1);
    run.says("b.png: cannot be read as PNG").says("gone.png: ").says("Converted 2 files").says("2 failed");
    assert_eq!(sandbox.files_in("out"), ["a.qoi", "c.qoi"]);
}

#[test]
fn rivals_for_one_name_are_both_reported_even_with_force() {
    let sandbox = with_pngs(&["x/a.png", "y/a.png", "x/b.png", "x/b.bmp", "x/c.png"]);
    let run = sandbox.qoi("convert x y/a.png out --force").exits(1).says("4 failed");
    assert_eq!(run.stderr.matches("a.qoi is also the output of").count(), 2);
    assert_eq!(run.stderr.matches("b.qoi is also the output of").count(), 2);
    assert_eq!(sandbox.files_in("out"), ["c.qoi"]);
}

#[test]
fn a_file_named_twice_is_converted_once() {
    with_pngs(&["a.png"]).qoi("convert a.png ./a.png out").succeeds().says("Converted 1 file ");
}

#[test]
fn an_output_never_replaces_another_input() {
    let sandbox = with_pngs(&["a/x.png", "a/a/x.png"]);
    let before = sandbox.read("a/x.png");
    sandbox.qoi("convert a . --to png --force").exits(1).says("is another input");
    assert_eq!(sandbox.read("a/x.png"), before);
}

#[test]
fn existing_outputs_are_kept_without_force() {
    let sandbox = with_pngs(&["in/a.png", "in/b.png"]);
    sandbox.write("out/a.qoi", "mine");
    sandbox
        .qoi("convert in out")
        .exits(1)
        .says("a.qoi: already exists; use --force")
        .says("Converted 1 file ");
    assert_eq!(sandbox.read("out/a.qoi"), b"mine");
    sandbox.qoi("convert in out --force").succeeds();
    assert_eq!(decoded(&sandbox.read("out/a.qoi")), sprite(1, 8));
}

#[test]
fn an_output_folder_inside_the_tree_is_not_converted_again() {
    let sandbox = with_pngs(&["a.png"]);
    sandbox.qoi("convert . out").succeeds();
    sandbox.qoi("convert . out --force").succeeds();
    assert_eq!(sandbox.files_in("out"), ["a.qoi"]);
}

#[test]
fn with_nothing_to_convert_no_folder_is_made() {
    let sandbox = Sandbox::with("in/notes.txt", "text");
    sandbox.qoi("convert in gone.png out").exits(1).says("in: no image in this folder").says("gone.png: ");
    assert!(!sandbox.path("out").exists());
}

#[cfg(unix)]
#[test]
fn names_that_meet_through_a_link_are_rivals_too() {
    let sandbox = with_pngs(&["in/x/a.png", "in/y/a.png"]);
    sandbox.write("out/x/notes.txt", "text");
    std::os::unix::fs::symlink("x", sandbox.path("out/y")).unwrap();
    sandbox.qoi("convert in out --force").exits(1).says("is also the output of").says("2 failed");
    assert_eq!(sandbox.files_in("out/x"), ["notes.txt"]);
}

#[cfg(unix)]
#[test]
fn links_are_followed_but_not_round_a_loop() {
    let sandbox = with_pngs(&["in/a.png", "elsewhere/b.png"]);
    for (target, link) in [("../elsewhere", "in/linked"), (".", "in/loop"), ("nowhere", "in/dangling")] {
        std::os::unix::fs::symlink(target, sandbox.path(link)).unwrap();
    }
    sandbox.qoi("convert in out").succeeds();
    assert_eq!(sandbox.files_in("out"), ["a.qoi", "linked/b.qoi"]);
}

#[test]
fn outputs_that_differ_in_case_never_overwrite_each_other() {
    let sandbox = with_pngs(&["a.png", "A.jpg"]);
    let run = sandbox.qoi("convert a.png A.jpg out --force");
    if sandbox.path("A.PNG").exists() {
        run.exits(1).says("is also the output of").says("2 failed");
    } else {
        run.succeeds();
        assert_eq!(sandbox.files_in("out"), ["A.qoi", "a.qoi"]);
    }
}

#[cfg(windows)]
#[test]
fn patterns_are_expanded_but_not_into_options() {
    let sandbox = with_pngs(&["a.png", "--to=b.png"]);
    sandbox.qoi("convert *.PNG out").succeeds();
    assert_eq!(sandbox.files_in("out"), ["--to=b.qoi", "a.qoi"]);
}
