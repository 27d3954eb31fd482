//! Least fixed points, one strongly connected component at a time.
//!
//! From the first circular attribute on, each equation that may be on a cycle gets an *entry* on a
//! stack, and Tarjan's low-link says whether it read an approximation. If it did not, its value is
//! final at once. If it did, the entry stays, with edges to those who read it.
//!
//! When a circular value changes, the ordinary entries that read it go stale, to be run again
//! when next asked for, and the circular ones go on the worklist. So an ordinary attribute behaves
//! as if it were inlined, and needs neither a bottom nor `PartialEq`. The oldest entry of a
//! component, its *root*, sweeps the worklist until it is empty.
//!
//! This folder only keeps the books: `call` runs the equations. A solver belongs to one thread's
//! query, and threads meet only in `exchange` and `members`.

mod convergence;
mod entry;
mod exchange;
mod iteration;
mod members;
mod readers;
mod solver;
mod unnumbered;
mod value;
mod worklist;

pub(super) use convergence::{Divergence, Fault};
pub(crate) use entry::OnCycle;
pub(super) use entry::{NO_ENTRY, Progress};
pub(super) use exchange::Approximations;
pub(super) use iteration::{Iteration, Lattice, Provisional, Step};
pub(super) use members::CycleMembers;
pub(super) use solver::{Solver, Start};
pub(super) use value::AnyValue;
