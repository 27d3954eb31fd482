//! Functions that say how an attribute travels through the tree, for `#[decorate(…)]`.
//!
//! | decorator | the value at a node is |
//! | --- | --- |
//! | [`down`] | its own, or else its parent's |
//! | [`up`] | its own, or else the first that a child has |
//! | [`at_root`] | the root's |
//! | [`default(fallback)`](default) | its own, or else the fallback |
//! | [`chain(start)`](chain), [`chain_backward(start)`](chain_backward) | what the last equation on the way to it passed on |
//! | [`lookup_ordered(is_scope)`](lookup_ordered) | the nearest declaration before it |
//! | [`lookup_unordered(is_scope)`](lookup_unordered) | the first declaration in the nearest scope that has one |
//! | [`collect_all`] | its own items, and those of all nodes below |
//! | [`contributes_to(receivers)`](contributes_to) | the items of all nodes that name it |
//! | [`rewrite_bottom_up`] | a copy of it, made of its children's values |
//! | [`trace`], [`trace_steps(decorator)`](trace_steps) | unchanged, and printed |
//!
//! Most of them visit nodes of any type, so declare the attribute in a trait. Those that look for
//! a value ask the declaration's body wherever no `#[eq]` applies: let it give `None`, or nothing
//! in a list.
//!
//! Asking at every node takes time linear in the tree and the values, for each list of arguments.
//! [`collect_all`] adds a logarithm, and [`rewrite_bottom_up`] has a note of its own.
//!
//! To write your own, see [`Decorated`].

pub(crate) mod chains;
mod collect;
mod copy;
pub(crate) mod decorated;
mod lookup;
mod rewrite;
mod tracing;

pub use crate::node::{Receivers, contributors, depth};
pub use chains::{chain, chain_backward};
pub use collect::{collect_all, contributes_to};
pub use copy::{at_root, default, down, up};
pub use decorated::Decorated;
pub use lookup::{lookup_ordered, lookup_unordered};
pub use rewrite::rewrite_bottom_up;
pub use tracing::{trace, trace_steps};
