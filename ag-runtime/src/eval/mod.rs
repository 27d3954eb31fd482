//! Evaluation on demand. This layer knows one kind of attribute: a memoized function of a node
//! and arguments, which may be circular. `grammar` builds all other kinds out of it.

mod attribute;
mod catalog;
mod catching;
mod commit;
mod context;
mod fetch;
mod frame;
mod grafting;
mod graph;
#[cfg(feature = "inspect")]
pub(crate) mod observe;
mod params;
mod query;
mod report;
mod revise;
mod session;
mod solver;
mod tracking;
mod uncached;
mod verify;
mod world;

pub use attribute::Circular;
pub(crate) use attribute::{Attribute, Compute, Info, Parts, Role};
pub(crate) use catalog::{Catalog, Facet};
pub use catching::catch;
pub use context::AnyRef;
pub(crate) use context::Host;
pub use params::{Param, Params};
pub(crate) use revise::Revision;
pub(crate) use world::World;
