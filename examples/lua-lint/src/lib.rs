//! A linter for Lua 5.4, written as an attribute grammar.
//!
//! Start reading at [`tree`], then [`analysis`], then the files of `checks/`.
//!
//! ```
//! use ag_runtime::prelude::*;
//! use lua_lint::{parse, tree::Project};
//!
//! let file = parse("demo.lua", "local x = 1; x = 2; print(x)".into())?;
//! let tree = Tree::new(Project { files: vec![file] });
//! let findings = tree.root().files().first().unwrap().findings();
//! assert_eq!(findings[0].message, "this value of 'x' is never used");
//! # Ok::<(), lua_lint::SyntaxError>(())
//! ```

pub mod analysis;
mod checks;
pub mod cli;
mod diagnostic;
mod lsp;
mod parse;
mod span;
mod text;
pub mod tree;

pub use checks::{Code, Finding};
pub use diagnostic::Diagnostic;
pub use parse::{MAX_NESTING, SyntaxError, parse};
pub use span::span_of;
pub use text::decode;
