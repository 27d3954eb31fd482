//! Flat storage for nodes: one table a type. This layer knows nothing of attributes.

mod compare;
mod graft;
mod id;
mod instances;
mod key;
mod load;
pub(crate) mod matching;
#[cfg(feature = "inspect")]
pub(crate) mod mention;
mod panics;
mod reshape;
mod schema;
mod store;
mod stored;
mod table;

pub use graft::Graft;
#[cfg(feature = "inspect")]
pub(crate) use id::Number;
pub use id::{AnyId, Id};
pub use instances::Instances;
pub(crate) use instances::with_instances;
pub(crate) use key::Attachment;
pub use key::{Link, NodeKey};
pub use load::{Load, Loader};
pub use schema::{Arity, FieldInfo, FieldKind, NodeType, Place, Schema, TypeOf, Variant};
pub(crate) use store::{Store, UNREGISTERED};
pub use stored::{Child, Row, Stored, Token};
