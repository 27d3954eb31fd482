//! What the user wrote, as a model that keeps their tokens.
//!
//! Reading reports a mistake and then goes on with what was most likely meant, so that the rest of
//! the program still resolves and the user sees one message for one mistake.

mod aspect;
mod attributes;
mod draft;
mod function;
mod markers;
mod node;
mod options;
mod path;
pub mod pattern;
mod role;
pub mod term;
mod value;
mod value_type;

pub use aspect::{Aspect, Faulty, Host, Member, Method, Sharing};
pub use attributes::PassedOn;
pub use draft::{Draft, DraftOption};
pub use function::{Function, Parameter};
pub use node::{Field, FieldKind, Node, TokenOptions, TokenType, Variant, is_marked_as_list};
pub use options::{Children, Strategy};
pub use path::last_segment;
pub use role::{Collection, Contribution, Declaration, Decorator, Equation, Kind, Role};
pub use value::{Passing, Shape, bare, handle_with, with_lifetime, with_self, without_lifetime};
pub use value_type::ValueType;
