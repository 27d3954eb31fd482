//! What an edit needs of a stored field, whose type it does not know.

use super::key::NodeKey;
use super::load::Load;
use super::schema::Arity;
use super::stored::{Child, Stored, Token};
use std::any::Any;

/// A stored field as options and lists within each other. Scalars and tokens have no items.
pub trait Shape {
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

    fn from_child(_child: NodeKey) -> Self
    where
        Self: Sized,
    {
        unreachable!("only a child is made from a node")
    }

    /// Makes a child, or an option or list of bare children, hold just these.
    fn refill(&mut self, _children: &[NodeKey]) {
        unreachable!("only what holds children is refilled")
    }
}

impl<T> Shape for Token<T> {}

impl<X: Load> Shape for Child<X> {
    fn as_child(&self) -> Option<NodeKey> {
        Some(self.key())
    }

    fn from_child(child: NodeKey) -> Self {
        debug_assert_eq!(child.kind(), X::node_type().kind());
        Self::new(child.index())
    }

    fn refill(&mut self, children: &[NodeKey]) {
        *self = Self::from_child(children[0]);
    }
}

impl<S: Stored> Shape for Option<S> {
    fn arity(&self) -> Arity {
        Arity::Optional
    }

    fn item_count(&self) -> usize {
        self.as_slice().len()
    }

    fn item(&self, index: usize) -> Option<&dyn Stored> {
        Some(self.as_slice().get(index)?)
    }

    fn item_mut(&mut self, index: usize) -> Option<&mut dyn Stored> {
        Some(self.as_mut_slice().get_mut(index)?)
    }

    fn refill(&mut self, children: &[NodeKey]) {
        *self = children.first().copied().map(S::from_child);
    }
}

impl<S: Stored> Shape for Box<[S]> {
    fn arity(&self) -> Arity {
        Arity::Many
    }

    fn item_count(&self) -> usize {
        self.len()
    }

    fn item(&self, index: usize) -> Option<&dyn Stored> {
        Some(self.get(index)?)
    }

    fn item_mut(&mut self, index: usize) -> Option<&mut dyn Stored> {
        Some(self.get_mut(index)?)
    }

    fn refill(&mut self, children: &[NodeKey]) {
        *self = children.iter().copied().map(S::from_child).collect();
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
    pub(crate) fn items(&self) -> impl Iterator<Item = &dyn Stored> {
        (0..).map_while(|index| self.item(index))
    }

    /// Puts `replacement(child)` in the place of each child.
    pub(crate) fn map_children(&mut self, replacement: &mut impl FnMut(NodeKey) -> NodeKey) {
        if let Some(child) = self.as_child() {
            return self.refill(&[replacement(child)]);
        }
        for index in 0..self.item_count() {
            let item = self.item_mut(index).expect("the index is below the count");
            item.map_children(replacement);
        }
    }
}
