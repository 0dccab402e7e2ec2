//! The finite lemmas behind "decode inverts encode", each checked for every case on the shipped
//! functions. `docs/correctness.md` gives the induction that joins them.
//!
//! `cargo test -p qoi-codec --test lemmas -- --include-ignored`

mod bytes;
mod cases;
mod choice;
mod fast_paths;
mod hash;
mod index;
mod runs;
mod start;
