//! Edits, inputs and shared trees.

mod edits;
mod support;
