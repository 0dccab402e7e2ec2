//! A fast, exact codec for [QOI](https://qoiformat.org), the Quite OK Image format.
//!
//! ```
//! use qoi_codec::{Channels, Colorspace, Header};
//!
//! let header = Header::new(2, 1, Channels::Rgb, Colorspace::Srgb)?;
//! let bytes = qoi_codec::encode(header, &[255, 0, 0, 0, 0, 255])?;
//!
//! let image = qoi_codec::decode(&bytes)?;
//! assert_eq!(image.header(), header);
//! assert_eq!(image.pixels(), [255, 0, 0, 0, 0, 255]);
//! # Ok::<(), qoi_codec::Error>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | pick a layout, a stride, a limit, threads or your own buffer | [`DecodeOptions`] |
//! | encode BGRA or padded rows, or into your own buffer or writer | [`EncodeOptions`] |
//! | trade a bounded error for a smaller file | [`NearLossless`] |
//! | read the size alone | [`decode_header`] |
//! | get what a damaged file still holds | [`recover`] |
//! | work piece by piece | [`stream`], and `io` for `Read` and `Write` |
//! | see where the bytes go | [`statistics`], [`ops`], [`analysis`] |
//! | name the mistake in an encoder's output | [`diagnosis`] |
//! | check your own encoder against the specification | [`Model`], [`OpEncoder`], [`Op`] |
//!
//! The encoder writes the same bytes as the reference encoder. The decoder also reads the three
//! draft formats of 2021, and reports damage as an [`Error`] that says what is wrong and where.
//!
//! # Features
//!
//! - `std` (default): the `io` module, detection of the CPU's [`VectorLevel`] at run time, and on
//!   Linux a request for huge pages behind large outputs.
//!   Without it the crate needs only `alloc`, and uses the level that it was compiled for.
//! - `rayon`: the `threads` switch of both option types.

#![no_std]
#![cfg_attr(
    not(any(
        target_arch = "x86_64",
        all(target_arch = "aarch64", target_endian = "little"),
        all(target_arch = "wasm32", target_feature = "simd128")
    )),
    allow(dead_code, unused_imports, reason = "this target has no vector level")
)]

extern crate alloc;
#[cfg(test)]
extern crate self as qoi_codec;
#[cfg(any(feature = "std", test))]
extern crate std;

pub mod analysis;
mod decode;
pub mod diagnosis;
mod draft;
mod encode;
mod ending;
mod error;
mod header;
mod huge_pages;
#[cfg(feature = "std")]
pub mod io;
mod level;
mod model;
mod near_lossless;
mod op;
mod outline;
mod pixel;
mod scan;
mod state;
pub mod stream;
mod tally;
#[cfg(feature = "rayon")]
mod threads;
mod vector;

pub use decode::{DecodeOptions, Image, Recovered, decode, decode_header, recover};
pub use draft::encode_draft;
pub use encode::{EncodeOptions, Layout, encode};
pub use error::{Error, HeaderField};
pub use header::{Channels, Colorspace, Format, Header};
pub use huge_pages::prefer_huge_pages;
pub use level::VectorLevel;
pub use model::{Model, OpEncoder};
pub use near_lossless::NearLossless;
pub use op::{Diff, Luma, Op, OpBytes, OpKind, RunLength, Slot};
pub use pixel::Pixel;
pub use tally::{Finding, FindingKind, OpRecord, OpTotals, Ops, Statistics, ops, statistics};

#[doc = include_str!("../README.md")]
#[cfg(doctest)]
struct ReadmeExamples;
