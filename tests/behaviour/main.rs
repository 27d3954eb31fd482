//! The library's behaviour, through its public API. One module a topic, in one binary.
mod edits;

#[cfg(feature = "inspect")]
mod inspect;

#[path = "../strict/cases/mod.rs"]
mod strict;
