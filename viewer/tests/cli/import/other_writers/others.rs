//! Recipes for the other formats, and ffmpeg's for all.

use super::recipe::{MAGICK, Recipe};
use super::sources::Alpha::{Graded, OnOrOff, Opaque};
use super::sources::Content::{Colors, Greys, Primaries, SmoothColors, SmoothGreys};
use super::sources::{Dice, picture, sized_picture};

pub fn magick(dice: &mut Dice) -> Recipe {
    let any_alpha = dice.pick(&[Opaque, OnOrOff, Graded]);
    let any_content = dice.pick(&[Greys(1), Greys(2), Greys(4), Greys(8), Primaries, Colors, Colors]);
    let sampling = dice.pick(&["1x1", "2x1", "1x2", "2x2", "4x1"]);
    let (options, format, content, alpha, tolerance) = match dice.below(16) {
        0 | 1 => (dice.pick(&["", "-depth 16", "-interlace PNG"]).into(), "png", any_content, any_alpha, 0),
        2 => (String::new(), dice.pick(&["png8", "gif"]), Primaries, dice.pick(&[Opaque, OnOrOff]), 0),
        3 => (dice.sometimes(&["-compress none", "-compress rle"]).into(), "bmp", any_content, any_alpha, 0),
        4 => (dice.sometimes(&["-type Palette"]).into(), dice.pick(&["bmp2", "bmp3"]), Primaries, Opaque, 0),
        5 => {
            let subtype = dice.pick(&["RGB555", "RGB565", "ARGB4444", "ARGB1555"]);
            let alpha = if subtype.starts_with('A') { OnOrOff } else { Opaque };
            (format!("-define bmp:subtype={subtype}"), "bmp", Primaries, alpha, 0)
        }
        // It writes the rows from the top, whatever it puts in the header.
        6 | 7 => (
            format!("-orient TopLeft {}", dice.sometimes(&["-compress rle"])),
            "tga",
            any_content,
            any_alpha,
            0,
        ),
        8 => ("-orient TopLeft -type TrueColorAlpha -depth 5".into(), "tga", Primaries, OnOrOff, 0),
        9 => (String::new(), "ico", any_content, any_alpha, 0),
        10 => (dice.sometimes(&["-depth 16", "-depth 10"]).into(), "pam", any_content, any_alpha, 0),
        11 => {
            let (format, content) = dice.pick(&[("pbm", Greys(1)), ("pgm", Greys(8)), ("ppm", Colors)]);
            (dice.pick(&["", "-depth 16", "-depth 12", "-compress none"]).into(), format, content, Opaque, 0)
        }
        12 => ("-define webp:lossless=true".into(), "webp", any_content, any_alpha, 0),
        13 => ("-quality 95".into(), "webp", SmoothColors, dice.pick(&[Opaque, Graded]), 12),
        _ => {
            let options =
                [dice.sometimes(&["-colorspace CMYK"]), dice.sometimes(&["-interlace JPEG"])].join(" ");
            let content = dice.pick(&[SmoothColors, SmoothGreys]);
            (format!("-quality 95 -sampling-factor {sampling} {options}"), "jpeg", content, Opaque, 12)
        }
    };
    let alpha_off = if alpha == Opaque { "-alpha off" } else { "" };
    let command = format!("{MAGICK} {alpha_off} {options} {format}:out");
    Recipe::new("ImageMagick", picture(dice, content, alpha), tolerance, vec![command])
}

pub fn ffmpeg(dice: &mut Dice) -> Recipe {
    let (codec, formats) = dice.pick(&[
        ("png", "rgb24 rgba rgb48be rgba64be gray ya8 gray16be monob"),
        ("bmp", "bgra bgr24 rgb565le rgb555le rgb444le gray monob"),
        ("targa", "bgra bgr24 rgb555le gray"),
        ("targa -rle 0", "bgra bgr24 rgb555le gray"),
        ("tiff", "rgb24 rgb48le rgba rgba64le gray ya8 gray16le ya16le monob monow yuv420p"),
        ("tiff -compression_algo lzw", "rgb24 rgb48le rgba gray ya8 monow"),
        ("tiff -compression_algo deflate", "rgb24 rgba64le gray ya16le monob yuv444p"),
        ("pam", "rgb24 rgba rgb48be rgba64be gray ya8 monob"),
        ("ppm", "rgb24 rgb48be"),
        ("pgm", "gray gray16be"),
        ("mjpeg -q:v 1", "yuvj420p yuvj422p yuvj444p"),
        ("mjpeg -q:v 1 -huffman default", "yuvj420p yuvj422p yuvj444p"),
        ("libwebp -lossless 1", "bgra"),
        ("bmp -f ico", "bgra bgr24"),
        ("png -f ico", "rgba"),
        ("ljpeg", "bgr24"),
        ("exr", "gbrpf32le"),
    ]);
    let format = dice.pick(&formats.split(' ').collect::<Vec<_>>());
    let has = |parts: &[&str]| parts.iter().any(|part| format.contains(part));
    let (content, tolerance) = match () {
        () if has(&["yuv"]) => (SmoothColors, 20),
        () if has(&["mono"]) => (Greys(1), 0),
        // It dithers these.
        () if has(&["555", "565", "444"]) => (SmoothColors, 30),
        // Its conversions to grey and to 16 bits are not exact.
        () if has(&["gray", "ya"]) => (Greys(8), 2),
        () if has(&["48", "64"]) => (SmoothColors, 3),
        () => (Colors, 0),
    };
    let alpha = if has(&["rgba", "bgra", "ya"]) { dice.pick(&[Opaque, Graded]) } else { Opaque };
    let command = format!("ffmpeg -v error -i in.png -f image2 -c:v {codec} -pix_fmt {format} out");
    // Its scaler spoils the last column of an odd width, where it halves the colours' resolution.
    let step = if tolerance >= 20 { 2 } else { 1 };
    let (width, height) = (step * (2 + dice.below(35)), 2 + dice.below(50));
    Recipe::new("ffmpeg", sized_picture(dice, width, height, content, alpha), tolerance, vec![command])
}

pub fn cjpeg(dice: &mut Dice) -> Recipe {
    let (space, content) = dice.pick(&[
        ("", SmoothColors),
        ("", SmoothColors),
        ("", SmoothColors),
        ("-rgb", SmoothColors),
        ("-grayscale", SmoothGreys),
    ]);
    let options = [
        space,
        dice.pick(&["", "-sample 1x1", "-sample 2x1", "-sample 2x2"]),
        dice.sometimes(&[
            "-sample 1x2",
            "-sample 4x1",
            "-sample 3x2",
            "-sample 2x2,2x1,1x2",
            "-sample 1x1,2x2,2x2",
        ]),
        dice.pick(&[
            "",
            "",
            "-optimize",
            "-progressive",
            "-progressive",
            "-arithmetic",
            "-arithmetic -progressive",
        ]),
        dice.sometimes(&["-restart 1", "-restart 3B"]),
    ];
    // Large pictures have a decoder of their own.
    let source = match dice.below(4) {
        0 => {
            let (width, height) = (512 + dice.below(40), 512 + dice.below(40));
            sized_picture(dice, width, height, content, Opaque)
        }
        _ => picture(dice, content, Opaque),
    };
    let commands = vec![
        format!("{MAGICK} in.ppm"),
        format!("cjpeg -quality 95 {} -outfile out in.ppm", options.join(" ")),
    ];
    Recipe::new("cjpeg", source, 12, commands)
}
