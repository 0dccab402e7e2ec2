//! One image out of a file, not yet decoded.

use super::fault::Fault;
use super::gamemaker::{PACKED_MAGIC, unpack_texture};
use super::wrapping::{Layer, Wrapping};

/// The bytes of an image as a file of its own would have them.
#[derive(Default)]
pub struct ImageFile {
    pub bytes: Vec<u8>,
    /// Why they are not whole, if that shows without decoding them.
    pub fault: Option<Fault>,
    pub origin: Origin,
}

/// What is known of the file around an image. For a plain file that is nothing.
#[derive(Clone, Debug, Default)]
pub struct Origin {
    pub wrapping: Option<Wrapping>,
    /// Whether the image is the default of several, so that nobody chose it.
    pub has_others: bool,
    /// The bytes of a long stream after its first frame. They count as that frame's trailing bytes.
    pub unread_bytes: u64,
    /// What was found wrong with the rest of the file on the way to the default image.
    pub other_faults: Vec<Fault>,
}

impl ImageFile {
    /// Undoes the image's own compression, which a listing has no time for.
    pub(super) fn unpacked(mut self) -> Self {
        if self.bytes.starts_with(PACKED_MAGIC) {
            let outer_bytes = Some(self.bytes.len() as u64);
            let wrapping = self.origin.wrapping.get_or_insert(Wrapping { layers: Vec::new(), outer_bytes });
            wrapping.layers.insert(0, Layer::Bzip2);
            let payload = unpack_texture(self.bytes);
            (self.bytes, self.fault) = (payload.bytes, self.fault.or(payload.fault));
        }
        self
    }

    /// Says in the fault which image of several this is.
    pub(super) fn numbered(self, number: usize) -> Self {
        Self { fault: self.fault.map(|fault| Fault::InImage(number, Box::new(fault))), ..self }
    }
}
