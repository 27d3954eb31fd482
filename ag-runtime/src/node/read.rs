//! What generated accessors call: each gives a node's row, and records what is read of it.
#![allow(missing_docs, reason = "plumbing")]

use super::field::Field;
use crate::error::{Error, ErrorKind};
use crate::eval::{AnyRef, Facet};
use crate::tree::{Graft, Load, Token};
use std::any::Any;

#[inline]
pub fn row_to_read<X: Load>(node: AnyRef<'_>, field: u16) -> &X::Row {
    node.depend_on(Facet::Field(field));
    node.store().typed_row::<X>(node.key.index())
}

#[inline]
pub fn row_to_view<X: Load>(node: AnyRef<'_>) -> &X::Row {
    node.depend_on(Facet::View);
    node.store().typed_row::<X>(node.key.index())
}

#[inline]
pub fn row_to_copy<X: Load>(node: AnyRef<'_>) -> &X::Row {
    node.depend_on_fields();
    node.store().typed_row::<X>(node.key.index())
}

impl AnyRef<'_> {
    #[inline]
    pub(crate) fn depend_on_fields(self) {
        if self.is_tracked() {
            let fields = self.store().variant(self.key).fields.clone();
            fields.for_each(|field| self.depend_on(Facet::Field(field)));
        }
    }
}

pub fn copy_token<T>(
    token: &Token<T>,
    clone: Option<fn(&T) -> T>,
    node: AnyRef<'_>,
    field: u16,
) -> T {
    clone.unwrap_or_else(|| cannot_copy(node, field))(&token.0)
}

#[cold]
fn cannot_copy(node: AnyRef<'_>, field: u16) -> ! {
    let schema = &node.store().node_type(node.key).schema;
    let field = &schema.fields[usize::from(field)];
    let message = format!(
        "cannot copy {node:?}: its field `{}` is not `Clone` (declared at {})\n\
         help: implement `Clone` for `{}`",
        field.name, schema.place, field.type_name
    );
    node.fail(Error::new(ErrorKind::Unsupported, message))
}

/// What callers of a higher-order attribute of type `N` get.
#[inline]
pub fn nodes<N: Field>(near: AnyRef<'_>, graft: Graft) -> N::Read<'_> {
    let top: &dyn Any = near.top_of_graft(graft);
    N::read(
        top.downcast_ref()
            .expect("a graft has its attribute's type"),
        near,
    )
}
