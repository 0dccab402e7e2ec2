//! Ways to turn `in.png` into a file named `out`.

use image::RgbaImage;
use image::metadata::Orientation;

use super::sources::Alpha::{self, Graded, OnOrOff, Opaque};
use super::sources::Content::{self, Colors, Greys, Primaries, SmoothColors, SmoothGreys};
use super::sources::{Dice, picture, sized_picture};

/// Debian's name for it, which no other program called `convert` has.
const MAGICK: &str = "convert-im6 in.png";
/// The kinds of file that the manual says are refused, by an option that asks for them and our name for them.
const REFUSED: [(&str, &str); 9] = [
    ("PaletteAlpha", "palette, 2 channels"),
    ("-compress fax", "Group 3"),
    ("-c g3", "Group 3"),
    ("lzma", "LZMA"),
    ("format=signed", "signed"),
    ("-colorspace Lab", "Lab"),
    ("-pix_fmt yuv", "YCbCr"),
    ("ljpeg", "lossless JPEG"),
    ("-c:v exr", "OpenEXR"),
];

pub struct Recipe {
    pub writer: &'static str,
    pub source: RgbaImage,
    pub commands: Vec<String>,
    pub orientation: Orientation,
    /// In levels, for what the file cannot hold.
    pub tolerance: u8,
    /// The names by which it may be refused.
    pub refusals: Vec<&'static str>,
}

impl Recipe {
    fn new(writer: &'static str, source: RgbaImage, tolerance: u8, commands: Vec<String>) -> Self {
        let is_asked = |option| commands.iter().any(|command: &String| command.contains(option));
        let refusals = REFUSED.iter().filter(|(option, _)| is_asked(option)).map(|(_, name)| *name).collect();
        Self { writer, source, commands, orientation: Orientation::NoTransforms, tolerance, refusals }
    }
}

pub fn any(dice: &mut Dice) -> Recipe {
    let writers = [magick_tiff, magick_tiff, magick_other, magick_other, tiffcp, tiffcp, ffmpeg, cjpeg];
    dice.pick(&writers)(dice)
}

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

fn magick_tiff(dice: &mut Dice) -> Recipe {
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
        dice.sometimes_unless(has(&["=associated"]), &["-interlace plane"]),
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

fn tiffcp(dice: &mut Dice) -> Recipe {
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

fn magick_other(dice: &mut Dice) -> Recipe {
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

fn ffmpeg(dice: &mut Dice) -> Recipe {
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
    Recipe::new("ffmpeg", picture(dice, content, alpha), tolerance, vec![command])
}

fn cjpeg(dice: &mut Dice) -> Recipe {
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
