//! A crate that hands the library on.

pub use ag_runtime;
