//! The kinds of attribute that users declare, each built from `eval`'s memoized function, and
//! the registry that joins declarations to equations from all modules and crates.
#![allow(missing_docs, reason = "plumbing")]

mod asker;
mod builder;
mod check;
mod children;
mod choice;
mod closed;
mod collection;
mod coverage;
mod declaration;
mod deferred;
mod form;
mod forward;
mod guard;
mod inherited;
mod input;
mod lookalikes;
mod open;
mod outline;
mod pattern;
mod registry;
mod rewrite;
mod shortcut;
mod survey;

pub use asker::Asker;
pub use check::check_grammar;
pub use closed::Closed;
pub use collection::{Collection, Gather, Strategy};
pub use declaration::{Body, ChildName, Declaration, Equation, Extra, Site, unmatched};
pub use deferred::Deferred;
pub use form::{Form, Grafted, Plain, Shared};
pub use guard::Guard;
pub use inherited::Inherited;
pub use input::InputId;
pub use lookalikes::Lookalike;
pub use open::Open;
pub(crate) use outline::{Kind, Outline};
pub use pattern::{Pattern, Term};
pub(crate) use registry::Grammar;
pub use registry::{Registration, Registry};
pub use survey::{Contribution, Gives, Included, Items, Sink, Targets, list_trees};
