//! Java 17 as attributes. Section numbers are those of the Java Language Specification.
//!
//! Each folder imports only from those above it here. Attributes call each other freely, as the
//! language's own definitions do.

mod context;

pub(crate) mod types;

mod declarations;

mod scopes;

mod inference;

mod expressions;

mod flow;

mod rules;

pub(crate) use context::Surroundings;
pub(crate) use inference::{Stage, Targeted};
pub(crate) use scopes::Meaning;
