//! Ops for the claims about the passes that follow.

use super::Found;
use crate::vector::MAX_LANES;

impl Found {
    /// One vector of ops, for [`Self::load`].
    pub(crate) fn of(planes: &[[u8; MAX_LANES]; 5]) -> Self {
        let mut found = Self::new();
        for (plane, bytes) in found.planes.0.iter_mut().zip(planes) {
            plane[..MAX_LANES].copy_from_slice(bytes);
        }
        found
    }
}
