//! Reference attribute grammars.
