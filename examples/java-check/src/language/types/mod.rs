//! Types, §4, and conversions, §5.

mod ty;

mod known;
mod substitution;

mod capture;
mod display;
mod erasure;

mod subtyping;

mod bounds;
mod conversions;

mod casts;
mod functional;
mod written;

pub(crate) use bounds::{glb, lub};
pub(crate) use conversions::Conversion;
pub(crate) use display::listed;
pub(crate) use functional::FunctionType;
pub(crate) use known::Known;
pub(crate) use substitution::Substitution;
pub(crate) use subtyping::{Effort, Relation, Relations};
pub(crate) use ty::{InferenceVariable, Type};
