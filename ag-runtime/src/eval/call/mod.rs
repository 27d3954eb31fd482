//! Calling an attribute.
//!
//! A query begins in `accessor`, which reads the cell. If that is empty, or the tree tracks reads,
//! it goes on in `untracked` or in `tracked`, the fast path of each kind of tree. What those do not
//! serve takes the general path, `evaluate`. From there a circular attribute goes on to `solve`,
//! and an ordinary one that was seen on a cycle to `follow`.

// Each file imports only those above it in this list.
mod session;

mod frame;

mod report;

mod context;

mod host;
mod recording;

mod unwinding;

mod enter;
mod evaluator;
mod query;

mod attribute;

mod alias;

mod catching;
mod commit;
mod component;
mod grafting;
mod makers;
mod verify;

mod publish;
mod run;

mod follow;
mod iterate;

mod evaluate;
mod solve;

#[cfg(feature = "inspect")]
mod observed;
mod tracked;
mod uncached;
mod untracked;

mod untracked_cycle;

mod accessor;
mod audit;
mod install;
mod outdating;
#[cfg(feature = "inspect")]
mod reflect;

pub use attribute::Circular;
pub(crate) use attribute::{Attribute, Compute, Cyclic, Parts};
pub(crate) use audit::{Cell, Taken};
pub use catching::catch;
pub use context::AnyRef;
pub(crate) use host::Host;
pub(crate) use outdating::ReadingInput;
#[cfg(feature = "inspect")]
pub(crate) use reflect::Reflect;
pub(crate) use untracked::with_finality;
