//! The one pass over a file that an analysis makes.

use alloc::vec::Vec;
use core::ops::ControlFlow;

use super::detail::Checkpoint;
use super::is_run;
use super::reencoding::Reencoding;
use crate::outline::Outline;
use crate::{Error, OpKind};

/// Every op gives a pixel or more, so this bounds the memory per pixel whatever the image's shape.
const OPS_PER_CHECKPOINT: u64 = 1024;
const _: () = assert!(size_of::<Checkpoint>() as u64 * 10 < OPS_PER_CHECKPOINT * 6);

const OPS_PER_REPORT: u64 = 8 * OPS_PER_CHECKPOINT;

#[derive(Clone)]
pub(super) struct Survey {
    pub op_count: u64,
    /// Never empty: the first is before the first op.
    pub checkpoints: Vec<Checkpoint>,
    pub run_lengths: Vec<(u32, u64)>,
    pub slot_hits: [u64; 64],
    pub reencoded_bytes: u64,
}

impl Survey {
    pub fn with_room_for(op_count: u64) -> Result<Self, Error> {
        let mut checkpoints = Vec::new();
        let count = op_count / OPS_PER_CHECKPOINT + 1;
        let bytes = count * size_of::<Checkpoint>() as u64;
        checkpoints.try_reserve_exact(count as usize).map_err(|_| Error::OutOfMemory { bytes })?;
        Ok(Self { op_count, checkpoints, run_lengths: Vec::new(), slot_hits: [0; 64], reencoded_bytes: 0 })
    }

    // Dynamic, so that the loop is compiled here, optimised, and not in each caller's crate.
    pub fn walk(
        mut self,
        file: &[u8],
        outline: &Outline,
        progress: &mut dyn FnMut(f32) -> ControlFlow<()>,
    ) -> Option<Self> {
        let mut place = Checkpoint::start(outline);
        let mut reencoding = Reencoding::new(outline.header.channels());
        let mut runs_by_length: Vec<u64> = Vec::new();
        loop {
            if place.number.is_multiple_of(OPS_PER_CHECKPOINT) {
                self.checkpoints.push(place.clone());
                if place.number.is_multiple_of(OPS_PER_REPORT) {
                    progress(place.number as f32 / self.op_count.max(1) as f32).continue_value()?;
                }
            }
            let Some(op) = place.advance(file, outline) else { break };
            reencoding.push(op.pixel(), op.pixel_count());
            self.slot_hits[usize::from(op.bytes()[0] % 64)] += u64::from(op.kind() == OpKind::Index);
            if is_run(op.kind()) {
                let length = op.pixel_count() as usize;
                runs_by_length.resize(runs_by_length.len().max(length + 1), 0);
                runs_by_length[length] += 1;
            }
        }
        self.run_lengths = (0..).zip(runs_by_length).filter(|&(_, count)| count > 0).collect();
        self.run_lengths.shrink_to_fit();
        self.reencoded_bytes = reencoding.finish();
        progress(1.0).continue_value()?;
        Some(self)
    }
}
