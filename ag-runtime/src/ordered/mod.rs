//! What the evaluators that `#[ordered]` writes are made of.
#![allow(missing_docs, reason = "plumbing")]

mod growth;
mod handles;
mod holders;
mod seal;

pub use crate::eval::AnyRef;
pub use crate::node::{AnyNode, owner};
pub use growth::Stack;
pub use handles::{Itself, Lent, is, methods, place, probe};
pub use holders::{Column, Latest, Owned, StateId, States, Value};
pub use seal::Seal;
