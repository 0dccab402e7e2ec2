//! The process's memory: keeping page faults out of timings, and reading the peak.

use std::fs;

/// Makes glibc reuse freed memory. Otherwise a timing depends on what was allocated before it.
pub fn keep_freed_pages() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    #[allow(unsafe_code, reason = "it calls C")]
    // SAFETY: `mallopt` only sets the allocator's thresholds.
    unsafe {
        libc::mallopt(libc::M_MMAP_MAX, 0);
        libc::mallopt(libc::M_TRIM_THRESHOLD, i32::MAX);
    }
}

/// Runs `work`, and says by how many bytes it raised resident memory at most. Linux only.
pub fn peak_growth<T>(work: impl FnOnce() -> T) -> Option<u64> {
    fs::write("/proc/self/clear_refs", "5").ok()?;
    let before = peak_resident()?;
    let _result = std::hint::black_box(work());
    Some(peak_resident()? - before)
}

fn peak_resident() -> Option<u64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?.split_whitespace().next()?;
    Some(kibibytes.parse::<u64>().ok()? * 1024)
}
