//! Fields as they lie in a table, behind one interface, so that navigating, comparing and editing
//! are written once and not generated for each type.
#![allow(missing_docs, reason = "plumbing")]

use super::key::NodeKey;
use crate::abilities::Abilities;
use std::any::Any;
use std::fmt::Debug;
use std::hash::Hasher;

/// The stored fields of one node. `#[derive(Node)]` generates the type.
pub trait Row: Any + Send + Sync {
    /// The index of the node's variant; 0 for a struct.
    fn variant(&self) -> usize;
    /// `None` if the field belongs to another variant.
    fn field(&self, number: u16) -> Option<&dyn Stored>;
    fn field_mut(&mut self, number: u16) -> Option<&mut dyn Stored>;
}

/// How many parts a field holds.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Arity {
    One,
    Optional,
    Many,
    Array,
    Tuple,
    /// Containers within each other. A field with nodes in a tuple always counts as this.
    Nested,
}

impl Arity {
    /// Whether its items have a `list_index`.
    pub(crate) fn is_list(self) -> bool {
        matches!(self, Self::Many | Self::Array)
    }
}

/// What a token that is a part of a field stands for.
#[derive(Clone, Copy)]
pub enum TokenKind {
    Token(&'static Abilities),
    Position(&'static Abilities),
}

/// Gets each child, and says whether to go on.
pub(crate) type Visit<'a> = &'a mut dyn FnMut(NodeKey) -> bool;

/// One stored field, or a part of one: a child, a scalar or a token, or a container of parts.
pub trait Stored: Swap + Any + Send + Sync {
    /// Visits the children. It may skip those before the item `from` of the outermost list.
    /// False if the visitor stopped.
    fn scan(&self, _from: Option<usize>, _backward: bool, _visit: Visit<'_>) -> bool {
        true
    }

    /// Whether `other` has the same lengths and scalars. Children and tokens do not count.
    fn same_outline(&self, _other: &dyn Stored) -> bool {
        true
    }

    fn hash_outline(&self, _hasher: &mut dyn Hasher) {}

    /// Of the outermost layer alone, so never `Nested`.
    fn arity(&self) -> Arity {
        Arity::One
    }

    fn item_count(&self) -> usize {
        0
    }

    fn item(&self, _index: usize) -> Option<&dyn Stored> {
        None
    }

    fn item_mut(&mut self, _index: usize) -> Option<&mut dyn Stored> {
        None
    }

    /// The node, if this is a bare child.
    fn as_child(&self) -> Option<NodeKey> {
        None
    }

    fn scalar(&self) -> Option<&dyn Debug> {
        None
    }

    fn text(&self) -> Option<&str> {
        None
    }

    fn token(&self) -> Option<&dyn Any> {
        None
    }

    /// For a token that is one by its type, and not by a marker on its field.
    fn token_kind(&self) -> Option<TokenKind> {
        None
    }

    /// Makes a child, or an option or list of bare children, hold just these from `start` on.
    fn refill(&mut self, _start: usize, _children: &[NodeKey]) {
        unreachable!("only what holds children is refilled")
    }

    fn from_child(_child: NodeKey) -> Self
    where
        Self: Sized,
    {
        unreachable!("only a child is made from a node")
    }

    /// How many lists it has that lie in no other.
    fn outermost_lists() -> usize
    where
        Self: Sized,
    {
        0
    }
}

/// `mem::swap` for two values that are known to have one type.
pub trait Swap {
    fn swap_with(&mut self, other: &mut dyn Any);
}

impl<T: Any> Swap for T {
    fn swap_with(&mut self, other: &mut dyn Any) {
        std::mem::swap(self, other.downcast_mut().expect("a field has one type"));
    }
}

impl dyn Stored {
    pub(super) fn like<S: Stored>(&self) -> Option<&S> {
        (self as &dyn Any).downcast_ref()
    }

    pub(crate) fn items(&self) -> impl Iterator<Item = &dyn Stored> {
        (0..).map_while(|index| self.item(index))
    }

    /// Pushes the children so that they pop in document order.
    pub(crate) fn push_children(&self, stack: &mut Vec<NodeKey>) {
        self.scan(None, true, &mut |child| {
            stack.push(child);
            true
        });
    }

    pub(crate) fn first_child(&self, backward: bool) -> Option<NodeKey> {
        let mut first = None;
        self.scan(None, backward, &mut |child| {
            first = Some(child);
            false
        });
        first
    }

    /// Puts `replacement(child)` in the place of each child.
    pub(crate) fn map_children(&mut self, replacement: &mut impl FnMut(NodeKey) -> NodeKey) {
        if let Some(child) = self.as_child() {
            return self.refill(0, &[replacement(child)]);
        }
        for index in 0..self.item_count() {
            let item = self.item_mut(index).expect("the index is below the count");
            item.map_children(replacement);
        }
    }

    /// Extends `path` by the items that lead to `child`, if that is here. `position` is its index
    /// in the outermost list.
    pub(crate) fn find(
        &self,
        child: NodeKey,
        position: Option<usize>,
        path: &mut Vec<usize>,
    ) -> bool {
        let (indices, position) = match position {
            Some(index) if self.arity().is_list() => (index..index + 1, None),
            _ => (0..self.item_count(), position),
        };
        for index in indices {
            path.push(index);
            if (self.item(index)).is_some_and(|item| item.find(child, position, path)) {
                return true;
            }
            path.pop();
        }
        self.as_child() == Some(child)
    }
}
