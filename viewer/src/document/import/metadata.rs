//! What a file says about its pixels. Damage here is no reason to withhold the picture.

use image::metadata::Orientation;
use tiff::tags::Tag;

use super::directory::Directory;
use crate::document::profile::Declaration;

#[derive(Default)]
pub(super) struct Metadata {
    pub orientation: Option<Orientation>,
    /// Empty where the file has a profile that cannot be got at.
    pub icc: Option<Vec<u8>>,
    /// Colours other than sRGB's, declared without a profile.
    pub color_tags: Option<Declaration<'static>>,
    /// Beyond the orientation, which is applied.
    pub has_exif_or_xmp: bool,
}

impl Metadata {
    /// What comes before Exif data in a JPEG. Writers copy it to formats that do not ask for it.
    pub const EXIF_PREFIX: &[u8] = b"Exif\0";

    /// Takes in one block of Exif data. Of several, the first with an orientation decides.
    pub fn add_exif(&mut self, mut exif: &[u8]) {
        while let Some([_padding, rest @ ..]) = exif.strip_prefix(Self::EXIF_PREFIX) {
            exif = rest;
        }
        let Ok(main) = Directory::first(exif) else {
            self.has_exif_or_xmp = true;
            return;
        };
        self.has_exif_or_xmp |= main.next != 0 || main.tags().any(|tag| tag != Tag::Orientation.to_u16());
        self.add_orientation(main);
    }

    /// Takes the directory's orientation, unless one is known. Some writers put it among the camera's tags.
    pub fn add_orientation(&mut self, main: Directory) {
        let orientation = |tags: Directory| {
            Orientation::from_exif(tags.numbers(Tag::Orientation).ok()?.next()?.try_into().ok()?)
        };
        let camera = || main.other_at(main.numbers(Tag::ExifDirectory).ok()?.next()?).ok();
        self.orientation = self.orientation.or_else(|| orientation(main)).or_else(|| orientation(camera()?));
    }
}
