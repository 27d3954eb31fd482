//! Ordered evaluation in an incremental tree, after Alblas, "Concurrent Incremental Attribute
//! Evaluation", section 6.1.
//!
//! Each visit is a memoized attribute of its node, whose arguments are the inherited values and
//! whose equation is the same function that a plain tree calls directly. So Alblas's marks are those
//! of the dependency graph. A visit is skipped unless its arguments are new or an edit has reached
//! something that it read, and one whose children give equal results does not run again.

mod arguments;
mod kind;
mod outcome;
mod run;
mod visit;

pub use kind::{Erased, Kind, erase};
pub use outcome::{Outcome, Results, Saving};
pub use run::Given;
pub(super) use run::Run;
pub use visit::{Signature, Visit};
