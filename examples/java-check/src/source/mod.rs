//! From the bytes of a source file to a compilation unit.

mod repair;
mod text;

mod parse;

pub(crate) use parse::{Parsed, SyntaxProblem, parse};
pub use text::{Place, Text};
