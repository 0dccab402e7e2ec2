//! Has the memory of a picture go back to the system when the picture goes.
//!
//! Once a large block is freed, glibc serves blocks of that size, up to 32 MiB, from a heap for each thread,
//! and keeps them. A few reloads of a 4K photo would then hold several times its size.
#![allow(unsafe_code)]

/// Above the size of a tile's buffers, which are worth reusing.
const LARGE_BLOCK: libc::c_int = 2 << 20;

/// To be called before any thread is started.
pub fn return_large_blocks() {
    // SAFETY: `mallopt` takes two plain numbers, and no other thread is allocating yet.
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, LARGE_BLOCK);
        // Every job has a new thread, and each heap would keep a reserve of its own.
        libc::mallopt(libc::M_ARENA_MAX, 1);
        libc::mallopt(libc::M_TRIM_THRESHOLD, 2 * LARGE_BLOCK);
    }
}
