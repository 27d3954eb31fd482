//! Nullable, FIRST and FOLLOW sets of a Yacc or Bison grammar.
//!
//! `yacc` reads a file into the tree of `grammar`, `sets` declares the attributes, and `table`
//! asks for them.

pub mod grammar;
mod sets;
mod source;
mod table;
mod yacc;

use ag_runtime::prelude::*;

use grammar::Grammar;
pub use sets::Terminals;
pub use source::Diagnostic;
use source::{Error, Source};

/// The sets of the grammar in a file: `NAME<TAB>nullable|-<TAB>FIRST<TAB>FOLLOW`, one line for
/// each nonterminal. Lines and terminals are sorted bytewise.
///
/// ```
/// let table = grammar_sets::analyze(b"%% list: %empty | list 'x';").unwrap();
/// assert_eq!(table, "list\tnullable\t'x'\t$end 'x'\n");
/// ```
///
/// # Errors
///
/// The first mistake in the file, if it is malformed or uses a symbol that it does not define.
/// A grammar that exceeds the default [`Limits`](ag_runtime::Limits) is reported at its start.
pub fn analyze(file: &[u8]) -> Result<String, Diagnostic> {
    let source = Source::decode(file);
    tabulate(source.text()).map_err(|error| source.locate(error))
}

/// The tree of the grammar in a file. Its rules have the attributes `nullable`, `first` and `follow`.
///
/// # Errors
///
/// The first mistake in the file, if it is malformed or uses a symbol that it does not define.
pub fn read(file: &[u8]) -> Result<Grammar, Diagnostic> {
    let source = Source::decode(file);
    yacc::read(source.text()).map_err(|error| source.locate(error))
}

fn tabulate(text: &[u8]) -> Result<String, Error> {
    let tree = Tree::new(yacc::read(text)?);
    // The equations are sound for any tree, so only one of the library's limits can stop them.
    ag_runtime::catch(|| evaluate(&tree))
        .map_err(|error| Error::new(0, format!("the grammar is too large: {error}")))?
}

fn evaluate(tree: &Tree<Grammar>) -> Result<String, Error> {
    let mut starts = tree.root().starts().iter();
    if let Some(start) = starts.find(|start| !start.is_productive()) {
        let message = format!("the start symbol {} derives no sentence", start.name());
        return Err(Error::new(start.offset(), message));
    }
    Ok(table::render(tree))
}
