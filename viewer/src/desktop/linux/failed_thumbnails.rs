//! A file manager records each file that got no thumbnail, and does not try it again until it changes.

use std::fs::{self, File};
use std::io::BufReader;
use std::path::Path;

use walkdir::WalkDir;

/// How the names of the files end that our thumbnailer covers.
const ENDINGS: [&str; 6] = [".qoi", ".qoi.gz", ".qoi.zst", ".qoi.lz4", ".gcode", ".bgcode"];

/// Removes those records that are about our files. One that stays costs only a thumbnail.
pub fn forget(cache: &Path) {
    let entries = WalkDir::new(cache.join("thumbnails/fail")).into_iter().flatten();
    for record in entries.filter(|entry| entry.file_type().is_file()) {
        if subject(record.path()).is_some_and(|uri| ENDINGS.iter().any(|ending| uri.ends_with(ending))) {
            let _ = fs::remove_file(record.path());
        }
    }
}

/// A record is a PNG whose text names the file. The name comes in lower case.
fn subject(record: &Path) -> Option<String> {
    let png = png::Decoder::new(BufReader::new(File::open(record).ok()?)).read_info().ok()?;
    let uri = png.info().uncompressed_latin1_text.iter().find(|text| text.keyword == "Thumb::URI")?;
    Some(uri.text.to_ascii_lowercase())
}
