//! When to use several threads.

use qoi_codec::Header;

/// Threads need the whole encoded file in memory, which only pays for a large image.
const MIN_PIXELS: u64 = 4_000_000;

pub(crate) fn are_worthwhile(header: Header) -> bool {
    header.pixel_count() >= MIN_PIXELS && rayon::current_num_threads() > 1
}
