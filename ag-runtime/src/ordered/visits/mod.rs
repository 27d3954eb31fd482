//! Ordered evaluation in an incremental tree, after Alblas, "Concurrent Incremental Attribute
//! Evaluation", section 6.1.
//!
//! Each visit is a memoized attribute of its node, whose arguments are the inherited values and
//! whose equation is the same function that a plain tree calls directly. So Alblas's marks are those
//! of the dependency graph. A visit is skipped unless its arguments are new or an edit has reached
//! something that it read, and one whose children give equal results does not run again.

// Each file imports only those above it in this list.
mod kind;

mod arguments;

mod outcome;

mod given;

mod memo;

mod run;

pub use given::Given;
pub use kind::{Erased, Kind, erase};
pub use memo::{Signature, Visit};
pub use outcome::{Outcome, Results, Saving};
pub(super) use run::Run;
