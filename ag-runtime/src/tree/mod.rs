//! Flat storage for nodes: one table a type. This layer knows nothing of attributes.

mod any_id;
mod compare;
mod containers;
mod draft;
mod fill;
mod forest;
mod graft;
mod grafting;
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

pub use any_id::AnyId;
#[cfg(feature = "inspect")]
pub(crate) use any_id::Number;
pub(crate) use compare::Difference;
pub(crate) use containers::for_each_tuple;
pub(crate) use draft::Draft;
pub(crate) use forest::Forest;
pub use graft::Graft;
pub(crate) use graft::{Change, Origin};
pub use id::Id;
pub use instances::Instances;
pub(crate) use instances::with_instances;
#[cfg(feature = "inspect")]
pub(crate) use instances::without_modules;
pub use items::Items;
pub(crate) use key::Attachment;
pub use key::{Link, NodeKey};
pub use leaves::{Text, Token, TokenType, Typed};
pub use load::{Borrowed, Child, Load, Loader, RowOf};
pub(crate) use panics::Panics;
pub use schema::{FieldInfo, FieldKind, NodeType, Place, Schema, TypeOf, Variant};
pub(crate) use store::{Store, UNREGISTERED};
pub(crate) use stored::TokenKind;
pub use stored::{Arity, Row, Stored};
