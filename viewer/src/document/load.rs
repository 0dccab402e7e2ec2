//! Getting a file's bytes.

use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::Path;

use super::LoadError;
use super::source::{SIGNATURE_BYTES, Source};

/// Reads an image file whole. Any other file is refused by its first bytes, however long it is.
pub fn read_file(path: &Path) -> Result<Vec<u8>, LoadError> {
    let bytes = File::open(path).map_err(LoadError::from).and_then(read_stream);
    // Systems word this differently, and Windows calls it "access denied".
    bytes.map_err(|error| if path.is_dir() { LoadError::Folder } else { error })
}

/// Like [`read_file`], from any reader.
pub fn read_stream(mut reader: impl Read) -> Result<Vec<u8>, LoadError> {
    let mut bytes = Vec::with_capacity(SIGNATURE_BYTES);
    reader.by_ref().take(SIGNATURE_BYTES as u64).read_to_end(&mut bytes)?;
    Source::recognise(&bytes)?;
    reader.read_to_end(&mut bytes)?;
    Ok(bytes)
}

pub(super) fn read_regular_file(path: &Path) -> Result<Vec<u8>, LoadError> {
    read_stream(open_regular_file(path)?)
}

/// The width and height as stored, without decoding. EXIF orientation may yet swap them.
pub fn dimensions(path: &Path) -> Option<(u32, u32)> {
    let mut reader = BufReader::new(open_regular_file(path).ok()?);
    let start = reader.fill_buf().ok()?;
    match Source::recognise(start).ok()? {
        Source::Qoi(_) => {
            qoi_codec::decode_header(start).ok().map(|header| (header.width(), header.height()))
        }
        source => super::import::dimensions(source, reader),
    }
}

fn open_regular_file(path: &Path) -> Result<File, LoadError> {
    match path.metadata()? {
        found if found.is_file() => Ok(File::open(path)?),
        found if found.is_dir() => Err(LoadError::Folder),
        _ => Err(LoadError::NotAFile),
    }
}
