//! When and how to use several threads.

use qoi_codec::Header;
use rayon::prelude::*;

/// Threads need the whole encoded file in memory, which only pays for a large image.
const MIN_PIXELS: u64 = 4_000_000;

pub(crate) fn are_worthwhile(header: Header) -> bool {
    header.pixel_count() >= MIN_PIXELS && rayon::current_num_threads() > 1
}

/// Runs `read` while the other threads, which have nothing to decode yet, get the pixels' pages
/// mapped. For a new buffer that takes about as long as the decoding.
pub(crate) fn map_pages_during<T>(pixels: &mut [u8], read: impl FnOnce() -> T) -> T {
    const PAGE_LEN: usize = 4096;
    rayon::in_place_scope(|scope| {
        scope.spawn(|_| pixels.par_chunks_mut(PAGE_LEN).with_min_len(512).for_each(|page| page[0] = 0));
        read()
    })
}
