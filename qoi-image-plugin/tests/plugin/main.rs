//! The plugin as its users call it. CI also runs this with `--features image/qoi,rayon`.

mod decoding;
mod drafts;
mod encoding;
mod hooks;
mod limits;
mod memory;
mod pictures;
mod routes;
mod saving;
#[cfg(feature = "rayon")]
mod threads;
