//! The inside of the `qoi-viewer` and `qoi` programs. It is not a public interface.
#![doc(hidden)]
#![allow(missing_docs)]

pub mod arguments;
pub mod cli;
pub mod desktop;
pub mod document;
#[cfg(feature = "gui")]
pub mod window;
