//! Extends lua-lint without changing it: a program that links this crate gets
//!
//! - a new check, 314, for a field that a table constructor sets twice;
//! - a new metric, [`Complexity`], and a check of it, 561;
//! - a refined rule: any local whose name starts with `_` may be unused.

mod complexity;
mod duplicate_fields;
mod underscores;

pub use complexity::{Complexity, MAX_COMPLEXITY};
