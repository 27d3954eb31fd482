//! What the evaluators that `#[ordered]` writes are made of.
#![allow(missing_docs, reason = "plumbing")]

mod growth;
mod holders;
mod seal;

pub use crate::node::owner;
pub use growth::Stack;
pub use holders::{Column, Latest, Owned, StateId, States, Value, place};
pub use seal::Seal;
