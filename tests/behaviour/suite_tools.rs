//! What checks, shows or loads a tree.

#[cfg(feature = "bridge")]
mod bridge;
mod grammar_check;
#[cfg(feature = "inspect")]
mod inspect;
mod scrutiny;
mod support;
