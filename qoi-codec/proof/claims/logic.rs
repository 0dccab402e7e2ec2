//! The words that claims are written in. The driver gives each `proof_` function its meaning for
//! all values. The bodies here run when it replays one example natively.

#![allow(unsafe_code, reason = "the driver finds functions by their exported names")]

use core::hint::black_box;
use std::{eprintln, io, println, process, string::String};

use bytemuck::Pod;

use crate::Pixel;

/// Exports each claim under its name.
macro_rules! claims {
    ($($name:ident: $claim:expr,)*) => {$(
        #[allow(unsafe_code)]
        #[unsafe(export_name = concat!("claim_", stringify!($name)))]
        extern "C" fn $name() {
            $claim
        }
    )*};
}
pub(crate) use claims;

/// Every value of the type.
pub(crate) fn any<T: Pod>(name: &str) -> T {
    let mut value = T::zeroed();
    fill(bytemuck::bytes_of_mut(&mut value), name);
    value
}

/// Every number under `limit`.
pub(crate) fn any_under(limit: usize, name: &str) -> usize {
    usize::from(any::<u8>(name)) % limit
}

#[inline(never)]
#[unsafe(export_name = "proof_any")]
fn fill(bytes: &mut [u8], name: &str) {
    let mut line = String::new();
    io::stdin().read_line(&mut line).expect(name);
    for (byte, number) in bytes.iter_mut().zip(line.split_whitespace()) {
        *byte = number.parse().expect(name);
    }
}

/// Leaves out the values for which `condition` is false.
#[inline(never)]
#[unsafe(export_name = "proof_assume")]
pub(crate) fn assume(condition: bool) {
    if !condition {
        process::exit(0);
    }
}

/// What is to be proved: `condition` is true for all values.
#[inline(never)]
#[unsafe(export_name = "proof_check")]
pub(crate) fn check(condition: bool, sentence: &str) {
    if !condition {
        eprintln!("false: {sentence}");
        process::exit(1);
    }
}

/// `condition` is true for some values, so the assumptions have not ruled this case out.
#[inline(never)]
#[unsafe(export_name = "proof_possible")]
pub(crate) fn possible(condition: bool, case: &str) {
    if condition {
        println!("reached: {case}");
    }
}

/// From here on, the solver first tries the claim for any function from pixels to slots, which is
/// far quicker. The fast hash is taken to be the model's, as `hash.rs` proves.
pub(crate) fn hide_hashes() {
    start_hiding();
    // The solver is still told the hash of a known pixel, and the coders start with these two.
    for pixel in [Pixel::START, Pixel::default()] {
        black_box(black_box(pixel).slot());
    }
}

#[inline(never)]
#[unsafe(export_name = "proof_hide_hashes")]
fn start_hiding() {
    black_box(());
}

/// Unlike `||` and `&&`, this and `|` and `&` have no branch, so they add no path.
pub(crate) fn implies(premise: bool, conclusion: bool) -> bool {
    !premise | conclusion
}
