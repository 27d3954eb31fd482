//! The syntax tree, which source files and class files are both loaded into.

mod build;
mod constant;
mod flags;
mod literal;
mod symbol;
mod tokens;
mod tree;

pub(crate) use constant::Constant;
pub(crate) use flags::Flags;
pub(crate) use symbol::{Symbol, WORDS};
pub(crate) use tokens::{ClassKind, Operator, Origin, Primitive, Span, UnaryOperator};
pub(crate) use tree::*;
