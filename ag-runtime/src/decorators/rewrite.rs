//! New trees that differ from the old one only where an equation says so.

use super::Decorated;
use crate::{AnyRef, Node, NodeRef};

/// An `X` with no `#[eq]` gives a copy of itself, in which each nearest `X` below is replaced
/// with its value. An equation gets its children's rewritten forms by asking them.
///
/// Make the attribute `uncached`, so that each new subtree moves into its parent; a memo would
/// keep a clone of it at every level. A `#[higher_order]` attribute can keep the whole result.
///
/// ```
/// use ag_runtime::decorators::{Decorated, rewrite_bottom_up};
/// use ag_runtime::prelude::*;
///
/// #[derive(Node, Debug, PartialEq)]
/// enum Expr {
///     Num(i64),
///     Var,
///     Neg(Box<Expr>),
/// }
///
/// /// A rule for the new nodes, applied at each level after the one below.
/// fn folded<'t>(attribute: Decorated<'_, 't, Expr>, node: AnyRef<'t>) -> Expr {
///     match rewrite_bottom_up(attribute, node) {
///         Expr::Neg(operand) if let Expr::Num(number) = *operand => Expr::Num(-number),
///         other => other,
///     }
/// }
///
/// #[aspect]
/// impl ExprRef<'_> {
///     #[syn_attr(uncached)]
///     #[decorate(rewrite_bottom_up)]
///     fn substituted(self, value: i64) -> Expr;
///
///     #[eq(on = ExprView::Var)]
///     fn substituted(self, value: i64) -> Expr {
///         Expr::Num(value)
///     }
///
///     #[syn_attr(uncached)]
///     #[decorate(folded)]
///     fn simplified(self) -> Expr;
/// }
///
/// let neg = |operand| Expr::Neg(Box::new(operand));
/// assert_eq!(Tree::new(neg(Expr::Var)).root().substituted(7), neg(Expr::Num(7)));
/// assert_eq!(Tree::new(neg(neg(Expr::Num(7)))).root().simplified(), Expr::Num(7));
/// ```
#[inline]
pub fn rewrite_bottom_up<'t, X: Node>(attribute: Decorated<'_, 't, X>, node: AnyRef<'t>) -> X {
    match node.cast::<X>() {
        Some(own) if !attribute.is_defined(node) => {
            own.to_node_with::<X>(|below| attribute.at(below.any()))
        }
        _ => attribute.inner(node),
    }
}
