//! The cursor for tree-sitter. It uses only what all its supported versions have in common.

use super::cursor::{Cursor, Element, Flaw, Role};
use std::borrow::Cow;
use tree_sitter::{Node, TreeCursor};

pub(super) struct Walk<'a> {
    cursor: TreeCursor<'a>,
    text: Option<&'a [u8]>,
    /// Most trees have no flaw, and their nodes need not be asked.
    has_flaws: bool,
}

impl<'a> Walk<'a> {
    pub(super) fn new(top: Node<'a>, text: &'a [u8]) -> Self {
        Self {
            cursor: top.walk(),
            text: text.get(top.byte_range()),
            has_flaws: top.has_error() || top.is_error(),
        }
    }
}

impl Cursor for Walk<'_> {
    #[inline]
    fn element(&self) -> Element {
        let node = self.cursor.node();
        Element {
            kind: node.kind_id(),
            field: self.cursor.field_id().map(u16::from),
            role: if node.is_named() {
                Role::Node
            } else {
                Role::Anonymous
            },
            is_extra: node.is_extra(),
            flaw: if self.has_flaws { flaw(node) } else { None },
            range: node.byte_range(),
        }
    }

    fn kind_name(&self) -> Cow<'_, str> {
        self.cursor.node().kind().into()
    }

    fn field_name(&self) -> Option<&str> {
        self.cursor.field_name()
    }

    fn text(&self) -> Option<&[u8]> {
        self.text
    }

    #[inline]
    fn goto_first_child(&mut self) -> bool {
        self.cursor.goto_first_child()
    }

    #[inline]
    fn goto_next_sibling(&mut self) -> bool {
        self.cursor.goto_next_sibling()
    }

    #[inline]
    fn goto_parent(&mut self) {
        self.cursor.goto_parent();
    }
}

fn flaw(node: Node<'_>) -> Option<Flaw> {
    let is_flawed = |it: Node<'_>| it.has_error() || it.is_error();
    if node.is_error() {
        Some(Flaw::Error)
    } else if node.is_missing() {
        Some(Flaw::Missing)
    } else if node.has_error() && !node.children(&mut node.walk()).any(is_flawed) {
        // A hidden token is missing.
        Some(Flaw::Incomplete)
    } else {
        None
    }
}
