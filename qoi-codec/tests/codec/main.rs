//! The codec through its public calls. `docs/correctness.md` says what the tests add up to.

mod buffers;
mod damage;
mod drafts;
mod fast_paths;
mod gamemaker;
#[cfg(not(target_family = "wasm"))]
mod near_lossless;
mod oracle;
#[cfg(not(target_family = "wasm"))]
mod other_codecs;
#[cfg(not(target_family = "wasm"))]
mod picture;
#[cfg(not(target_family = "wasm"))]
mod qoi_h;
mod scripts;
mod streams;
#[cfg(feature = "rayon")]
mod threads;
#[cfg(target_os = "linux")]
mod unwritten;
mod vectors;
