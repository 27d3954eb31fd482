//! Flat storage for nodes: one table a type. This layer knows nothing of attributes.

mod compare;
mod containers;
mod draft;
mod graft;
mod id;
mod instances;
mod items;
mod key;
mod leaves;
mod load;
pub(crate) mod matching;
#[cfg(feature = "inspect")]
pub(crate) mod mention;
mod panics;
mod patch;
mod rows;
mod schema;
mod slots;
mod store;
mod stored;
mod table;

pub(crate) use compare::Difference;
pub(crate) use compare::Forest;
pub(crate) use containers::for_each_tuple;
pub(crate) use draft::Draft;
pub use graft::Graft;
pub(crate) use graft::Origin;
#[cfg(feature = "inspect")]
pub(crate) use id::Number;
pub use id::{AnyId, Id};
pub use instances::Instances;
pub(crate) use instances::with_instances;
#[cfg(feature = "inspect")]
pub(crate) use instances::without_modules;
pub use items::Items;
pub(crate) use key::Attachment;
pub use key::{Link, NodeKey};
pub use leaves::{Child, Text, Token, TokenType, Typed};
pub use load::{Borrowed, Load, Loader, RowOf};
pub(crate) use panics::Panics;
pub(crate) use patch::Change;
pub use schema::{Arity, FieldInfo, FieldKind, NodeType, Place, Schema, TypeOf, Variant};
pub(crate) use store::{Store, UNREGISTERED};
pub use stored::{Row, Stored};
