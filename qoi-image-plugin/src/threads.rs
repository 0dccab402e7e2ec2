//! When to use several threads.

use qoi_codec::Header;

/// Threads need megabytes of buffers, which only pay for a large image.
const MIN_PIXELS: u64 = 4_000_000;
/// Bytes read at a time for threads, which wait for each other after each chunk.
pub(crate) const CHUNK_LEN: u64 = 8 << 20;

pub(crate) fn are_worthwhile(header: Header) -> bool {
    header.pixel_count() >= MIN_PIXELS && rayon::current_num_threads() > 1
}
