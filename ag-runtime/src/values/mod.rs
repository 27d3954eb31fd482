//! Values with handles in them, which are stored with ids in their place.
//!
//! An expansion describes a type by its *shape*: `Vec<(DeclRef<'t>, String)>` as
//! `Vec<(ById<DeclRef>, Kept<String>)>`.
#![allow(missing_docs, reason = "plumbing")]

mod containers;
mod derived;
mod key;
mod lend;
mod lent;
mod lookup;
mod shape;
mod tables;
mod wrappers;

pub use derived::{hash_field, same_field, shown_field};
pub use lend::Lend;
pub use lent::Lent;
pub use shape::{ById, Kept, Live, Shape, Storable, unwrap, wrap};
