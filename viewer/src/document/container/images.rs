//! A file's images, one after the other, in memory bounded by a few of them.

use std::ops::Range;

use super::compression::Compression;
use super::fault::Fault;
use super::frames::is_at_frame;
use super::gcode::starts_as_gcode;
use super::image_file::{ImageFile, Origin};
use super::input::{CHUNK, Input};
use super::kind::Kind;
use super::payload::{Parser, Payload, dimensions};
use super::wrapping::{Layer, Wrapping};
use crate::document::LoadError;
use crate::document::source::{SIGNATURE_BYTES, Source};
use crate::document::text::{counted, grouped};

/// Compressors around one another. A web server can add a second one.
const MOST_COMPRESSIONS: usize = 2;
/// Over four hours at 60 frames a second. It bounds a listing, and the digits in an extracted file's name.
pub const MOST_IMAGES: usize = 999_999;
/// Finding the way after a fault can take a second look at much of the file.
const MOST_FAULTS: u64 = 100;

/// Gives each image, whole or not, and as errors the faults between them. More may follow either.
pub struct Images {
    input: Input,
    kind: Kind,
    /// `None` once it has found all.
    parser: Option<Box<dyn Parser>>,
    /// The innermost first.
    compressions: Vec<Layer>,
    /// The first bytes inside the compression.
    start: Vec<u8>,
    count: usize,
    faults: u64,
    has_told_failure: bool,
}

/// An image that may still be in its own compression.
pub(super) struct Entry {
    pub file: ImageFile,
    /// From 0.
    pub index: usize,
    /// Where in the file the bytes are, if they are there as they are.
    pub place: Option<Range<u64>>,
    /// Whether a fault needs no number, as the file may well have no other image.
    stands_for_file: bool,
}

impl Entry {
    pub fn into_file(self) -> ImageFile {
        let file = self.file.unpacked();
        if self.stands_for_file { file } else { file.numbered(self.index + 1) }
    }

    /// What is wrong with it, as a fault of the file.
    pub fn fault(&self) -> Option<Fault> {
        self.file.fault.clone().map(|fault| Fault::InImage(self.index + 1, Box::new(fault)))
    }
}

impl Images {
    /// Reads the first bytes, and refuses a file of no known kind by them.
    pub fn new(mut input: Input) -> Result<Self, LoadError> {
        let mut compressions = Vec::new();
        while let Some(compression) = Compression::recognise(input.peek(4)) {
            if compressions.len() == MOST_COMPRESSIONS {
                return Err(Fault::TooDeep(MOST_COMPRESSIONS).into());
            }
            compressions.insert(0, compression.layer());
            input = compression.unpack(input);
        }
        let kind = match (Kind::of(&mut input), compressions.first()) {
            (Ok(Kind::Image(source)), Some(&layer)) if !source.is_qoi() => Err(no_qoi_in(layer)),
            (Err(LoadError::Empty | LoadError::UnknownFormat { .. }), Some(&layer)) => Err(no_qoi_in(layer)),
            (kind, _) => kind,
        }?;
        let (parser, start) =
            (Some(kind.parser(!compressions.is_empty())), input.peek(SIGNATURE_BYTES).to_vec());
        Ok(Self { input, kind, parser, compressions, start, count: 0, faults: 0, has_told_failure: false })
    }

    /// How many images it has given.
    pub fn count_so_far(&self) -> usize {
        self.count
    }

    /// Why a file that gave neither an image nor a fault is of no use.
    pub fn emptiness(&self) -> LoadError {
        match (self.kind.layer(), self.compressions.first()) {
            (Some(Layer::GameData), _) => Fault::NoImage(Layer::GameData, "texture").into(),
            (Some(Layer::Gcode), Some(&layer)) if !starts_as_gcode(&self.start) => no_qoi_in(layer),
            (Some(Layer::Gcode), None) if !starts_as_gcode(&self.start) => {
                LoadError::UnknownFormat { magic: self.start[..self.start.len().min(4)].to_vec() }
            }
            (Some(layer), _) => Fault::NoImage(layer, "thumbnail").into(),
            (None, _) => LoadError::Empty,
        }
    }

    pub(super) fn kind(&self) -> Kind {
        self.kind
    }

    pub(super) fn start(&self) -> &[u8] {
        &self.start
    }

    /// Whether the whole file has been read.
    pub fn is_at_end(&mut self) -> bool {
        self.input.peek(1).is_empty()
    }

    /// Whether another frame follows, which is not read.
    pub(super) fn is_at_frame(&mut self) -> bool {
        self.kind == Kind::Frames && is_at_frame(&mut self.input)
    }

    /// The default image is the first of the highest rank: of thumbnails the largest, and rather QOI.
    pub(super) fn rank(&self, entry: &Entry) -> u64 {
        let bytes = &entry.file.bytes[..];
        if self.kind == Kind::Frames || entry.file.fault.is_some() {
            0
        } else if self.kind.has_thumbnails()
            && let Ok(source) = Source::recognise(bytes)
            && let Some((width, height)) = dimensions(bytes)
        {
            (u64::from(width) * u64::from(height)).saturating_add(1).saturating_mul(2)
                | u64::from(source.is_qoi())
        } else {
            1
        }
    }

    pub(super) fn next_entry(&mut self) -> Option<Result<Entry, Fault>> {
        let found = self.parser.as_mut()?.next(&mut self.input);
        let limit = match &found {
            None => None,
            _ if self.faults == MOST_FAULTS => Some(counted(MOST_FAULTS, "fault")),
            _ => (self.count == MOST_IMAGES).then(|| format!("{} images", grouped(MOST_IMAGES as u64))),
        };
        let Some(found) = found.filter(|_| limit.is_none()) else {
            self.parser = None;
            return limit.map(Fault::Limit).or_else(|| self.untold_failure()).map(Err);
        };
        let entry = found.map(|payload| self.entry(payload)).map_err(|fault| self.first_cause(fault));
        self.faults += u64::from(!entry.as_ref().is_ok_and(|entry| entry.file.fault.is_none()));
        Some(entry)
    }

    fn entry(&mut self, Payload { bytes, span, mut fault }: Payload) -> Entry {
        let index = self.count;
        self.count += 1;
        let stands_for_file = index == 0 && self.kind.layer().is_none();
        let mut outer_bytes = Some(span.end - span.start);
        if !self.compressions.is_empty() {
            // A checksum comes after the data, so an image is not known to be right until what follows is read.
            let is_last =
                self.kind.layer().is_none() && !self.is_at_frame() && self.input.peek(CHUNK).len() < CHUNK;
            let is_whole_file = is_last && index == 0 && self.input.failure().is_none();
            outer_bytes = is_whole_file.then(|| self.input.file_position());
            if is_last && self.input.failure().is_some_and(Fault::spoils_what_came_before) {
                // Even if it has been told, as stray bytes can make an earlier image look like the last.
                (fault, self.has_told_failure) = (self.input.failure().cloned(), true);
            }
        } else if matches!(self.kind, Kind::Image(_)) {
            fault = self.untold_failure().or(fault);
        }
        let fault = fault.map(|fault| self.first_cause(fault));
        let layers: Vec<Layer> =
            self.kind.layer().into_iter().chain(self.compressions.iter().copied()).collect();
        let wrapping = (!layers.is_empty()).then_some(Wrapping { layers, outer_bytes });
        let is_verbatim = self.compressions.is_empty() && !self.kind.has_thumbnails();
        let place = Some(span).filter(|_| is_verbatim && fault.is_none());
        let file = ImageFile { bytes, fault, origin: Origin { wrapping, ..Origin::default() } };
        Entry { file, index, place, stands_for_file }
    }

    /// A parser that ran into the end knows only that. The input knows why.
    fn first_cause(&mut self, fault: Fault) -> Fault {
        let is_at_end =
            self.input.ahead().is_empty() && !matches!(self.input.failure(), Some(Fault::Appended(_)));
        is_at_end.then(|| self.untold_failure()).flatten().unwrap_or(fault)
    }

    fn untold_failure(&mut self) -> Option<Fault> {
        let failure = self.input.failure().filter(|_| !self.has_told_failure).cloned();
        self.has_told_failure |= failure.is_some();
        failure
    }
}

impl Iterator for Images {
    type Item = Result<ImageFile, Fault>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(self.next_entry()?.map(Entry::into_file))
    }
}

fn no_qoi_in(layer: Layer) -> LoadError {
    Fault::NoImage(layer, "QOI image").into()
}
