//! Recipes for TIFF, which has the most options.

use image::metadata::Orientation;

use super::recipe::{MAGICK, Recipe};
use super::sources::Alpha::{self, Graded, OnOrOff, Opaque};
use super::sources::Content::{self, Colors, Greys, Primaries, SmoothColors, SmoothGreys};
use super::sources::{Dice, picture};

/// ImageMagick's options for a kind of TIFF pixels, and a picture that they hold.
fn tiff_pixels(dice: &mut Dice) -> (String, Content, Alpha) {
    let deep = dice.pick(&[
        "-depth 8",
        "-depth 8",
        "-depth 8",
        "-depth 10",
        "-depth 12",
        "-depth 16",
        "-depth 32",
        "-depth 16 -define quantum:format=floating-point",
        "-depth 32 -define quantum:format=floating-point",
        "-depth 64 -define quantum:format=floating-point",
    ]);
    let bits = dice.pick(&[1, 2, 4, 8]);
    let alpha = dice.pick(&["-define tiff:alpha=associated", "-define tiff:alpha=unassociated"]);
    match dice.below(10) {
        0 => (format!("-alpha off -type Grayscale -depth {bits}"), Greys(bits), Opaque),
        1 => (format!("-alpha off -type Grayscale {deep}"), Greys(8), Opaque),
        2 => (format!("-type GrayscaleAlpha {alpha} {deep}"), Greys(8), Graded),
        3 => (format!("-alpha off -type Palette -depth {}", bits.max(4)), Primaries, Opaque),
        4 => (format!("-alpha off -type TrueColor -depth {bits}"), Primaries, Opaque),
        5 => (format!("-alpha off -colorspace CMYK {deep}"), Colors, Opaque),
        6 => (format!("-colorspace CMYK {deep}"), Colors, Graded),
        7 => (format!("-type TrueColorAlpha {alpha} {deep}"), Colors, Graded),
        8 => ("-type PaletteAlpha -depth 8".to_owned(), Primaries, OnOrOff),
        _ => (format!("-alpha off -type TrueColor {deep}"), Colors, Opaque),
    }
}

pub fn magick(dice: &mut Dice) -> Recipe {
    let (pixels, content, alpha, tolerance) = match dice.below(8) {
        0 => {
            let (kind, content, alpha) = dice.pick(&[
                ("-alpha off -type TrueColor", SmoothColors, Opaque),
                ("-alpha off -colorspace YCbCr", SmoothColors, Opaque),
                ("-alpha off -colorspace CMYK", SmoothColors, Opaque),
                ("-alpha off -type Grayscale", SmoothGreys, Opaque),
                ("-type GrayscaleAlpha", SmoothGreys, Graded),
                ("-type TrueColorAlpha", SmoothColors, Graded),
            ]);
            (format!("{kind} -depth 8 -compress jpeg -quality 95"), content, alpha, 10)
        }
        1 => {
            let (options, content) = dice.pick(&[
                ("-type Bilevel -compress group4", Greys(1)),
                ("-type Bilevel -compress group4", Greys(1)),
                ("-type Bilevel -compress fax", Greys(1)),
                ("-colorspace Lab", Colors),
                ("-depth 16 -define quantum:format=signed", Colors),
            ]);
            (format!("-alpha off {options}"), content, Opaque, 0)
        }
        _ => {
            let (pixels, content, alpha) = tiff_pixels(dice);
            let compression = dice.pick(&["none", "none", "lzw", "lzw", "zip", "zip", "rle", "zstd", "lzma"]);
            let is_rounded = pixels.contains("CMYK") || pixels.contains("=associated");
            let predictor = dice.sometimes(&["-define tiff:predictor=1"]);
            (
                format!("{pixels} -compress {compression} {predictor}"),
                content,
                alpha,
                u8::from(is_rounded) * 2,
            )
        }
    };
    // With what is ruled out here, ImageMagick 6 cannot read its own files back either.
    let has = |parts: &[&str]| parts.iter().any(|part| format!("{pixels} ").contains(part));
    let is_packed =
        has(&["-depth 1 ", "-depth 2 ", "-depth 4 ", "-depth 10", "-depth 12", "Palette", "Bilevel"]);
    let layout = [
        dice.sometimes(&["-define tiff:rows-per-strip=16"]),
        dice.sometimes_unless(is_packed, &["-define tiff:tile-geometry=16x16"]),
        dice.sometimes_unless(
            has(&["floating"]) && !has(&["none", "rle", "predictor=1"]),
            &["-define tiff:endian=msb"],
        ),
        dice.sometimes(&["-define tiff:fill-order=lsb", "-define tiff:fill-order=msb"]),
        dice.sometimes_unless(has(&["=associated", "jpeg"]), &["-interlace plane"]),
    ];
    let names = [
        "TopLeft",
        "TopRight",
        "BottomRight",
        "BottomLeft",
        "LeftTop",
        "RightTop",
        "RightBottom",
        "LeftBottom",
    ];
    let turn = dice.below(16).saturating_sub(8) as u8;
    let (orient, format) = (names[usize::from(turn)], dice.pick(&["tiff", "tiff", "tiff64"]));
    let command = format!("{MAGICK} {pixels} {} -orient {orient} {format}:out", layout.join(" "));
    let recipe = Recipe::new("ImageMagick", picture(dice, content, alpha), tolerance, vec![command]);
    Recipe { orientation: Orientation::from_exif(turn + 1).unwrap(), ..recipe }
}

pub fn tiffcp(dice: &mut Dice) -> Recipe {
    let lossless = ["none", "lzw", "lzw:2", "zip", "zip:2", "zip:3", "packbits", "zstd", "zstd:2", "lzma"];
    let ((pixels, content, alpha), compression, tolerance) = match dice.below(6) {
        0 => {
            let (kind, content) = dice.pick(&[("TrueColor", SmoothColors), ("Grayscale", SmoothGreys)]);
            (
                (format!("-alpha off -depth 8 -type {kind}"), content, Opaque),
                dice.pick(&["jpeg:95", "jpeg:r:95"]),
                // What it pads a tile with bleeds into the picture's edge.
                30,
            )
        }
        1 => {
            let pixels = "-alpha off -type Bilevel -depth 1".to_owned();
            ((pixels, Greys(1), Opaque), dice.pick(&["g4", "g4", "g3", "g3:2d", "none", "packbits"]), 0)
        }
        _ => (tiff_pixels(dice), dice.pick(&lossless), 2),
    };
    let layout = [
        dice.pick(&["-r 16", "-r 32", "-r 1000", "-t -w 16 -l 16", "-t -w 32 -l 48", "-t"]),
        // libtiff 4.5 swaps the bytes that this predictor has already put in order.
        dice.sometimes_unless(compression == "zip:3", &["-B"]),
        dice.sometimes(&["-8"]),
        dice.sometimes(&["-f lsb2msb"]),
        // It takes every sample for a byte when it changes this.
        dice.sometimes_unless(!format!("{pixels} ").contains("-depth 8 "), &["-p separate"]),
    ];
    let commands = vec![
        format!("{MAGICK} {pixels} -compress none plain.tif"),
        format!("tiffcp -c {compression} {} plain.tif out", layout.join(" ")),
    ];
    Recipe::new("tiffcp", picture(dice, content, alpha), tolerance, commands)
}
