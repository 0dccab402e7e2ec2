//! The codec through its public calls. `docs/correctness.md` says what the tests add up to.

mod buffers;
mod damage;
mod drafts;
mod fast_paths;
mod gamemaker;
mod oracle;
mod other_codecs;
mod picture;
mod qoi_h;
mod scripts;
mod streams;
#[cfg(feature = "rayon")]
mod threads;
mod vectors;
