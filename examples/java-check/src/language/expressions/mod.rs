//! The types and the values of expressions, §15.

mod calls;
mod conditionals;
mod constants;
mod creation;
mod lambdas;
mod operators;
mod references;
mod targets;
mod typing;
