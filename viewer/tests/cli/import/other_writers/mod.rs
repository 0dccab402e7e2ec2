//! Other programs save small pictures in random combinations of their options, and we read them back.

mod others;
mod recipe;
mod sources;
mod tiff;

use std::collections::BTreeMap;

use image::{DynamicImage, RgbaImage};
use rayon::prelude::*;

use self::recipe::Recipe;
use self::sources::Dice;
use crate::pictures::{as_png, decoded};
use crate::sandbox::{Sandbox, run};

const CASES: u64 = 600;

#[derive(PartialEq, Eq, PartialOrd, Ord, Debug)]
enum Outcome {
    Matched,
    RefusedByName,
    /// The other program does not allow the combination.
    NotWritten,
    Wrong,
}

/// `FIRST_SEED=600` tries the next cases.
#[test]
#[ignore = "needs ImageMagick, ffmpeg, cjpeg and tiffcp"]
fn what_other_programs_write_is_read_right_or_refused_by_name() {
    let first = std::env::var("FIRST_SEED").map_or(0, |seed| seed.parse().unwrap());
    let results: Vec<_> = (first..first + CASES).into_par_iter().map(try_seed).collect();
    let mut counts = BTreeMap::new();
    for result in results {
        *counts.entry(result).or_insert(0) += 1;
    }
    counts.iter().for_each(|((writer, outcome), count)| println!("{writer}: {count} {outcome:?}"));
    let total =
        |wanted| counts.iter().filter(|((_, found), _)| *found == wanted).map(|(_, n)| n).sum::<u64>();
    assert_eq!(total(Outcome::Wrong), 0);
    assert!(total(Outcome::Matched) > CASES * 3 / 4, "too few files were written to tell");
}

fn try_seed(seed: u64) -> (&'static str, Outcome) {
    let writers = [
        tiff::magick,
        tiff::magick,
        others::magick,
        others::magick,
        tiff::tiffcp,
        tiff::tiffcp,
        others::ffmpeg,
        others::cjpeg,
    ];
    let mut dice = Dice::new(seed);
    let recipe = dice.pick(&writers)(&mut dice);
    let outcome = outcome(&recipe).unwrap_or_else(|problem| {
        let (width, height) = recipe.source.dimensions();
        println!("seed {seed}, {width}×{height}: {}\n    {problem}", recipe.commands.join(" && "));
        Outcome::Wrong
    });
    (recipe.writer, outcome)
}

fn outcome(recipe: &Recipe) -> Result<Outcome, String> {
    let sandbox = Sandbox::with("in.png", as_png(&recipe.source));
    for command in &recipe.commands {
        let (program, arguments) = command.split_once(' ').unwrap();
        if !run(&mut sandbox.command(program, arguments)).status.success() {
            return Ok(Outcome::NotWritten);
        }
    }
    let read = sandbox.qoi("convert out - --to qoi");
    if !read.status.success() {
        let is_named = recipe.refusals.iter().any(|name| read.stderr.contains(name));
        let is_expected = is_named && read.stderr.contains("not supported");
        return if is_expected { Ok(Outcome::RefusedByName) } else { Err(read.stderr) };
    }
    let mut expected = DynamicImage::from(recipe.source.clone());
    expected.apply_orientation(recipe.orientation);
    compare(&decoded(&read.stdout), &expected.into_rgba8(), recipe.tolerance).map(|()| Outcome::Matched)
}

/// Most writers do not keep the colour under zero alpha.
fn compare(found: &RgbaImage, expected: &RgbaImage, tolerance: u8) -> Result<(), String> {
    if found.dimensions() != expected.dimensions() {
        return Err(format!("its size is {:?}", found.dimensions()));
    }
    for ((x, y, found), expected) in found.enumerate_pixels().zip(expected.pixels()) {
        let mut channels = if expected[3] == 0 { 3..4 } else { 0..4 };
        if channels.any(|channel| found[channel].abs_diff(expected[channel]) > tolerance) {
            return Err(format!("({x}, {y}) is {:?}, not {:?}", found.0, expected.0));
        }
    }
    Ok(())
}
