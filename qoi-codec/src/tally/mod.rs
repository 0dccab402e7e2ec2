//! A file as its ops: one by one, in totals, and with what is unusual about them.

mod census;
mod findings;
mod ops;
mod statistics;

pub use findings::{Finding, FindingKind};
pub(crate) use ops::Cursor;
pub use ops::{OpRecord, Ops, ops};
pub use statistics::{OpTotals, Statistics, statistics};
