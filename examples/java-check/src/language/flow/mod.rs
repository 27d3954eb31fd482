//! What follows from the flow of control: §11.2, §14.22 and §16.

mod assigned;
mod jumps;

mod effects;
mod exceptions;
mod reachability;

mod assignment;

pub(crate) use assignment::DefiniteAssignment;
pub(crate) use exceptions::Handlers;
pub(crate) use jumps::Jump;
