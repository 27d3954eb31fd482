//! Who read what, in a tree that tracks reads.
//!
//! While a revision is being read, threads only append to their own [`Log`]. The graph of the
//! earlier revisions is frozen but for each record's status and outcome. An edit, which has the
//! tree to itself, folds the logs in and marks what it may have reached.

mod heights;
mod journal;
mod log;
mod marks;
mod records;

pub(super) use journal::{Journal, SLOTS};
pub(super) use log::Log;
pub(crate) use log::Reads;
pub(super) use records::{Graph, Outcome, RecordId, Status};
