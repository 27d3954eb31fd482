//! The cursor for rowan. It uses only what all its supported versions have in common.

use super::cursor::{Cursor, Element, Flaw, Role};
use rowan::{Language, NodeOrToken, SyntaxElement, SyntaxNode};
use rustc_hash::FxHashMap;
use std::borrow::Cow;

pub(super) struct Walk<L: Language> {
    at: SyntaxElement<L>,
    is_at_error: bool,
    /// Whether each kind that was met is that of errors.
    error_kinds: FxHashMap<L::Kind, bool>,
    text: String,
}

impl<L: Language> Walk<L> {
    pub(super) fn new(top: &SyntaxNode<L>) -> Self {
        let mut walk = Self {
            at: top.clone().into(),
            is_at_error: false,
            error_kinds: FxHashMap::default(),
            text: top.text().to_string(),
        };
        walk.goto(Some(top.clone().into()));
        walk
    }

    fn goto(&mut self, next: Option<SyntaxElement<L>>) -> bool {
        let Some(next) = next else {
            return false;
        };
        let is_error = |kind: &L::Kind| matches!(&*format!("{kind:?}"), "ERROR" | "Error");
        self.is_at_error = *self
            .error_kinds
            .entry(next.kind())
            .or_insert_with_key(is_error);
        self.at = next;
        true
    }
}

impl<L: Language> Cursor for Walk<L> {
    fn element(&self) -> Element {
        Element {
            kind: L::kind_to_raw(self.at.kind()).0,
            field: None,
            role: match self.at {
                NodeOrToken::Node(_) => Role::Node,
                NodeOrToken::Token(_) => Role::Token,
            },
            is_extra: false,
            flaw: self.is_at_error.then_some(Flaw::Error),
            range: self.at.text_range().into(),
        }
    }

    fn kind_name(&self) -> Cow<'_, str> {
        format!("{:?}", self.at.kind()).into()
    }

    fn text(&self) -> Option<&[u8]> {
        Some(self.text.as_bytes())
    }

    fn goto_first_child(&mut self) -> bool {
        self.goto(self.at.as_node().and_then(SyntaxNode::first_child_or_token))
    }

    fn goto_next_sibling(&mut self) -> bool {
        self.goto(self.at.next_sibling_or_token())
    }

    fn goto_parent(&mut self) {
        self.goto(self.at.parent().map(Into::into));
    }
}
