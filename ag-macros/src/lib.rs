//! The procedural macros of `ag-runtime`. Depend on that crate instead.
//!
//! Each macro runs one way: [`syntax`] reads the user's tokens into a model, [`check`] reports what
//! is wrong with it, and `expand` writes code that calls the runtime. Expanding cannot fail.
#![allow(dead_code, unused_imports)]

mod check;
mod errors;
mod syntax;
