//! Where a node stands in its source.
#![allow(missing_docs, reason = "plumbing")]

use super::field::FromRead;
use super::handle::NodeRef;
use crate::eval::{AnyRef, Facet};
use crate::tree::{Arity, Attachment, FieldKind, Stored, Token};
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
    let mut node = node.any();
    loop {
        if let Some(own) = node.own_position() {
            return Some(own);
        }
        let (attachment, parent) = node.up()?;
        if let Attachment::Field(number) = attachment
            && let Some(beside) = node.position_in_tuple(parent, number)
        {
            return Some(beside);
        }
        node = parent;
    }
}

impl<'t> AnyRef<'t> {
    fn own_position<T: 'static>(self) -> Option<&'t T> {
        let infos = self.store().node_type(self.key).schema.fields;
        self.store().fields(self.key).find_map(|(number, field)| {
            let kind = &infos[usize::from(number)].kind;
            match kind {
                FieldKind::Position(_) => self.depend_on(Facet::Field(number)),
                FieldKind::Scalars if field.arity() == Arity::Optional => {
                    self.depend_on_parts(number);
                }
                _ => return None,
            }
            as_position(field, Some(kind))
        })
    }

    /// In the innermost tuple around this node, which is in the field `number` of `parent`.
    fn position_in_tuple<T: 'static>(self, parent: Self, number: u16) -> Option<&'t T> {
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
                nearest = (parts.find_map(|part| as_position(part, part.token_kind()))).or(nearest);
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

/// The position that `part` is, or has in an option.
fn as_position<'t, T: 'static>(part: &'t dyn Stored, kind: Option<&FieldKind>) -> Option<&'t T> {
    match (kind, part.arity()) {
        (Some(FieldKind::Position(_)), _) => part.token()?.downcast_ref(),
        (_, Arity::Optional) => (part.item(0)).and_then(|it| as_position(it, it.token_kind())),
        _ => None,
    }
}
