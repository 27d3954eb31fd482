//! Who read what, in a tree that tracks reads.
//!
//! An equation's reads wait in its thread's [`Log`] until its value is stored, and then go straight
//! into the [`Graph`], linked both ways. So an edit finds the graph ready, and costs what it reaches.
//!
//! While a revision is being read, the graph only grows: what earlier revisions put there is
//! frozen but for each record's flags and outcome. An edit, which has the tree to itself, replaces
//! the sources of what ran again, removes records, and marks what it may have reached.

mod adding;
mod compaction;
mod edges;
mod frontier;
mod graph;
mod heights;
mod log;
mod marks;
#[cfg(all(test, ag_loom))]
mod models;
mod notes;
mod outcomes;
mod record;
mod removal;
mod table;
mod vertex;

pub(super) use edges::SLOTS;
pub(super) use graph::Graph;
pub(super) use log::Log;
pub(crate) use log::Reads;
pub(super) use notes::Outcome;
pub(super) use outcomes::Summary;
pub(super) use record::RecordId;
pub(super) use table::Layout;
pub(super) use vertex::Status;
