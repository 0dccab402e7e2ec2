//! What the window needs of a clipboard.

use std::io;
use std::path::PathBuf;
use std::sync::Arc;

use crate::document::Document;

/// Each call may wait for another program. A copy succeeds only once others can paste it.
pub trait Board: Send + Sync {
    /// Colour under zero alpha is kept.
    fn copy_image(&self, document: Arc<Document>) -> io::Result<()>;

    fn copy_text(&self, text: String) -> io::Result<()>;

    /// Files come first: beside a copied file, some systems offer its icon as the image.
    fn paste(&self) -> io::Result<Option<Pasted>>;

    fn text(&self) -> io::Result<Option<String>>;

    /// To be called as the window closes. It lets what was copied outlive the program, where that can be.
    fn close(&self) {}
}

/// Something to open.
pub enum Pasted {
    Picture(Box<Document>),
    Paths(Vec<PathBuf>),
}

impl Pasted {
    /// From the bytes of an image file.
    pub fn encoded(bytes: Vec<u8>) -> io::Result<Self> {
        Ok(Self::Picture(Document::from_bytes(bytes).map_err(io::Error::other)?.into()))
    }

    pub fn pixels(size: [usize; 2], rgba: Vec<u8>) -> io::Result<Self> {
        let [width, height] = size.map(|length| u32::try_from(length).unwrap_or(u32::MAX));
        Ok(Self::Picture(Document::from_rgba(width, height, rgba).map_err(io::Error::other)?.into()))
    }

    /// Those of `paths` that exist.
    pub fn files(paths: impl IntoIterator<Item = PathBuf>) -> Option<Self> {
        let paths: Vec<_> = paths.into_iter().filter(|path| path.exists()).collect();
        (!paths.is_empty()).then_some(Self::Paths(paths))
    }

    /// The files that `text` names, one a line.
    pub fn named_in(text: &str) -> Option<Self> {
        Self::files(text.lines().map(super::typed::path))
    }
}
