//! The last bytes that the incremental decoder took for ops, which may turn out to be the marker.

use crate::ending::END_MARKER;

/// The last eight bytes, and which of them ended an op.
#[derive(Clone, Copy, Debug)]
pub(super) struct Trail {
    bytes: u64,
    /// Bit 0 is the newest byte's.
    op_ends: u8,
}

impl Trail {
    pub const LEN: usize = END_MARKER.len();
    /// Bytes that no marker has.
    pub const UNKNOWN: Self = Self { bytes: u64::MAX, op_ends: 0 };

    pub fn push(&mut self, byte: u8, ends_op: bool) {
        self.bytes = self.bytes << 8 | u64::from(byte);
        self.op_ends = self.op_ends << 1 | u8::from(ends_op);
    }

    pub fn bytes(self) -> [u8; Self::LEN] {
        self.bytes.to_be_bytes()
    }

    /// The pixels that came from taking the marker's first `bytes` for ops. None of those is a run.
    pub fn false_pixels(self, bytes: usize) -> u64 {
        (u32::from(self.op_ends) % (1 << bytes)).count_ones().into()
    }
}
