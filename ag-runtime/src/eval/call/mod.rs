//! Calling an attribute.
//!
//! A query begins in `accessor`, which reads the cell. If that is empty, or the tree tracks reads,
//! it goes on in `untracked` or in `tracked`, the fast path of each kind of tree. What those do not
//! serve takes the general path, `evaluate`, and from there `solve` if it may be on a cycle.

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

mod attribute;

mod query;

mod alias;

mod catching;
mod commit;
mod component;
mod grafting;
mod makers;
mod verify;

mod evaluate;
#[cfg(feature = "inspect")]
mod observed;

mod iterate;

mod solve;

mod tracked;
mod uncached;
mod untracked;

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
