//! Why a file cannot be imported, a decoder's panic included.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use crate::document::text::plain;
use crate::document::{LoadError, Source};

pub(super) enum Fault {
    CutShort,
    /// What the file is or has, as the subject of "is not supported".
    Unsupported(String),
    /// Any other cause, in words.
    Unreadable(String),
    /// One that is the same for every format.
    Load(LoadError),
}

impl Fault {
    pub fn unreadable(cause: impl ToString) -> Self {
        Self::Unreadable(cause.to_string())
    }

    pub fn of(self, format: Source) -> LoadError {
        let cause = match self {
            Self::CutShort => "the file is cut short".to_owned(),
            Self::Unsupported(what) => format!("{what} is not supported"),
            Self::Unreadable(cause) => cause,
            Self::Load(error) => return error,
        };
        // A decoder may quote the file's own bytes.
        LoadError::Import { format, cause: plain(cause.trim().as_bytes()) }
    }
}

impl From<LoadError> for Fault {
    fn from(error: LoadError) -> Self {
        Self::Load(error)
    }
}

/// Turns a panic into a fault, and prints nothing of it. A decoder's bug on one odd file must not end a
/// whole batch, or close the window.
pub(super) fn guarded<T>(work: impl FnOnce() -> Result<T, Fault>) -> Result<T, Fault> {
    thread_local!(static IS_GUARDED: Cell<bool> = const { Cell::new(false) });
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let report = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            if !IS_GUARDED.get() {
                report(panic);
            }
        }));
    });
    let was_guarded = IS_GUARDED.replace(true);
    let result = panic::catch_unwind(AssertUnwindSafe(work));
    IS_GUARDED.set(was_guarded);
    result.unwrap_or_else(|_| Err(Fault::unreadable("its decoder failed unexpectedly")))
}
