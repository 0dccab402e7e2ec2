//! Ties the bytes of a file to its pixels.
