//! QOI.
