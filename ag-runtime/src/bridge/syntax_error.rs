//! What the parser could not read.

use std::fmt;
use std::ops::Range;

/// An error node or a missing node of the parser's tree.
///
/// A field of type `Vec<SyntaxError>` gets all those at or below its node, in document order,
/// whether or not a declaration stands for them. Mark it `#[position]`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct SyntaxError {
    /// Its bytes in the source. A missing node has none.
    pub range: Range<usize>,
    /// The kind of the node, if it is a missing one.
    pub missing: Option<String>,
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.missing {
            Some(kind) => write!(formatter, "missing `{kind}`"),
            None => formatter.write_str("syntax error"),
        }
    }
}

impl std::error::Error for SyntaxError {}
