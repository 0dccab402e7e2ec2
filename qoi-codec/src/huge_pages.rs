//! Asks Linux for huge pages behind a large output.
//!
//! Faulting fresh memory in 4 KiB at a time is slow: `docs/performance.md` has the gain.

/// Asks Linux to back a fresh buffer of 8 MiB or more with huge pages, which makes it faster to fill.
/// Its contents do not change, and on other systems nothing happens.
///
/// The calls that allocate their output do this themselves. It is for a buffer that you give them.
#[cfg_attr(not(all(feature = "std", target_os = "linux", not(miri))), allow(unused_variables))]
pub fn prefer_huge_pages<T>(buffer: &mut [T]) {
    #[cfg(all(feature = "std", target_os = "linux", not(miri)))]
    #[allow(unsafe_code, reason = "it calls the system")]
    // Smaller buffers tend to reuse memory, and would hold few whole huge pages.
    if size_of_val(buffer) >= 8 << 20 {
        // SAFETY: `sysconf` only reads a setting. This advice changes no byte and no permission, so it
        // may cover the rest of the buffer's first and last pages. Where it fails, nothing happens.
        unsafe {
            let into_page = buffer.as_ptr().addr() % libc::sysconf(libc::_SC_PAGESIZE).max(1) as usize;
            let start = buffer.as_mut_ptr().wrapping_byte_sub(into_page);
            libc::madvise(start.cast(), into_page + size_of_val(buffer), libc::MADV_HUGEPAGE);
        }
    }
}
