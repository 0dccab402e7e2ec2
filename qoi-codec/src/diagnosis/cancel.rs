//! The caller's wish to stop.

use core::sync::atomic::{AtomicBool, Ordering};

/// A pass that sees it set may return anything, as the whole diagnosis is then dropped.
#[derive(Clone, Copy)]
pub(super) struct Cancel<'a>(pub &'a AtomicBool);

impl Cancel<'_> {
    #[inline]
    pub fn is_set(self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}
