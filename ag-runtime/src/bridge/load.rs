//! The calls that load.

use super::build::{Building, Item};
use super::cursor::Cursor;
use super::outline::Outline;
use super::plan::Plan;
use super::route::Routes;
use crate::error::Error;

/// A type that stands for kinds of a parser's tree. [Derive](derive@super::FromSyntax) it.
///
/// Each method gives a plain value, for [`Tree::new`](crate::Tree::new),
/// [`Tree::update`](crate::Tree::update) or an [`Edit`](crate::Edit). It takes time in proportion
/// to the parser's tree, however deep that is, and threads may load at the same time.
///
/// # Errors
/// [`ErrorKind::Mismatch`](crate::ErrorKind::Mismatch), where the declarations do not fit the tree:
/// a field that holds one node gets several, or none where it needs one. A syntax error is not a
/// failure.
pub trait FromSyntax: Item {
    /// Loads `node`, which is usually `tree.root_node()`. `text` is all the text that was parsed.
    #[cfg(feature = "tree-sitter")]
    fn from_tree_sitter(
        node: tree_sitter::Node<'_>,
        text: impl AsRef<[u8]>,
    ) -> Result<Self, Error> {
        Self::from_cursor(super::tree_sitter::Walk::new(node, text.as_ref()))
    }

    /// Loads `node`. A kind is named as `Debug` prints it, and one named `ERROR` or `Error` is that
    /// of error nodes.
    #[cfg(feature = "rowan")]
    fn from_rowan<L: rowan::Language>(node: &rowan::SyntaxNode<L>) -> Result<Self, Error> {
        Self::from_cursor(super::rowan::Walk::new(node))
    }

    /// Loads the node at which `cursor` stands.
    fn from_cursor(mut cursor: impl Cursor) -> Result<Self, Error> {
        let plan = &*Plan::of(Self::CONTENT)?;
        let mut outline = Outline::new(plan, &mut cursor)?;
        let routes = &Routes::new(plan, &mut outline)?;
        let outline = &outline;
        Ok(Building {
            plan,
            outline,
            routes,
        }
        .root())
    }
}
