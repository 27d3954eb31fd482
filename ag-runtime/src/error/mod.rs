//! What can go wrong, and how it travels from an equation to the caller.

mod catchers;
mod details;
mod unwind;

pub(crate) use catchers::{CatchScope, Threads};
pub use details::{CycleMember, Error, ErrorKind};
pub(crate) use unwind::{Cancellation, attempt, catch};
