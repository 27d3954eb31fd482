//! Least fixed points, one strongly connected component at a time.
//!
//! From the first circular attribute on, each equation that runs gets an *entry* on a stack, and
//! Tarjan's low-link says whether it read an approximation. If it did not, its value is final at
//! once. If it did, the entry stays, with edges to those who read it.
//!
//! When a circular value changes, the ordinary entries that read it go stale, to be run again
//! when next asked for, and the circular ones are queued. So an ordinary attribute behaves as if
//! it were inlined, and needs neither a bottom nor `PartialEq`. The oldest entry of a component
//! runs the queue dry, then makes all the entries above it final.
//!
//! A solver belongs to one session. Threads meet only on the [`Board`] and in the memo cells.

mod board;
mod component;
mod edges;
mod entries;
mod held;
mod publish;
mod run;
mod unfinished;

pub(in crate::eval) use board::Board;
pub(in crate::eval) use entries::{NO_ENTRY, Solver};
