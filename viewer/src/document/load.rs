//! Getting a file's bytes, and all that can go wrong on the way to its pixels.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

use qoi_codec::{DecodeOptions, Header};

use super::source::{SIGNATURE_BYTES, Source};
use super::text::{grouped, io_cause};

/// Why an image could not be opened. The message leaves the file's name to the caller.
#[derive(Debug, thiserror::Error)]
pub enum LoadError {
    #[error("{}", io_cause(.0))]
    Io(#[from] io::Error),
    #[error("this is a folder, not an image")]
    Folder,
    #[error("this is a pipe or a device, not a file")]
    NotAFile,
    #[error("the file is empty")]
    Empty,
    #[error(
        "not a QOI, PNG, JPEG, WebP, BMP, GIF, TGA or TIFF image: its magic bytes are \"{}\"",
        magic.escape_ascii()
    )]
    UnknownFormat { magic: Vec<u8> },
    #[error(transparent)]
    Qoi(#[from] qoi_codec::Error),
    #[error("cannot be read as {}: {cause}", format.name())]
    Import { format: Source, cause: String },
    #[error("{width}×{height} is over the limit of {} pixels", grouped(MAX_PIXELS))]
    TooLarge { width: u32, height: u32 },
    #[error("not enough memory for {width}×{height} pixels")]
    OutOfMemory { width: u32, height: u32 },
    #[error("{bytes} bytes are not {width}×{height} RGBA pixels")]
    PixelCount { width: u32, height: u32, bytes: usize },
}

impl LoadError {
    pub fn is_not_found(&self) -> bool {
        matches!(self, Self::Io(error) if error.kind() == io::ErrorKind::NotFound)
    }
}

/// The codec's default, for every format, so that whatever opens can be saved as QOI and opened again.
pub(super) const MAX_PIXELS: u64 = DecodeOptions::DEFAULT_MAX_PIXELS;

/// Refuses an image that is too large to open.
pub fn check_pixel_limit(header: Header) -> Result<(), LoadError> {
    if header.pixel_count() > MAX_PIXELS {
        return Err(LoadError::TooLarge { width: header.width(), height: header.height() });
    }
    Ok(())
}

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
