//! Looking inside a grammar.
