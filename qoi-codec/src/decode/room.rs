//! Memory that is filled from its start, and need not be zeroed first.
//!
//! All of its safety rests on one rule, kept by [`Room::advance`]'s two callers: a byte leaves the
//! room only once it has been written. Nothing here writes an uninitialised byte.

#![allow(unsafe_code, reason = "zeroing an output that is then overwritten takes up to a third of the time")]

use alloc::vec::Vec;
use core::mem::{MaybeUninit, take};

/// The bytes that are still to be written.
#[derive(Default)]
pub(crate) struct Room<'a> {
    bytes: &'a mut [MaybeUninit<u8>],
    is_initialised: bool,
}

impl<'a> Room<'a> {
    #[inline(always)]
    pub fn new(bytes: &'a mut [u8]) -> Self {
        // SAFETY: the two types have one layout, and the bytes stay initialised.
        let bytes = unsafe { &mut *(core::ptr::from_mut(bytes) as *mut [MaybeUninit<u8>]) };
        Self { bytes, is_initialised: true }
    }

    /// Gives `fill` the first `len` bytes of the vector's spare capacity. The vector grows by those
    /// that have left the room which `fill` returns, and by none if it panics.
    pub fn append<T>(vector: &mut Vec<u8>, len: usize, fill: impl FnOnce(Room<'_>) -> (Room<'_>, T)) -> T {
        let bytes = &mut vector.spare_capacity_mut()[..len];
        let end = bytes.as_ptr_range().end;
        let (rest, result) = fill(Room { bytes, is_initialised: false });
        assert!(rest.bytes.as_ptr_range().end == end && !rest.is_initialised, "it is another room");
        let written = len - rest.len();
        // SAFETY: a room cannot be split or copied, so these bytes have left this one, written.
        unsafe { vector.set_len(vector.len() + written) };
        result
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.bytes.len()
    }

    /// Writes all of `bytes` and keeps the first `kept`, which lets a wide store write a short piece.
    #[inline(always)]
    pub fn put(&mut self, bytes: &[u8], kept: usize) {
        assert!(kept <= bytes.len());
        self.bytes[..bytes.len()].write_copy_of_slice(bytes);
        self.advance(kept);
    }

    /// Lends the first `len` bytes to `fill`, which says how many of them to keep.
    pub fn lend(&mut self, len: usize, fill: impl FnOnce(&mut [u8]) -> usize) {
        let bytes = &mut self.bytes[..len];
        if !self.is_initialised {
            bytes.fill(MaybeUninit::new(0));
        }
        // SAFETY: they were initialised from the start, or are now.
        let kept = fill(unsafe { bytes.assume_init_mut() });
        assert!(kept <= len);
        self.advance(kept);
    }

    /// Where the next byte goes.
    #[inline(always)]
    pub fn as_ptr(&self) -> *const u8 {
        self.bytes.as_ptr().cast()
    }

    #[inline(always)]
    fn advance(&mut self, written: usize) {
        self.bytes = &mut take(&mut self.bytes)[written..];
    }
}

#[cfg(all(test, panic = "unwind"))]
mod tests {
    use std::panic::{AssertUnwindSafe, catch_unwind};

    use super::*;

    /// What a vector holds after `fill`, unless that panics, in which case it must hold nothing.
    fn appended(fill: fn(&mut Room<'_>)) -> Option<Vec<u8>> {
        let mut vector = Vec::with_capacity(8);
        let outcome = catch_unwind(AssertUnwindSafe(|| {
            Room::append(&mut vector, 8, |mut room| {
                fill(&mut room);
                (room, ())
            });
        }));
        assert!(outcome.is_ok() || vector.is_empty());
        outcome.ok().map(|()| vector)
    }

    #[test]
    fn a_vector_gains_only_what_was_written_and_kept() {
        let vector = appended(|room| {
            room.put(&[1, 2, 3, 4], 2);
            room.lend(5, |_| 3);
        });
        assert_eq!(vector.unwrap(), [1, 2, 0, 0, 0]);
    }

    #[test]
    fn every_way_to_keep_unwritten_bytes_panics() {
        assert_eq!(appended(|room| room.put(&[1], 2)), None);
        assert_eq!(appended(|room| room.put(&[1; 9], 1)), None);
        assert_eq!(appended(|room| room.lend(2, |_| 3)), None);
        assert_eq!(appended(|room| *room = Room::default()), None);
    }
}
