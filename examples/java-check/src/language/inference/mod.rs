//! Overload resolution, §15.12.2, and type inference, §18.
//!
//! The types of a lambda's parameters come out of inference, which goes on with the types in its
//! body. That is no cycle: [`invocation`] stops where it reaches the lambda that it is asked about.

mod bound_set;
mod callee;
mod target;

mod resolution;

mod constraints;

mod specificity;

mod overloading;

mod invocation;

pub(crate) use bound_set::BoundSet;
pub(crate) use callee::{Choice, Phase};
pub(crate) use constraints::{Argument, Constraints};
pub(crate) use invocation::{Callees, DEEPEST_NESTING, Mismatch};
pub(crate) use overloading::{Form, Overloads, Selection};
pub(crate) use target::{Stage, Target, Targeted};
