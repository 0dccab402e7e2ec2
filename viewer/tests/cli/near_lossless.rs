//! `qoi convert --max-error`, `--method` and `--drop-hidden-color`.

use image::{Rgba, RgbaImage};

use crate::pictures::*;
use crate::sandbox::Sandbox;

fn with_sprite() -> (Sandbox, RgbaImage) {
    let original = sprite(96, 64);
    (Sandbox::with("a.png", as_png(&original)), original)
}

/// Faint noise, 251 pixels wide.
fn grain(height: u32) -> RgbaImage {
    let noise = sprite(251, 4 * height);
    made_opaque(RgbaImage::from_fn(251, height, |x, y| {
        Rgba(noise[(x, 2 * height + y)].0.map(|value| value / 20))
    }))
}

#[test]
fn the_file_is_smaller_sound_and_within_the_bound_and_the_loss_is_said() {
    let (sandbox, original) = with_sprite();
    sandbox.qoi("convert a.png b.qoi --max-error 3").succeeds().says("lossy").says("at most 3");
    sandbox.qoi("check b.qoi").succeeds_silently();
    let file = sandbox.read("b.qoi");
    assert!(file.len() < as_qoi(&original).len());
    assert_eq!(distance(&decoded(&file), &original), 3);
    assert!(decoded(&file).pixels().zip(original.pixels()).all(|(is, was)| is[3] == was[3]));
}

#[test]
fn a_bound_of_zero_writes_the_exact_file_and_says_nothing() {
    let (sandbox, original) = with_sprite();
    let run = sandbox.qoi("convert a.png - --max-error 0 --method 6").succeeds_silently();
    assert!(run.stdout == as_qoi(&original));
}

#[test]
fn the_method_is_4_unless_another_is_given() {
    let (sandbox, _) = with_sprite();
    let file = |flags: &str| sandbox.qoi(&format!("convert a.png - --max-error 4 {flags}")).succeeds().stdout;
    assert!(file("") == file("--method 4"));
    assert!(file("") != file("--method 0"));
}

#[test]
fn hidden_colour_is_dropped_without_a_bound_and_nothing_visible_changes() {
    let (sandbox, original) = with_sprite();
    let run = sandbox.qoi("convert a.png - --drop-hidden-color").succeeds().says("under zero alpha (lossy)");
    assert!(run.stdout.len() < as_qoi(&original).len());
    let is_kept = |(is, was): (&Rgba<u8>, &Rgba<u8>)| is == was || (is[3], was[3]) == (0, 0);
    assert!(decoded(&run.stdout).pixels().zip(original.pixels()).all(is_kept));
}

#[test]
fn nothing_is_hidden_in_a_file_without_alpha() {
    let (sandbox, original) = with_sprite();
    let run = sandbox.qoi("convert a.png - --drop-hidden-color --channels 3").succeeds();
    assert!(!run.stderr.contains("lossy"), "{}", run.stderr);
    assert!(decoded(&run.stdout) == made_opaque(original));
}

#[test]
fn a_folder_gets_the_same_files() {
    let (sandbox, _) = with_sprite();
    sandbox.qoi("convert a.png out/ --max-error 8").succeeds().says("lossy");
    assert!(sandbox.read("out/a.qoi") == sandbox.qoi("convert a.png - --max-error 8").stdout);
}

#[test]
fn the_file_can_be_compressed_in_the_same_step() {
    let sandbox = Sandbox::with("a.png", as_png(&grain(20)));
    sandbox.qoi("convert a.png out/ --to qoi.zst --max-error 8").succeeds().says("lossy");
    let unpacked = zstd::decode_all(&sandbox.read("out/a.qoi.zst")[..]).unwrap();
    assert!(unpacked == sandbox.qoi("convert a.png - --max-error 8").stdout);
}

#[test]
fn a_compressed_file_is_never_larger_than_the_exact_one() {
    // Every row is the same grain, until the search gives each its own.
    let row = grain(1);
    let sandbox = Sandbox::with("a.png", as_png(&RgbaImage::from_fn(251, 100, |x, _| row[(x, 0)])));
    let file = |flags: &str| sandbox.qoi(&format!("convert a.png - {flags}")).succeeds().stdout;
    assert!(file("--max-error 4").len() < file("--to qoi").len());
    assert!(file("--to qoi.zst --max-error 4") == file("--to qoi.zst"));
}

#[test]
fn the_flags_are_a_usage_error_with_any_other_format() {
    let (sandbox, _) = with_sprite();
    for (arguments, message) in [
        ("b.png --max-error 4", "--max-error applies only when writing QOI"),
        ("b.webp --max-error 0", "--max-error applies only when writing QOI"),
        ("b.webp --max-error 4 --method 2", "--max-error applies only when writing QOI"),
        ("out/ --to png --drop-hidden-color", "--drop-hidden-color applies only when writing QOI"),
        ("b.qoi --draft --max-error 4", "cannot be used with"),
        ("b.qoi --draft --drop-hidden-color", "cannot be used with"),
        ("b.qoi --method 2", "QOI with --max-error"),
        ("b.qoi --max-error 33", "0..=32"),
        ("b.qoi --max-error 4 --method 7", "0..=6"),
    ] {
        sandbox.qoi(&format!("convert a.png {arguments}")).exits(2).says(message);
    }
    assert_eq!(sandbox.files_in(""), ["a.png"]);
}
