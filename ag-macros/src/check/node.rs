//! Rules for a node type.

use crate::errors::Errors;
use crate::syntax::Node;

/// Reports the mistakes in `node`, and says whether it can be expanded.
pub fn node(node: &Node, errors: &mut Errors) -> bool {
    is_not_generic(node, errors)
        && has_a_variant(node, errors)
        && fields_can_be_numbered(node, errors)
}

fn is_not_generic(node: &Node, errors: &mut Errors) -> bool {
    let generics = &node.generics;
    if generics.lifetimes().next().is_some() {
        let message = "a tree owns its nodes, so a node type cannot borrow; \
                       remove the lifetime, and use owned fields such as `String`";
        errors.on(generics, message);
    } else if !generics.params.is_empty() {
        let message = "a node type cannot be generic; declare one type for each use";
        errors.on(generics, message);
    }
    generics.params.is_empty()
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
    let fields: usize = node.variants.iter().map(|it| it.fields.len()).sum();
    if fields > LIMIT {
        let message = format!("a node type has at most {LIMIT} fields in all; split this one");
        errors.on(&node.ident, message);
    }
    fields <= LIMIT
}
