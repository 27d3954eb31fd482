//! The syntax tree of a context-free grammar.
#![allow(missing_docs, reason = "these are the terms of the field")]

use ag_runtime::prelude::*;

/// The terminal that follows a start symbol.
pub const END: &str = "$end";

#[derive(Node)]
pub struct Grammar {
    /// The spelling of each terminal, sorted. A terminal is an index into this list.
    #[token]
    pub terminals: Vec<String>,
    pub starts: Vec<Start>,
    /// One for each nonterminal, sorted by name.
    pub rules: Vec<Rule>,
}

/// Names a start symbol.
#[derive(Node)]
pub struct Start {
    pub name: String,
    /// Where the file says so, in bytes.
    pub offset: usize,
}

#[derive(Node)]
pub struct Rule {
    pub name: String,
    pub alternatives: Vec<Alternative>,
}

#[derive(Node)]
pub struct Alternative {
    pub symbols: Vec<Symbol>,
}

#[derive(Node)]
pub enum Symbol {
    Terminal(u32),
    Nonterminal(String),
}
