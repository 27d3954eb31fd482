//! What classes, methods and variables are, and which members a class has, §8 and §9.

mod classes;
mod implicit;
mod inheritance;
mod members;
mod methods;
mod overriding;
mod variables;

pub(crate) use variables::{Declared, VariableKind};
