//! Reads a Yacc or Bison file, in the dialect of Bison 3.8.
//!
//! `lexer` cuts the text into tokens with the help of `code` and `literal`, `parser` records
//! declarations in `symbols` and gathers the productions, and `lower` builds the tree.

mod code;
mod cursor;
mod directive;
mod lexer;
mod literal;
mod lower;
mod parser;
mod symbols;

use crate::grammar::Grammar;
use crate::source::Error;

pub fn read(text: &[u8]) -> Result<Grammar, Error> {
    lower::lower(parser::parse(&lexer::tokenize(text))?)
}
