//! Asks Linux for huge pages behind a large output.
//!
//! Faulting fresh memory in 4 KiB at a time is slow: `docs/performance.md` has the gain.

use alloc::vec::Vec;

/// Advises on the vector's whole capacity. Its contents do not change.
#[cfg(all(feature = "std", target_os = "linux", not(miri)))]
#[allow(unsafe_code, reason = "it calls the system")]
pub(crate) fn request(bytes: &mut Vec<u8>) {
    /// Smaller vectors tend to reuse memory, and would hold few whole huge pages.
    const MIN_LEN: usize = 8 << 20;
    if bytes.capacity() < MIN_LEN {
        return;
    }
    // SAFETY: `sysconf` only reads a setting. This advice changes no byte and no permission, so it
    // may cover the rest of the vector's first and last pages. Where it fails, nothing happens.
    unsafe {
        let into_page = bytes.as_ptr().addr() % libc::sysconf(libc::_SC_PAGESIZE).max(1) as usize;
        let start = bytes.as_mut_ptr().wrapping_sub(into_page);
        libc::madvise(start.cast(), into_page + bytes.capacity(), libc::MADV_HUGEPAGE);
    }
}

#[cfg(not(all(feature = "std", target_os = "linux", not(miri))))]
pub(crate) fn request(_bytes: &mut Vec<u8>) {}
