//! Evaluation on demand. This layer knows one kind of attribute: a memoized function of a node
//! and arguments, which may be circular. `grammar` builds all other kinds out of it.

// Each part imports only those above it in this list.
mod info;
mod instance;
mod params;

mod fixed_point;
#[cfg(feature = "inspect")]
pub(crate) mod observe;
mod tracking;

mod world;

mod call;
mod revise;

#[cfg(feature = "inspect")]
pub(crate) use call::Reflect;
pub use call::{AnyRef, Circular, catch};
pub(crate) use call::{
    Attribute, Cell, Compute, Cyclic, Host, Parts, ReadingInput, Taken, with_finality,
};
pub(crate) use fixed_point::OnCycle;
pub(crate) use info::{Info, Role};
pub(crate) use instance::Facet;
#[cfg(feature = "inspect")]
pub(crate) use params::Supply;
pub use params::{Param, Params};
pub(crate) use revise::Revision;
pub(crate) use world::{Catalog, World};
