//! What a program means, one aspect a file. Each builds only on those listed before it.
//!
//! | aspect | answers | by |
//! | --- | --- | --- |
//! | `context` | which statement and function is this in? | inherited attributes |
//! | `names` | which local does this name mean, and who mentions it? | a parameterized lookup, a collection |
//! | `access` | is it read, written or mutated here, and with what value? | an inherited attribute |
//! | `control_flow` | what runs next, what ran before, and can this run at all? | references, a collection, fixed points |
//! | `data_flow` | which assignments does a read see, and is a value ever used? | fixed points |
//! | `calls` | can this function ever be called? | fixed points |

mod access;
mod calls;
mod context;
mod control_flow;
mod data_flow;
mod names;

pub use access::{Access, Accesses};
pub use context::Context;
pub use control_flow::Jumps;
pub use names::{LocalKind, Scopes};
