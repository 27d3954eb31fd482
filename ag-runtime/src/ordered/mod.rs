//! What the evaluators that `#[ordered]` writes are made of.
#![allow(missing_docs, reason = "plumbing")]

mod handles;
mod holders;
mod register;
mod seal;
mod visits;
mod walk;

pub use crate::eval::AnyRef;
pub use crate::grammar::Registry;
pub use crate::node::{AnyNode, Handle, owner};
pub use crate::tree::Place;
pub use crate::{__abilities as abilities, __register as register};
pub use handles::{Itself, Lent, is, methods, place, probe};
pub use holders::{Column, Latest, Owned, StateId, States, Value};
pub use seal::Seal;
pub use visits::{Given, Kind, Outcome, Signature, Visit, erase};
pub use walk::{Walk, grow};

/// For a case that the schedule has ruled out. A function compiles faster than the macro.
#[cold]
pub fn unreachable() -> ! {
    unreachable!("an ordered equation runs only where it applies")
}
