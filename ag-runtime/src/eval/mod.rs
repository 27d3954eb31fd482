//! Evaluation on demand. This layer knows one kind of attribute: a memoized function of a node
//! and arguments, which may be circular. `grammar` builds all other kinds out of it.

mod call;
mod instance;
#[cfg(feature = "inspect")]
pub(crate) mod observe;
mod params;
mod revise;
mod tracking;

pub use call::attribute::Circular;
pub(crate) use call::attribute::{Attribute, Compute, Info, Parts, Role};
pub(crate) use call::catalog::Catalog;
pub use call::catching::catch;
pub use call::context::AnyRef;
pub(crate) use call::context::Host;
pub(crate) use call::world::World;
pub(crate) use instance::Facet;
pub use params::{Param, Params};
pub(crate) use revise::Revision;
