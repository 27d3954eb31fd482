//! Rules for a node type, and for a token type.

use crate::errors::Errors;
use crate::syntax::{FieldKind, Node, TokenType};

/// Reports the mistakes in `node`, and says whether it can be expanded.
pub fn node(node: &Node, errors: &mut Errors) -> bool {
    only_an_enum_names_a_view(node, errors);
    tokens_do_not_borrow(node, errors)
        && has_a_variant(node, errors)
        && fields_can_be_numbered(node, errors)
}

/// The same for a token type.
pub fn token(token: &TokenType, errors: &mut Errors) -> bool {
    let lifetime = token.shape.generics.lifetimes().next();
    if let Some(lifetime) = lifetime {
        let message = "a token is kept as it is, so it cannot borrow; \
                       derive `Node` instead, whose `&str` fields are copied into the tree";
        errors.on(lifetime, message);
    }
    lifetime.is_none()
}

fn only_an_enum_names_a_view(node: &Node, errors: &mut Errors) {
    if let (Some(view), false) = (&node.options.view, node.is_enum) {
        errors.on(view, "only an enum has a view; remove `view`");
    }
}

fn tokens_do_not_borrow(node: &Node, errors: &mut Errors) -> bool {
    let before = errors.count();
    let marked = node.fields().filter(|it| it.kind != FieldKind::Plain);
    let declared = node.options.declared.iter().map(|(ty, _)| ty);
    for ty in (marked.map(|it| &it.ty).chain(declared)).filter(|ty| node.borrows(ty)) {
        let message = "a token is kept as it is, so it cannot borrow; remove the marker: `&str` \
                       is copied into the tree, also in a type that derives `Node`";
        errors.on(ty, message);
    }
    errors.count() == before
}

fn has_a_variant(node: &Node, errors: &mut Errors) -> bool {
    if node.variants.is_empty() {
        errors.on(
            &node.ident,
            "an enum without variants has no nodes; add one",
        );
    }
    !node.variants.is_empty()
}

fn fields_can_be_numbered(node: &Node, errors: &mut Errors) -> bool {
    /// The runtime's links use the higher numbers for other things.
    const LIMIT: usize = 1 << 15;
    let fields = node.fields().count();
    if fields > LIMIT {
        let message = format!("a node type has at most {LIMIT} fields in all; split this one");
        errors.on(&node.ident, message);
    }
    fields <= LIMIT
}
