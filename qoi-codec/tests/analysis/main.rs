//! The analysis, against an independent count.

mod agreement;
mod files;
mod frame;
mod reference;
mod sentences;
mod work;

fn unhex(hex: &str) -> Vec<u8> {
    (0..hex.len()).step_by(2).map(|at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap()).collect()
}
