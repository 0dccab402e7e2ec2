//! The diagnosis, against an encoder that makes mistakes on purpose.

mod bounds;
mod encoder;
mod mistakes;
mod pictures;
mod sentences;
mod sound;
mod verdicts;
