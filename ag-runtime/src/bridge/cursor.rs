//! What the bridge needs from a parser library.

use std::borrow::Cow;
use std::ops::Range;

/// A place in a parser's tree, which moves in document order.
///
/// Implement it to load from a library other than tree-sitter and rowan. A load visits each node
/// once, and asks for the name of a kind or a field only when it first meets that id.
pub trait Cursor {
    /// The node or token at this place.
    fn element(&self) -> Element;

    /// The name of its kind, as `kind = ...` and `token = ...` spell it.
    fn kind_name(&self) -> Cow<'_, str>;

    /// The name of the field of its parent that it fills, as `field = ...` spells it.
    fn field_name(&self) -> Option<&str> {
        None
    }

    /// The text of the node at which the cursor started. `None` if it is not to be had.
    fn text(&self) -> Option<&[u8]>;

    /// Moves to the first child, if there is one.
    fn goto_first_child(&mut self) -> bool;

    /// Moves to the next sibling, if there is one. It is not called where the cursor started.
    fn goto_next_sibling(&mut self) -> bool;

    /// Moves to the parent. It is not called where the cursor started.
    fn goto_parent(&mut self);
}

/// A node or a token of a parser's tree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Element {
    /// The id of its kind. One id has one name.
    pub kind: u16,
    /// The id of the field of its parent that it fills. One id has one name.
    pub field: Option<u16>,
    /// Which declarations can stand for it.
    pub role: Role,
    /// Whether it may stand anywhere, like a comment.
    pub is_extra: bool,
    /// What the parser found wrong with it.
    pub flaw: Option<Flaw>,
    /// Its bytes in the source.
    pub range: Range<usize>,
}

/// Which declarations can stand for an [`Element`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// `kind = ...` and `other`: a node of rowan, or a named node of tree-sitter.
    Node,
    /// `kind = ...` and `token = ...`: a token of rowan.
    Token,
    /// `token = ...`: an anonymous node of tree-sitter, whose name a named one may have too.
    Anonymous,
}

/// What a parser found wrong with an [`Element`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Flaw {
    /// It holds text that fits no rule.
    Error,
    /// The parser made it up, and it has no text.
    Missing,
    /// It lacks a part that the tree does not show.
    Incomplete,
}
