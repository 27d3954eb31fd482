//! Grammars with a static schedule.

mod ordered;
mod support;
