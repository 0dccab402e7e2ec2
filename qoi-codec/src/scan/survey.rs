//! Measuring ops on several threads.
//!
//! A reader that starts inside an op nearly always falls into step within a few more. So each thread
//! guesses where its piece's first op starts, and a piece is measured again only if that was wrong.

use alloc::vec::Vec;
use core::sync::atomic::{AtomicBool, Ordering};

use super::{Extent, measure};
use crate::level::Engine;
use crate::op::op_len;
use crate::threads::in_order;

/// The bytes that a guess has for falling into step.
const RUN_UP: usize = 128;

/// What [`measure`] gives, cut into pieces of about `piece_len` bytes.
pub(crate) fn survey(engine: Engine, ops: &[u8], pixels: u64, piece_len: usize) -> Vec<Extent> {
    let (mut pieces, mut total, is_done) = (Vec::new(), Extent::default(), AtomicBool::new(false));
    in_order(
        (0..ops.len()).step_by(piece_len).take_while(|_| !is_done.load(Ordering::Relaxed)),
        |at| {
            let bytes = guess_op_start(ops, at)..guess_op_start(ops, at + piece_len);
            let guess = measure(engine, ops.get(bytes.clone()).unwrap_or_default(), u64::MAX);
            (bytes, guess)
        },
        |(bytes, guess)| {
            let wanted = pixels.saturating_sub(total.pixels);
            let piece = match bytes.start == total.bytes && guess.pixels <= wanted {
                true => guess,
                false => measure(engine, ops.get(total.bytes..bytes.end).unwrap_or_default(), wanted),
            };
            pieces.push(piece);
            total += piece;
            is_done.store(total.pixels >= pixels, Ordering::Relaxed);
        },
    );
    pieces
}

/// Where the first op from `at` on probably starts, or else the end of `ops`.
fn guess_op_start(ops: &[u8], at: usize) -> usize {
    let mut start = at.saturating_sub(RUN_UP);
    while start < at.min(ops.len()) {
        start += op_len(ops[start]);
    }
    start.min(ops.len())
}
