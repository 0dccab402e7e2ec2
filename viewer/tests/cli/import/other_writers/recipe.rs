//! A way to turn `in.png` into a file named `out`, and what to expect of that file.

use image::RgbaImage;
use image::metadata::Orientation;

/// Debian's name for it, which no other program called `convert` has.
pub const MAGICK: &str = "convert-im6 in.png";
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
    pub fn new(writer: &'static str, source: RgbaImage, tolerance: u8, commands: Vec<String>) -> Self {
        let is_asked = |option| commands.iter().any(|command: &String| command.contains(option));
        let refusals = REFUSED.iter().filter(|(option, _)| is_asked(option)).map(|(_, name)| *name).collect();
        Self { writer, source, commands, orientation: Orientation::NoTransforms, tolerance, refusals }
    }
}
