//! Where a node stands in its source.
#![allow(missing_docs, reason = "plumbing")]

use super::field::FromRead;
use super::handle::NodeRef;
use crate::abilities::Abilities;
use crate::eval::{AnyRef, Facet};
use crate::tree::{Arity, Attachment, FieldKind, Stored, Token, TokenKind};
use std::any::Any;
use std::fmt;
use std::ops::Deref;

/// A position in a view, a tuple, an option or a list. It dereferences to the position's value.
///
/// An equation depends on the position only if it looks inside, so matching on a view does not
/// make it run again when its node moves down a line.
pub struct Position<'t, T> {
    value: &'t T,
    node: AnyRef<'t>,
    facet: Facet,
}

/// For a `#[position]` field.
#[inline]
pub fn position<'t, T>(token: &'t Token<T>, node: AnyRef<'t>, field: u16) -> Position<'t, T> {
    let (value, facet) = (&token.0, Facet::Field(field));
    Position { value, node, facet }
}

/// For a position that is one by its type.
#[inline]
pub fn span<'t, T>(value: &'t T, node: AnyRef<'t>) -> Position<'t, T> {
    let facet = Facet::Spans;
    Position { value, node, facet }
}

/// An accessor depends on its whole field already.
impl<'t, T> FromRead<Position<'t, T>> for &'t T {
    #[inline]
    fn from_read(position: Position<'t, T>) -> Self {
        position.value
    }
}

impl<T> Deref for Position<'_, T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        self.node.depend_on(self.facet);
        self.value
    }
}

impl<T> Clone for Position<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Position<'_, T> {}

impl<T: fmt::Display> fmt::Display for Position<'_, T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        T::fmt(self, formatter)
    }
}

impl<T: fmt::Debug> fmt::Debug for Position<'_, T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        T::fmt(self, formatter)
    }
}

/// The position of type `T` that is nearest to a node: its own, that of the tuple or the wrapper
/// around it, or else the first one further up.
///
/// ```
/// use ag_runtime::{nearest_position, prelude::*};
///
/// #[derive(Debug, PartialEq, Token)]
/// #[token(position)]
/// struct Line(u32);
///
/// #[derive(Node)]
/// struct Block(Vec<(Block, Line)>);
///
/// let tree = Tree::new(Block(vec![(Block(vec![]), Line(7))]));
/// let (inner, _) = tree.root()._0().first().unwrap();
/// assert_eq!(nearest_position(inner), Some(&Line(7)));
/// assert_eq!(nearest_position::<Line>(tree.root()), None);
/// ```
pub fn nearest_position<'t, T: 'static>(node: impl NodeRef<'t>) -> Option<&'t T> {
    let (mut node, read) = (node.any(), |token: &'t dyn Any, _: &_| token.downcast_ref());
    loop {
        if let Some(found) = node.own_position(read) {
            return Some(found);
        }
        node = node.up()?.1;
    }
}

impl<'t> AnyRef<'t> {
    /// What `read` makes of the first position that it accepts: among the node's fields, or else in
    /// the tuples around it.
    pub(crate) fn own_position<T>(self, read: impl Reader<'t, T>) -> Option<T> {
        self.position_in_fields(read).or_else(|| match self.up()? {
            (Attachment::Field(number), parent) => self.position_in_tuple(parent, number, read),
            _ => None,
        })
    }

    fn position_in_fields<T>(self, read: impl Reader<'t, T>) -> Option<T> {
        let infos = self.store().node_type(self.key).schema.fields;
        self.store().fields(self.key).find_map(|(number, field)| {
            match &infos[usize::from(number)].kind {
                FieldKind::Position(abilities) => {
                    self.depend_on(Facet::Field(number));
                    read(field.token()?, abilities)
                }
                FieldKind::Scalars if field.arity() == Arity::Optional => {
                    self.depend_on_parts(number);
                    as_position(field, read)
                }
                _ => None,
            }
        })
    }

    /// In the innermost tuple around this node, which is in the field `number` of `parent`.
    fn position_in_tuple<T>(
        self,
        parent: Self,
        number: u16,
        read: impl Reader<'t, T>,
    ) -> Option<T> {
        let infos = self.store().node_type(parent.key).schema.fields;
        let FieldKind::Nodes(_, Arity::Nested) = infos[usize::from(number)].kind else {
            return None;
        };
        parent.depend_on_parts(number);
        let (original, link) = self.unrewritten();
        let mut held = self.store().row(parent.key).field(number)?;
        let (mut path, mut nearest) = (Vec::new(), None);
        held.find(original.key, link.position(), &mut path);
        for index in path {
            if held.arity() == Arity::Tuple {
                let mut parts = held.items();
                nearest = (parts.find_map(|part| as_position(part, read))).or(nearest);
            }
            held = held.item(index)?;
        }
        nearest
    }

    fn depend_on_parts(self, field: u16) {
        self.depend_on(Facet::Field(field));
        self.depend_on(Facet::Spans);
    }
}

/// Takes a position of any type, and gives `None` if that is not the type which it looks for.
pub(crate) trait Reader<'t, T>: Fn(&'t dyn Any, &Abilities) -> Option<T> + Copy {}

impl<'t, T, F: Fn(&'t dyn Any, &Abilities) -> Option<T> + Copy> Reader<'t, T> for F {}

/// The position that `part` is, or has in an option.
fn as_position<'t, T>(part: &'t dyn Stored, read: impl Reader<'t, T>) -> Option<T> {
    match (part.token_kind(), part.arity()) {
        (Some(TokenKind::Position(abilities)), _) => read(part.token()?, abilities),
        (_, Arity::Optional) => as_position(part.item(0)?, read),
        _ => None,
    }
}
