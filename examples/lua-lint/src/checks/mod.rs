//! The findings, one family a file. Each check is a contribution to `FunctionRef::findings`.

mod finding;
mod globals;
mod misplaced;
mod shadowing;
mod unreachable;
mod unset;
mod unused;

pub use finding::{Code, Finding};
