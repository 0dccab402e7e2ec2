//! From a file to its images.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};

use super::container::{self, Fault, ImageFile, Input, Listing};
use super::source::Source;
use super::{Document, LoadError};

/// The images of one file, listed but not decoded. A plain file is a list of one.
pub struct Contents {
    path: PathBuf,
    listing: Listing,
}

impl Contents {
    /// Fails unless the file has an image, whole or not. A pipe or a device is refused.
    pub fn open(path: &Path) -> Result<Self, LoadError> {
        Ok(Self { path: path.to_owned(), listing: Listing::new(open_regular_file(path)?)? })
    }

    /// At least 1. Damaged images count.
    pub fn count(&self) -> usize {
        self.listing.count()
    }

    pub fn default_index(&self) -> usize {
        self.listing.default_index()
    }

    /// Whether the images are the frames of a stream, which it makes sense to play.
    pub fn has_frames(&self) -> bool {
        self.listing.has_frames()
    }

    /// What is wrong with the file, in its order. A lone image tells its own fault when it is opened.
    pub fn faults(&self) -> &[Fault] {
        self.listing.faults()
    }

    /// Decodes an image, counted from 0. A damaged QOI image opens too, with [`Document::damage`].
    pub fn image(&self, index: usize) -> Result<Document, LoadError> {
        Document::from_image_file(self.image_file(index)?)
    }

    /// Like [`Self::image`], but damage is an error.
    pub fn intact_image(&self, index: usize) -> Result<Document, LoadError> {
        Document::from_intact_image_file(self.image_file(index)?)
    }

    fn image_file(&self, index: usize) -> Result<ImageFile, LoadError> {
        let path = self.path.clone();
        self.listing.image(index, move || open_regular_file(&path))
    }
}

impl Document {
    /// Opens the default image of a file of any known format. A damaged QOI image opens too, with
    /// [`Self::damage`]. A pipe or a device is refused, as reading one could wait for ever.
    pub fn open(path: &Path) -> Result<Self, LoadError> {
        Self::from_image_file(container::default_image(Input::of_file(open_regular_file(path)?))?)
    }

    /// Like [`Self::open`], but damage is an error.
    pub fn open_intact(path: &Path) -> Result<Self, LoadError> {
        Self::from_intact_image_file(container::default_image(Input::of_file(open_regular_file(path)?))?)
    }

    /// Like [`Self::open`], from a file's bytes.
    pub fn from_bytes(bytes: Vec<u8>) -> Result<Self, LoadError> {
        Self::from_image_file(container::default_image(Input::of_bytes(bytes))?)
    }

    /// Like [`Self::from_bytes`], but damage is an error.
    pub fn from_intact_bytes(bytes: Vec<u8>) -> Result<Self, LoadError> {
        Self::from_intact_image_file(container::default_image(Input::of_bytes(bytes))?)
    }

    /// A damaged QOI image gives the pixels that it holds. A fault that they would not show is an error.
    pub fn from_image_file(ImageFile { bytes, fault, origin }: ImageFile) -> Result<Self, LoadError> {
        match (Self::decode(bytes), fault) {
            (Ok(document), fault) if fault.is_none() || document.damage.is_some() => {
                Ok(Self { origin: origin.into(), ..document })
            }
            (_, Some(fault)) => Err(fault.into()),
            (refused, None) => refused,
        }
    }

    /// Like [`Self::from_image_file`], but damage is an error.
    pub fn from_intact_image_file(ImageFile { bytes, fault, origin }: ImageFile) -> Result<Self, LoadError> {
        match fault {
            Some(fault) => Err(fault.into()),
            None => Ok(Self { origin: origin.into(), ..Self::decode_intact(bytes)? }),
        }
    }
}

/// Opens a file, a pipe or a device.
pub fn open_input(path: &Path) -> Result<Input, LoadError> {
    // Systems word this differently, and Windows calls it "access denied".
    if path.is_dir() { Err(LoadError::Folder) } else { Ok(Input::of_file(File::open(path)?)) }
}

/// The default image's width and height as stored, without decoding. EXIF orientation may yet swap them.
pub fn dimensions(path: &Path) -> Option<(u32, u32)> {
    let mut reader = BufReader::new(open_regular_file(path).ok()?);
    let start = reader.fill_buf().ok()?;
    match Source::recognise(start) {
        Ok(Source::Qoi(_)) => {
            qoi_codec::decode_header(start).ok().map(|header| (header.width(), header.height()))
        }
        Ok(source) => super::import::dimensions(source, reader),
        Err(_) => container::default_dimensions(Input::of_file(open_regular_file(path).ok()?)),
    }
}

fn open_regular_file(path: &Path) -> Result<File, LoadError> {
    match path.metadata()? {
        found if found.is_file() => Ok(File::open(path)?),
        found if found.is_dir() => Err(LoadError::Folder),
        _ => Err(LoadError::NotAFile),
    }
}
