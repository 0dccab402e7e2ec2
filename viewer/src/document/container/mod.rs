//! A file holds images: this finds their bytes, and decodes none.
//!
//! An [`Input`] is read once from the front, so that a pipe does as well as a file. Any compression is
//! taken off it, and the parser for what is left hands out one image at a time.

mod bgcode;
mod compression;
pub(super) mod fault;
mod frames;
mod gamemaker;
mod gcode;
mod image_file;
mod images;
mod input;
mod kind;
mod listing;
mod payload;
mod pick;
mod wrapping;

pub use compression::Compression;
pub use fault::Fault;
pub use image_file::{ImageFile, Origin};
pub use images::{Images, MOST_IMAGES};
pub use input::Input;
pub use listing::Listing;
pub use pick::{default_dimensions, default_image, image_at, image_to_check};
pub use wrapping::{Layer, Wrapping};

/// The file name extensions of containers, in lower case, for a file dialog.
pub const EXTENSIONS: &[&str] = &["gcode", "bgcode", "zst", "lz4", "gz", "win", "fioq", "2zoq"];
