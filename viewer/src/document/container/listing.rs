//! A file's images in any order.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom};
use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use super::fault::Fault;
use super::frames::may_be_stream;
use super::image_file::{ImageFile, Origin};
use super::images::Images;
use super::input::Input;
use super::kind::Kind;
use super::pick::{advance_to, bare_image, default_image};
use super::wrapping::Wrapping;
use crate::document::LoadError;

const BYTES_PER_VISIT: usize = 1 << 20;

/// Where a file's images are. It holds none of them, but for a lone one until it is asked for.
pub struct Listing {
    /// For each image, where to seek to. Without a place, the file is read up to the image.
    places: Vec<Option<Range<u64>>>,
    default_index: usize,
    faults: Vec<Fault>,
    /// `None` for a plain file of one image.
    kind: Option<Kind>,
    kept: Mutex<Kept>,
}

/// What saves the next request from reading the file again.
#[derive(Default)]
enum Kept {
    #[default]
    Nothing,
    OnlyImage(ImageFile),
    /// Playing a compressed stream goes on from the frame before.
    Reader(Images),
}

/// Reads a file without keeping it open, which on Windows would stop another program from replacing it.
struct Visitor<F> {
    reopen: F,
    position: u64,
}

impl<F: Fn() -> Result<File, LoadError>> Read for Visitor<F> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut file = (self.reopen)().map_err(io::Error::other)?;
        file.seek(SeekFrom::Start(self.position))?;
        file.read(buffer).inspect(|&len| self.position += len as u64)
    }
}

impl Listing {
    /// Fails unless the file has an image, whole or not.
    pub fn new(file: File) -> Result<Self, LoadError> {
        let mut input = Input::of_file(file);
        let bare = Kind::if_bare(&mut input);
        if bare.is_some() && !may_be_stream(&mut input) {
            return Ok(Self::of_plain_file(Kept::OnlyImage(bare_image(input, None)?)));
        }
        let mut images = Images::new(input)?;
        let (mut places, mut faults, mut best) = (Vec::new(), Vec::new(), (0, 0));
        let mut lone = None;
        while let Some(found) = images.next_entry() {
            match found {
                Ok(entry) => {
                    let rank = images.rank(&entry);
                    if rank > best.0 {
                        best = (rank, entry.index);
                    }
                    faults.extend(entry.fault());
                    places.push(entry.place.clone());
                    lone = (entry.index == 0).then_some(entry);
                }
                Err(fault) => faults.push(fault),
            }
        }
        match places.len() {
            0 => Err(faults.into_iter().next().map_or_else(|| images.emptiness(), LoadError::from)),
            1 if bare.is_some() => Ok(Self::of_plain_file(Kept::Nothing)),
            count => {
                // A lone image tells its own fault when it is opened.
                faults.retain(|fault| count > 1 || !matches!(fault, Fault::InImage(..)));
                Ok(Self {
                    places,
                    default_index: best.1,
                    faults,
                    kind: Some(images.kind()),
                    kept: Mutex::new(lone.map_or(Kept::Nothing, |entry| Kept::OnlyImage(entry.into_file()))),
                })
            }
        }
    }

    fn of_plain_file(kept: Kept) -> Self {
        Self { places: vec![None], default_index: 0, faults: Vec::new(), kind: None, kept: Mutex::new(kept) }
    }

    /// At least 1. Damaged images count.
    pub fn count(&self) -> usize {
        self.places.len()
    }

    pub fn default_index(&self) -> usize {
        self.default_index
    }

    /// Whether the images are frames of a stream, which makes sense to play.
    pub fn has_frames(&self) -> bool {
        self.kind == Some(Kind::Frames) && self.count() > 1
    }

    pub fn faults(&self) -> &[Fault] {
        &self.faults
    }

    /// `reopen` is called if the file has to be read again.
    pub fn image(
        &self,
        index: usize,
        reopen: impl Fn() -> Result<File, LoadError> + Send + 'static,
    ) -> Result<ImageFile, LoadError> {
        let missing = Fault::NoSuchImage { number: index.saturating_add(1), count: self.count() };
        if let Some(place) = self.places.get(index).ok_or(missing)?.as_ref().filter(|_| self.count() > 1) {
            return self.read_at(Input::of_file(reopen()?), place.clone());
        }
        // Held while reading, so that requests for neighbouring frames share the reader.
        let mut kept = self.kept.lock().unwrap_or_else(PoisonError::into_inner);
        let mut images = match std::mem::take(&mut *kept) {
            Kept::OnlyImage(file) => return Ok(file),
            _ if self.kind.is_none() => return default_image(Input::of_file(reopen()?)),
            Kept::Reader(images) if images.count_so_far() <= index => images,
            _ => {
                let visitor = Visitor { reopen, position: 0 };
                Images::new(Input::of_pipe(BufReader::with_capacity(BYTES_PER_VISIT, visitor)))?
            }
        };
        let file = advance_to(&mut images, index)?;
        if index + 1 < self.count() {
            *kept = Kept::Reader(images);
        }
        Ok(file)
    }

    fn read_at(&self, mut input: Input, place: Range<u64>) -> Result<ImageFile, LoadError> {
        let len = place.end - place.start;
        input.skip(place.start);
        let bytes = input.take(len as usize);
        if let Some(failure) = input.failure() {
            return Err(failure.clone().into());
        }
        let layer = self.kind.and_then(Kind::layer);
        let wrapping = layer.map(|layer| Wrapping { layers: vec![layer], outer_bytes: Some(len) });
        Ok(ImageFile { bytes, fault: None, origin: Origin { wrapping, ..Origin::default() } }.unpacked())
    }
}
